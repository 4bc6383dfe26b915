"""The files that an import gives back."""

import codecs
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import IO, Any

import pandas as pd
from django.http import FileResponse

from assessment.inputs.problems import Problem
from assessment.tables import ReadOptions, marked_copy, write_table
from inventory.importing.stored_problems import from_stored
from inventory.models.imports import Import
from inventory.system import files


def written(name: str, write: Callable[[Any], None]) -> FileResponse:
    """A download that is written to disk first, so that its size does not matter."""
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


def original(session: Import) -> FileResponse:
    file = files.path_of(session.digest).open("rb")
    return FileResponse(
        file, as_attachment=True, filename=session.file_name, content_type="application/octet-stream"
    )


def marked(session: Import, reword: Callable[[Problem], str]) -> FileResponse:
    problems = [replace(problem, cause=reword(problem)) for problem in map(from_stored, session.problems)]
    options = ReadOptions.from_json(session.options)
    return written(
        f"{PurePath(session.file_name).stem}-marked.xlsx",
        lambda file: marked_copy(files.path_of(session.digest), problems, file, session.layout, options),
    )
