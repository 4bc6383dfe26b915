"""Downloads that are written on request."""

import codecs
import tempfile
from collections.abc import Callable, Iterable
from typing import IO, Any

import pandas as pd
from django.http import FileResponse

from assessment.tables import write_table


def written(name: str, write: Callable[[Any], None]) -> FileResponse:
    """Writes a download to disk before it is sent, so that its size does not matter."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/octet-stream")


def table_download(name: str, frames: Iterable[pd.DataFrame], form: str) -> FileResponse:
    def write(file: IO[bytes]) -> None:
        if form == "csv":
            # Excel takes a file without the mark to be in the local code page.
            file.write(codecs.BOM_UTF8)
        write_table(frames, file, form)

    return written(f"{name}.{form}", write)
