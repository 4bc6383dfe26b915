"""Files that people upload in place of a table, each refused with what to export instead."""

import re

from assessment.messages import message
from assessment.tables.limits import refuse

_IFC = re.compile(
    rb"\s*ISO-10303-21;|\s*<.*<(?:\w+:)?(?:ifcXML|iso_10303_28)|PK\x03\x04.{26}[ -~]*\.ifc", re.DOTALL
)
_DRAWING = re.compile(rb"AC10\d\d\0|AutoCAD Binary DXF|\s*(?:999\s*\n.*\n\s*)?0\s*\n\s*SECTION\s*\n")


def refuse_documents(data: bytes) -> None:
    """Tells them by their content, whatever their name."""
    start = data[:2000].removeprefix(b"\xef\xbb\xbf")
    if start.lstrip().startswith(b"%PDF"):
        refuse(
            message(
                "file.pdf",
                "a PDF file is not read; export the table as XLSX or CSV from the program that made it",
            )
        )
    if _IFC.match(start):
        refuse(
            message(
                "file.ifc",
                "an IFC model is not read; export a schedule of its members, with their sections and bars, "
                "as XLSX or CSV",
            )
        )
    if _DRAWING.match(start):
        refuse(
            message(
                "file.drawing",
                "a DWG or DXF drawing is not read; export its member schedule as XLSX or CSV "
                "(in AutoCAD, with TABLEEXPORT or DATAEXTRACTION)",
            )
        )
