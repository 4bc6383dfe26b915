import errno
import io

from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel

from config.spooling import answer_full_disks


class FullDisk(io.BytesIO):
    def write(self, data):
        raise OSError(errno.ENOSPC, "No space left on device")


def test_the_server_takes_a_body_that_it_cannot_spool_and_then_says_so(monkeypatch):
    monkeypatch.setattr(HTTPChannel, "parser_class", None)
    monkeypatch.setattr("waitress.buffers.TempfileBasedBuffer.newfile", lambda self: FullDisk())
    answer_full_disks()
    request = HTTPChannel.parser_class(Adjustments())
    request.received(b"POST /imports/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2000000\r\n\r\n")
    for _ in range(20):
        assert not request.completed
        request.received(b"x" * 100_000)
    status, _, body = request.error.to_response()
    assert (status, b"disk is full" in body) == ("507 Insufficient Storage", True)
