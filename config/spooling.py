"""Waitress writes a large request to disk before Django sees it, and would hang up if that failed."""

import contextlib
from typing import Any

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error

from inventory.system.files import StorageError


class _NotStored(Error):
    code, reason = 507, "Insufficient Storage"


class _Spool:
    """After a failure it takes the rest unwritten, since a client reads no answer until it has sent all."""

    def __init__(self, buffer: Any) -> None:
        self.buffer = buffer
        self.failure: OSError | None = None

    def append(self, data: bytes) -> None:
        try:
            if not self.failure:
                self.buffer.append(data)
        except OSError as error:
            self.failure = error
            self.close()

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self.buffer.close()

    def getfile(self) -> Any:
        return self.buffer.getfile()

    def __len__(self) -> int:
        return len(self.buffer)


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.body_rcv.buf)

    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        if self.completed and self.body_rcv is not None and (failure := self.body_rcv.buf.failure):
            self.error = _NotStored(str(StorageError(failure)))
        return consumed


def answer_full_disks() -> None:
    HTTPChannel.parser_class = _Parser
