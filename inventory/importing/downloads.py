"""The files that an import gives back."""

import tempfile
from collections.abc import Callable
from pathlib import PurePath
from typing import Any

from django.http import FileResponse

from assessment.inputs.problems import Problem
from assessment.tables import ReadOptions, marked_copy
from inventory import files
from inventory.models.imports import Import


def written(name: str, write: Callable[[Any], None]) -> FileResponse:
    """A download that is written to disk first, so that its size does not matter."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write(file)
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=name, content_type="application/octet-stream")


def original(session: Import) -> FileResponse:
    file = files.path_of(session.digest).open("rb")
    return FileResponse(
        file, as_attachment=True, filename=session.file_name, content_type="application/octet-stream"
    )


def marked(session: Import, reword: Callable[[Problem], str]) -> FileResponse:
    problems = [Problem(**problem | {"cause": reword(Problem(**problem))}) for problem in session.problems]
    options = ReadOptions.from_json(session.options)
    return written(
        f"{PurePath(session.file_name).stem}-marked.xlsx",
        lambda file: marked_copy(files.path_of(session.digest), problems, file, session.layout, options),
    )
