"""The files that an import gives back."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath

from django.http import FileResponse

from assessment.inputs.problems import Problem
from assessment.tables import ReadOptions, marked_copy
from inventory.importing.stored_problems import from_stored
from inventory.models.imports import Import
from inventory.system import files
from inventory.system.downloads import written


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
