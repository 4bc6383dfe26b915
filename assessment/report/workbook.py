"""A report's workbook: every result and every change, of which the PDF lists the most pressing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

import pandas as pd

from assessment.member.results import RESULTS
from assessment.report import changes, wording
from assessment.report.findings import Findings
from assessment.report.portfolio import Occasion
from assessment.tables.writing import SheetWriter, new_workbook
from assessment.version import VERSION


def _structures(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    rows = [
        (key, occasion.names.get(key, ""), *(findings.by_structure[key, name] for name in wording.VERDICTS))
        for key in findings.structures
    ]
    return pd.DataFrame(rows, columns=["structure", "name", *wording.VERDICTS])


def _about(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    rows = [
        ("Of", occasion.subject),
        ("As of", str(occasion.as_of)),
        ("Compared with", str(occasion.since or "No earlier report")),
        ("Finding", wording.headline(findings)),
        ("Source", f"{occasion.source} Holdfast {VERSION}."),
        *((q.name, f"{q.label}{f' ({q.unit})' if q.unit else ''}. {q.help}") for q in RESULTS.quantities),
    ]
    return pd.DataFrame(rows, columns=["item", "text"])


@contextmanager
def report_workbook(
    file: IO[bytes], findings: Findings, occasion: Occasion
) -> Iterator[Callable[[pd.DataFrame, pd.DataFrame | None], None]]:
    """Gives a function that adds results and their changes to the workbook and to the findings alike."""
    with new_workbook(file) as book:
        sheets = SheetWriter(book, RESULTS.names, "Results"), SheetWriter(book, changes.COLUMNS, "Changes")

        def add(results: pd.DataFrame, changed: pd.DataFrame | None) -> None:
            findings.add(results)
            sheets[0].add(results)
            if changed is not None:
                findings.add_changes(changed)
                sheets[1].add(changed)

        yield add
        for title, frame in (("Structures", _structures), ("About", _about)):
            rows = frame(findings, occasion)
            SheetWriter(book, list(rows), title).add(rows)
