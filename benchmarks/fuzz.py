"""Feeds the reader damaged input for a bounded time. Anything but a result or a refusal is a fault."""

import argparse
import contextlib
import io
import itertools
import random
import time
import traceback
import zipfile
from collections.abc import Callable, Iterator

import numpy as np
import xlsxwriter

from assessment.inputs.forces import FORCES
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import InputError
from assessment.inputs.quantity import Layout
from assessment.inputs.structures import STRUCTURES
from assessment.tables import Table, check_frame, read_table

_ROWS = 40
_PIECES = (
    *"0123456789 .,;/-+@#x'\"()<>=%~\n\x00ØDe½²٣", "00", "1e999", "9" * 40, "/0", "mm", "in", "ft", " legs ",
    "이상", "년", "&#0;", "&x;", "<a>", "nan",
)  # fmt: skip
_SCHEDULE = {
    "bar": ["4-D22", "3Ø20+2Ø16 / 2Ø16", "D13@200", "4#8"],
    "Stirrup": ['#5 @ 7 1/2"', "2 legs Ø8/200 c/c", "R10-200"],
    "Section (mm)": ["400x600", "Ø1200", '12"x24"'],
    "Concrete": ["C30/37", "4,000 psi"],
    "fy": ["SD400", "Grade 60"],
    "exposure": ["XC4, XD3"],
    "anchorage_mm": ["2'-6 1/2\"", ">1.234,5", "30-40 cm"],
}
_SURVEY = {
    "date": ["2026-03-14", "14 Mar 2026", "2026년 3월 14일", "14/03/2026", "46095"],
    "defect": ["crack >0.3mm, spall", "2 bars broken", "균열(cw0.3㎜미만)", "no spalling"],
    "cover_mm": ["35, 38, 41 mm", '1 1/2"', "1 234,5"],
    "chloride_depth_mm": ["10-20", "1~2 cm"],
    "notes": ["repaired in May 2024", "spall"],
}
_TABLE = [
    ["structure", "member", "date", "Cover (mm)"],
    ["A", "B1", "2026-03-14", 40],
    ["A", "B2", 46095, 35.5],
]
_TEXTS = (
    (INSPECTIONS, "Units: mm\nstructure;member;date;Cover\nA;B1;14.03.2026;40,5\n"),
    (INSPECTIONS, '[{"structure": "A", "member": "B1", "date": "2026-03-14", "cover_mm": 40}]'),
    (MEMBERS, "structure,Label,n1,db1,n2,db2\n,,,mm,,mm\nA,B1,2,12,1,10\n"),
    (FORCES, "Frame,Station,OutputCase,P,M3\nText,m,Text,kN,kN-m\n1,0,U,-3,20\n"),
    (
        STRUCTURES,
        '<?xml version="1.0" encoding="UTF-8"?><FHWAELEMENT><FHWAED><STATE>01</STATE><STRUCNUM>7</STRUCNUM>'
        "<EN>12</EN><TOTALQTY>90</TOTALQTY><CS1>80</CS1><CS2>10</CS2><CS3>0</CS3><CS4>0</CS4></FHWAED>"
        "</FHWAELEMENT>",
    ),
)
_ODS = {
    "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
    "content.xml": '<o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><o:body><o:spreadsheet><t:table t:name="A">'
    '<t:table-row t:number-rows-repeated="2"><t:table-cell o:value-type="float" o:value="40" '
    't:number-columns-repeated="2"/><t:table-cell o:value-type="date" o:date-value="2026-03-14"/>'
    "</t:table-row></t:table></o:spreadsheet></o:body></o:document-content>",
}


def _damaged(text: str, rng: random.Random) -> str:
    for _ in range(rng.randint(0, 3)):
        start = rng.randint(0, len(text))
        text = text[:start] + rng.choice(("", *_PIECES)) + text[start + rng.choice((0, 0, 1, 1, 4)) :]
    return text


def _cells(layout: Layout, samples: dict[str, list[str]], rng: random.Random) -> Table:
    columns = {
        name: [_damaged(rng.choice(cells), rng) for _ in range(_ROWS)] for name, cells in samples.items()
    }
    return check_frame(
        {"structure": "A", "member": list(map(str, range(_ROWS)))} | columns, layout, strict=False
    )


def _text_file(rng: random.Random) -> Table:
    layout, text = rng.choice(_TEXTS)
    return read_table(io.BytesIO(_damaged(text, rng).encode(rng.choice(("utf-8", "utf-16")))), layout)


def _xlsx_parts() -> dict[str, str]:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(_TABLE):
            sheet.write_row(number, 0, row, book.add_format({"num_format": "0.0"}))
        sheet.merge_range("A5:B5", "Total")
    with zipfile.ZipFile(file) as packed:
        return {name: packed.read(name).decode() for name in packed.namelist() if "Props" not in name}


def _workbook(parts: dict[str, str], rng: random.Random) -> Table:
    """Damage to a value leaves the XML whole, and so reaches further than damage to its markup."""
    name = rng.choice([name for name in parts if "theme" not in name])
    pieces = parts[name].split('"')
    at = rng.randrange(len(pieces))
    pieces[at] = _damaged(pieces[at], rng)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for part, text in (parts | {name: '"'.join(pieces)}).items():
            packed.writestr(zipfile.ZipInfo(part), text, zipfile.ZIP_DEFLATED)
    data = bytearray(file.getvalue())
    if rng.random() < 0.3:
        data[rng.randrange(len(data))] = rng.randrange(256)
    return read_table(io.BytesIO(data), INSPECTIONS)


def faults(seeds: Iterator[int]) -> Iterator[tuple[int, str]]:
    """Gives each seed whose input ends in another exception than InputError, with its traceback."""
    xlsx = _xlsx_parts()
    targets: list[Callable[[random.Random], Table]] = [
        lambda rng: _cells(MEMBERS, _SCHEDULE, rng),
        lambda rng: _cells(INSPECTIONS, _SURVEY, rng),
        _text_file,
        lambda rng: _workbook(xlsx, rng),
        lambda rng: _workbook(_ODS, rng),
    ]
    for seed in seeds:
        try:
            with contextlib.suppress(InputError):
                _check(targets[seed % len(targets)](random.Random(seed)))
        except Exception:
            yield seed, traceback.format_exc()


def _check(table: Table) -> None:
    """Python's own words, such as "could not convert string to float", are no clear refusal."""
    if np.isinf(table.frame.select_dtypes("number").to_numpy()).any():
        raise AssertionError("an infinite value was read")
    for problem in table.problems:
        if problem.cause.startswith(
            ("could not convert", "invalid literal", "cannot convert", "Exceeds the")
        ):
            raise AssertionError(str(problem))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=40)
    parser.add_argument("--seed", type=int, default=0, help="the first one; a fault prints its own")
    arguments = parser.parse_args()
    seeds, end = itertools.count(arguments.seed), time.monotonic() + arguments.seconds
    found = list(faults(itertools.takewhile(lambda _: time.monotonic() < end, seeds)))
    for seed, trace in found:
        print(f"Seed {seed}: {trace}")
    print(f"{next(seeds) - 1 - arguments.seed:,} inputs, {len(found)} faults")
    return int(bool(found))


if __name__ == "__main__":
    raise SystemExit(main())
