"""The stored files that rows name. An archive is whole only if it holds each of them unchanged."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO, Any, NamedTuple

FILE_COLUMNS = {
    "inventory.import": {"digest": "the file of import"},
    "inventory.photo": {"digest": "photo", "thumbnail": "the thumbnail of photo"},
    "inventory.report": {
        "pdf_sha256": "the PDF of report",
        "xlsx_sha256": "the workbook of report",
        "content_sha256": "the content of report",
        "draft_sha256": "the draft of report",
    },
}
"""By table, the columns that hold a file's hash. Retention removes no file, so all of them must be there."""
_MOST_LISTED = 10


class NamedFile(NamedTuple):
    digest: str
    description: str

    @property
    def name(self) -> str:
        """Gives the file's path within the folder of files."""
        return f"uploads/{self.digest}"


def named_in(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[NamedFile]:
    for row in rows if table in FILE_COLUMNS else ():
        values = dict(zip(columns, row, strict=True))
        for column, description in FILE_COLUMNS[table].items():
            # A report that is not done has no files yet.
            if values.get(column):
                yield NamedFile(values[column], f"{description} {values['id']}")


def faults_in(named: Iterable[NamedFile], open_file: Callable[[str], IO[bytes]]) -> list[str]:
    """Gives a sentence for each file that is missing, or whose content no longer has its hash."""
    faults = []
    for file in {file.digest: file for file in named}.values():
        try:
            with open_file(file.name) as content:
                digest = hashlib.sha256()
                while chunk := content.read(1 << 20):
                    digest.update(chunk)
        except (FileNotFoundError, KeyError):
            faults.append(f"{file.description} is missing: {file.name}")
        else:
            if digest.hexdigest() != file.digest:
                faults.append(f"{file.description} is damaged: {file.name}")
    return faults


def listed(faults: list[str]) -> str:
    """Gives the count and the first few faults, one to a line."""
    lines = [f"{len(faults):,} of the files that its records name cannot be used:", *faults[:_MOST_LISTED]]
    if len(faults) > _MOST_LISTED:
        lines.append(f"and {len(faults) - _MOST_LISTED:,} more")
    return "\n  ".join(lines)
