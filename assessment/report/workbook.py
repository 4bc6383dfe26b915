"""A report's workbook: every result, open defect and change, of which the PDF lists the most pressing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

import pandas as pd

from assessment.formatting import verdict_words
from assessment.member.records import OWNER
from assessment.member.results import RESULTS
from assessment.report import changes, defects, wording
from assessment.report.findings import Findings
from assessment.report.portfolio import Occasion
from assessment.tables.write.export import SheetWriter, new_workbook
from assessment.version import VERSION

_OF_MEMBER = ["structure", "member", "status", "unchecked"]


def _structures(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    verdicts = (*wording.VERDICTS, "n/a")
    rows = [
        (key, occasion.names.get(key, ""), *(findings.by_structure[key, name] for name in verdicts))
        for key in findings.structures
    ]
    return pd.DataFrame(rows, columns=["structure", "name", *map(verdict_words, verdicts)])


def _about(findings: Findings, occasion: Occasion) -> pd.DataFrame:
    rows = [
        ("Of", occasion.subject),
        ("As of", str(occasion.as_of)),
        ("Compared with", str(occasion.since or "No earlier report")),
        ("Finding", wording.headline(findings)),
        ("Not checked", wording.coverage(findings)),
        ("Defects", wording.defect_summary(findings)),
        ("Source", f"{occasion.source} Holdfast {VERSION}."),
        *((q.name, f"{q.label}{f' ({q.unit})' if q.unit else ''}. {q.help}") for q in RESULTS.quantities),
    ]
    return pd.DataFrame(rows, columns=["item", "text"])


@contextmanager
def report_workbook(file: IO[bytes], findings: Findings, occasion: Occasion) -> Iterator[Callable[..., None]]:
    """Gives a function that adds results, changes and open defects to the workbook and to the findings."""
    with new_workbook(file) as book:
        sheets = SheetWriter(book, RESULTS.names, "Results"), SheetWriter(book, changes.COLUMNS, "Changes")
        defect_sheet = SheetWriter(book, [*_OF_MEMBER, *defects.COLUMNS], "Defects")

        def add(
            results: pd.DataFrame, changed: pd.DataFrame | None, found: pd.DataFrame | None = None
        ) -> None:
            findings.add(results)
            sheets[0].add(results)
            if changed is not None:
                findings.add_changes(changed)
                sheets[1].add(changed)
            if found is not None:
                damaged = findings.add_defects(results, found)[_OF_MEMBER]
                defect_sheet.add(damaged.join(found.set_index(OWNER)[defects.COLUMNS]))

        yield add
        for title, frame in (("Structures", _structures), ("About", _about)):
            rows = frame(findings, occasion)
            SheetWriter(book, list(rows), title).add(rows)
        if findings.screened:
            SheetWriter(book, list(findings.screened.first), "Screening").add(findings.screened.first)
