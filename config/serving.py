"""The web server: its sockets, its threads, and what it believes of a proxy."""

import errno
import ipaddress
import socket
import time
from typing import Any

import waitress
from django.conf import settings
from waitress.task import ThreadedTaskDispatcher

from assessment.tables.limits import MAX_BYTES
from config.waiting import may_write, queued_seconds

_READERS, _WRITERS, _CONNECTIONS = 8, 4, 500


def listen(host: str, port: int) -> list[socket.socket]:
    """Opens a socket on each address of the host that this machine has, all on one port. Raises OSError."""
    name = None if host == "*" else host.strip("[]")
    found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    sockets: list[socket.socket] = []
    for family, address in dict.fromkeys((one[0], one[4]) for one in found):
        try:
            sockets.append(socket.create_server((address[0], port, *address[2:]), family=family))
        except OSError as error:
            # A hosts file names ::1 even where IPv6 is turned off.
            if error.errno not in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
                raise
        else:
            port = sockets[0].getsockname()[1]
    if not sockets:
        raise OSError(errno.EADDRNOTAVAIL, "it is not an address of this machine")
    return sockets


class _QueuedWrite:
    def __init__(self, channel: Any) -> None:
        self.channel, self.since, self.cancel = channel, time.monotonic(), channel.cancel

    def service(self) -> None:
        queued_seconds.set(time.monotonic() - self.since)
        self.channel.service()


class _Threads:
    """Writers have threads of their own, so that however many of them wait, readers are answered."""

    def __init__(self) -> None:
        self.readers, self.writers = ThreadedTaskDispatcher(), ThreadedTaskDispatcher()
        self.readers.set_thread_count(_READERS)
        self.writers.set_thread_count(_WRITERS)

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        if not request.error and may_write(request.command, request.path):
            self.writers.add_task(_QueuedWrite(channel))
        else:
            self.readers.add_task(channel)

    def shutdown(self) -> None:
        self.readers.shutdown()
        self.writers.shutdown()


def _plain_address(forwarded: str) -> str:
    """An IPv4 client of a proxy that listens on IPv6 comes as ::ffff:192.0.2.1."""
    host = forwarded[1:].partition("]")[0] if forwarded.startswith("[") else forwarded
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return forwarded.partition(":")[0]
    return str(address.ipv4_mapped or address)


def _behind_proxy(application: Any) -> Any:
    """Waitress takes the end of an IPv4-mapped address for a port, which makes all such clients one."""

    def forwarded(environ: dict[str, Any], start_response: Any) -> Any:
        if client := environ.get("HTTP_X_FORWARDED_FOR", "").rpartition(",")[2].strip(' "'):
            environ["REMOTE_ADDR"] = environ["REMOTE_HOST"] = _plain_address(client)
        return application(environ, start_response)

    return forwarded


def make_server(application: Any, sockets: list[socket.socket]) -> Any:
    proxy: dict[str, Any] = {}
    # Behind a proxy that ends TLS, the client's address and scheme come from its headers.
    if settings.SECURE_SSL_REDIRECT:
        application = _behind_proxy(application)
        proxy = {"trusted_proxy": "*", "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"}}
    return waitress.create_server(
        application,
        sockets=sockets,
        _dispatcher=_Threads(),
        connection_limit=_CONNECTIONS,
        asyncore_use_poll=True,
        max_request_body_size=2 * MAX_BYTES,
        **proxy,
    )
