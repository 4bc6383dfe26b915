import contextlib
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from django.db import connection
from waitress import wasyncore

from config.serving import listen, make_server
from inventory.models import Structure
from inventory.records.changes import changing
from tests.support.callers import Caller


@contextlib.contextmanager
def served(application, host="127.0.0.1"):
    """Gives the port."""
    sockets = listen(host, 0)
    server, stop = make_server(application, sockets), threading.Event()
    channels = server.map if len(sockets) > 1 else server._map

    def run():
        while not stop.is_set():
            wasyncore.loop(0.05, map=channels, count=1)

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield sockets[0].getsockname()[1]
    finally:
        stop.set()
        thread.join()
        server.task_dispatcher.shutdown()
        wasyncore.close_all(channels)


def client_address(environ, start_response):
    start_response("200 OK", [])
    return [environ["REMOTE_ADDR"].encode()]


def test_a_name_with_several_addresses_is_served_on_each(monkeypatch):
    resolve, addresses = socket.getaddrinfo, ["127.0.0.1", "127.0.0.2", "127.0.0.1"]

    def resolving(host, *arguments, **options):
        hosts = addresses if host == "localhost" else [host]
        return [found for one in hosts for found in resolve(one, *arguments, **options)]

    monkeypatch.setattr(socket, "getaddrinfo", resolving)
    with served(client_address, "localhost") as port:
        assert all(requests.get(f"http://{address}:{port}/").ok for address in addresses)


def test_each_forwarded_client_is_told_apart(settings):
    settings.SECURE_SSL_REDIRECT = True
    with served(client_address) as port:
        for forwarded, client in {
            "::ffff:192.0.2.1": "192.0.2.1",
            "192.0.2.9, [::ffff:192.0.2.2]:4000": "192.0.2.2",
            "192.0.2.3:4000": "192.0.2.3",
            "2001:db8::1": "2001:db8::1",
        }.items():
            answer = requests.get(f"http://127.0.0.1:{port}/", headers={"X-Forwarded-For": forwarded})
            assert answer.text == client


def test_readers_are_answered_however_many_writers_wait():
    waiting, free = threading.Semaphore(0), threading.Event()

    def application(environ, start_response):
        if environ["REQUEST_METHOD"] == "POST":
            waiting.release()
            free.wait()
        return client_address(environ, start_response)

    with served(application) as port, contextlib.ExitStack() as stack:
        stack.callback(free.set)
        for _ in range(20):
            writer = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            writer.sendall(b"POST /api/v1/members/ HTTP/1.1\r\nHost: localhost\r\n\r\n")
        waiting.acquire()
        assert requests.get(f"http://127.0.0.1:{port}/healthz", timeout=60).ok


@pytest.mark.django_db(transaction=True)
def test_a_write_behind_an_import_is_told_to_try_again(client, organisation, person, settings):
    settings.WRITE_WAIT_SECONDS = 0.1
    engineer = person("engineer")
    api = Caller(engineer)
    client.force_login(engineer.user)

    def write():
        with contextlib.closing(connection):
            body = {"structure": "New"}
            return api.post("structures/", body), client.post("/structures/add/", body)

    with ThreadPoolExecutor() as pool, changing(organisation, None, "A large import"):
        answers = pool.submit(write).result()
    for answer in answers:
        assert (answer.status_code, answer["Retry-After"], "try again" in answer.text) == (503, "1", True)
    assert not Structure.objects.exists()
    assert api.post("structures/", {"structure": "New"}).status_code == 201
