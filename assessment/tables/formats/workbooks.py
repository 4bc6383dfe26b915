"""Tells workbooks apart, and turns any damage into one clear message."""

import io
from zipfile import ZipFile

from assessment.inputs.problems import InputError
from assessment.messages import message
from assessment.tables.cells import Sheet
from assessment.tables.limits import MAX_PACKING_RATIO, MAX_UNPACKED_BYTES, refuse

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ALWAYS_UNPACKED = 20_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Sheet]:
    # Imported here so that reading a CSV file loads no workbook library.
    from assessment.tables.formats.xls import read_xls

    try:
        if data.startswith(_OLE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                refuse(
                    message(
                        "workbook.password",
                        "the workbook is protected by a password; save a copy without one",
                    )
                )
            return read_xls(data)
        with ZipFile(io.BytesIO(data)) as archive:
            return _read_archive(data, archive)
    except InputError:
        raise
    except BaseException as error:
        # The parsers fail on a damaged file in many ways, and calamine's panics are no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        refuse(
            message(
                "workbook.damaged",
                "the workbook is damaged or cut short ({error}); open it and save it again",
                error=str(error)[:100],
            )
        )


def _read_archive(data: bytes, archive: ZipFile) -> list[Sheet]:
    from assessment.tables.formats.ods import read_ods
    from assessment.tables.formats.xlsx import read_xlsx

    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > min(MAX_UNPACKED_BYTES, max(_ALWAYS_UNPACKED, MAX_PACKING_RATIO * len(data))):
        refuse(
            message(
                "workbook.unpacks_too_large",
                "the workbook unpacks to {unpacked:,.0f} MB, over the limit of "
                "{max_unpacked_bytes:,.0f} MB or {max_packing_ratio} times its size; save it as CSV",
                unpacked=unpacked / 1000000.0,
                max_unpacked_bytes=MAX_UNPACKED_BYTES / 1000000.0,
                max_packing_ratio=MAX_PACKING_RATIO,
            )
        )
    if "xl/workbook.xml" in archive.namelist():
        return read_xlsx(data, archive)
    if "content.xml" not in archive.namelist():
        refuse(
            message(
                "workbook.other_archive",
                "this archive is not an XLSX or ODS workbook; unpack it, or save the table as XLSX or CSV",
            )
        )
    return read_ods(archive)
