"""A loopback proxy that stands for a phone's connection."""

import contextlib
import socket
import threading

_UPLOAD = b"/entries/ HTTP/1.1"
_DROP_AFTER_BYTES = 20_000


def _cut(*ends):
    for end in ends:
        with contextlib.suppress(OSError):
            end.shutdown(socket.SHUT_RDWR)


class WeakSignal:
    """Each of `faults` strikes one upload: "drop" cuts it part-way, and "deaf" loses its answer."""

    def __init__(self, port):
        self.port, self.faults, self.struck, self.uploads = port, [], [], 0
        self._up, self._ends = True, []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def switch(self, up):
        self._up = up
        if not up:
            _cut(*self._ends)

    def close(self):
        _cut(self._listener, *self._ends)
        for end in (self._listener, *self._ends):
            end.close()

    def _accept(self):
        with contextlib.suppress(OSError):
            while phone := self._listener.accept()[0]:
                if not self._up:
                    phone.close()
                    continue
                server, link = socket.create_connection(("127.0.0.1", self.port)), {"fault": None}
                self._ends += [phone, server]
                for carry in (self._send, self._answer):
                    threading.Thread(target=carry, args=(phone, server, link), daemon=True).start()

    def _send(self, phone, server, link):
        sent = 0
        with contextlib.suppress(OSError):
            while data := phone.recv(4096):
                if _UPLOAD in data:
                    self.uploads += 1
                    sent, link["fault"] = 0, self.faults.pop(0) if self.faults else None
                if link["fault"] == "drop" and sent > _DROP_AFTER_BYTES:
                    self.struck.append("drop")
                    break
                server.sendall(data)
                sent += len(data)
        _cut(phone, server)

    def _answer(self, phone, server, link):
        with contextlib.suppress(OSError):
            while data := server.recv(65536):
                if link["fault"] == "deaf":
                    self.struck.append("deaf")
                    break
                phone.sendall(data)
        _cut(phone, server)
