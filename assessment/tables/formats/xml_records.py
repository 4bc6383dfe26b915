"""XML that is a list of flat records. It is read as a stream, and no entity is ever expanded."""

from collections.abc import Sequence
from typing import Any
from xml.parsers import expat

import numpy as np

from assessment.messages import message
from assessment.tables.cells import Sheet
from assessment.tables.limits import MAX_CELLS, MAX_DEPTH, check_size, refuse


class _Records:
    def __init__(self, record: str, fields: Sequence[str]) -> None:
        self.record, self.positions = record, {name: position for position, name in enumerate(fields)}
        self.rows = [list(fields)]
        self.depth = self.tags = 0
        self.inside = False
        self.text: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth, self.tags = self.depth + 1, self.tags + 1
        self.text.clear()
        if self.depth > MAX_DEPTH:
            refuse(message("file.xml_depth", "the XML is nested more than {limit} deep", limit=MAX_DEPTH))
        if self.tags > MAX_CELLS:
            check_size(0, 0, earlier_cells=self.tags)
        if tag.rpartition(":")[2].upper() == self.record:
            self.inside = True
            self.rows.append([""] * len(self.positions))
            check_size(len(self.rows), len(self.positions))

    def end(self, tag: str) -> None:
        self.depth -= 1
        name = tag.rpartition(":")[2].upper()
        if name == self.record:
            self.inside = False
        elif self.inside and name in self.positions:
            self.rows[-1][self.positions[name]] = "".join(self.text).strip()


def _refuse_doctype(*_: Any) -> None:
    refuse(message("file.xml_doctype", "XML with a DOCTYPE or entities is not read; export it without them"))


def read_records(text: str, record: str, fields: Sequence[str]) -> Sheet:
    """Gives a row for each `record` element, counted from 1. The names are in capitals."""
    records, parser = _Records(record, fields), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler = records.start, records.end
    parser.CharacterDataHandler = records.text.append
    try:
        parser.Parse(text.lstrip(), True)
    except (expat.ExpatError, UnicodeError) as error:
        refuse(message("file.xml_damaged", "the XML is damaged or cut short: {error}", error=str(error)))
    return Sheet("", np.array(records.rows, object), first_row=0)
