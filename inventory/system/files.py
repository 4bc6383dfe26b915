"""Keeps uploaded files for good, each under the hash of its content."""

import contextlib
import errno
import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.uploadhandler import TemporaryFileUploadHandler

from assessment.messages import Term, message


class StorageError(Exception):
    """The file could not be kept, and nothing of it is left."""

    def __init__(self, cause: OSError) -> None:
        is_full = cause.errno in (errno.ENOSPC, errno.EDQUOT)
        reason = Term("the server's disk is full" if is_full else "it could not be written")
        said = message(
            "file.not_stored",
            "The file was not stored: {reason}. Nothing was changed; send it again later.",
            reason=reason,
        )
        super().__init__(said)


class Spooler(TemporaryFileUploadHandler):
    """Django's own way with a large upload, but a full disk raises StorageError and leaves nothing."""

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if file := getattr(self, "file", None):
                with contextlib.suppress(OSError):
                    file.close()
            raise StorageError(error) from error

    def new_file(self, *arguments: Any, **options: Any) -> None:
        with self._writing():
            super().new_file(*arguments, **options)

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        with self._writing():
            super().receive_data_chunk(raw_data, start)

    def file_complete(self, file_size: int) -> Any:
        with self._writing():
            return super().file_complete(file_size)


def path_of(digest: str) -> Path:
    return Path(settings.MEDIA_ROOT) / "uploads" / digest


def keep(chunks: Iterable[bytes]) -> str:
    """Gives the content's hash once it is safely on disk."""
    folder, digest = path_of("x").parent, hashlib.sha256()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".part-") as scratch:
            with (draft := Path(scratch) / "file").open("wb") as file:
                for chunk in chunks:
                    digest.update(chunk)
                    file.write(chunk)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path_of(digest.hexdigest()))
        if os.name == "posix":
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
    except OSError as error:
        raise StorageError(error) from error
    return digest.hexdigest()
