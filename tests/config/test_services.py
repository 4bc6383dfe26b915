"""The ways to reach PostgreSQL and Redis, and what the container is given."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import kombu
import pytest
import redis

from config.environment import redis_url
from config.secret import stored_secret
from tests.support.paths import ROOT
from tests.support.processes import free_port, needs, wait_for
from tests.support.stack import SERVICES


def ping(url):
    with kombu.Connection(redis_url(url), transport_options={"max_retries": 0}) as broker:
        return broker.channel().client.ping()


def start_redis(site, *options):
    needs(shutil.which("redis-server"), "redis-server is not installed")
    site.spawn("redis-server", "--port", "0", "--bind", "127.0.0.1", "--save", "", *options)
    wait_for(lambda: "eady to accept" in site.log())


def test_redis_is_reached_through_a_socket_file(site, tmp_path_factory):
    path = tmp_path_factory.mktemp("redis") / "sock"
    start_redis(site, "--unixsocket", path)
    assert ping(f"unix://{path}")
    assert ping(f"unix://{path}?db=2")


def test_the_certificate_of_redis_is_checked(site):
    needs(shutil.which("openssl"), "openssl is not installed")
    key, certificate, port = site.folder / "key.pem", site.folder / "certificate.pem", str(free_port())
    request = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    files = ("--tls-cert-file", certificate, "--tls-key-file", key)
    start_redis(site, "--tls-port", port, "--tls-auth-clients", "no", *files)
    assert ping(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}")
    assert ping(f"rediss://127.0.0.1:{port}/0?ssl_cert_reqs=none")
    for unknown in (f"127.0.0.1:{port}/0", f"localhost:{port}/0?ssl_ca_certs={certificate}"):
        with pytest.raises(redis.ConnectionError, match="certificate verify failed"):
            ping(f"rediss://{unknown}")


@pytest.mark.parametrize("url", ["unix://", "unix://redis.sock", "rediss://localhost?ssl_cert_reqs=requird"])
def test_a_redis_address_that_cannot_work_is_refused(url):
    with pytest.raises(ValueError):
        redis_url(url)


def test_migrating_holds_no_lock_that_would_outlive_its_transaction(site, postgres_url):
    """A pooler keeps the session, and with it any lock of the session's."""
    site.env["DATABASE_URL"] = postgres_url
    script = (
        "from inventory import schema\n"
        "from django.db import connection\n"
        "type(connection.copy()).close = lambda self: None\n"
        "schema.call_command = lambda *a, **k: None\n"
        "schema.migrate()\n"
        "cursor = connection.cursor()\n"
        "cursor.execute('SELECT count(*) FROM pg_locks JOIN pg_stat_activity USING (pid) '\n"
        "    \"WHERE locktype = 'advisory' AND usename = current_user\")\n"
        "print(cursor.fetchone()[0])"
    )
    assert site.run("shell", "--verbosity", "0", "--command", script).strip() == "0"


def test_starts_agree_on_one_secret_on_a_disk_with_no_hard_links(tmp_path, monkeypatch):
    monkeypatch.delattr("os.link")
    with ThreadPoolExecutor(8) as pool:
        (key,) = set(pool.map(stored_secret, [tmp_path] * 8))
    assert len(key) >= 50
    assert (tmp_path / "secret-key").stat().st_mode & 0o777 == 0o600


def test_the_container_is_given_every_setting_and_a_folder_to_write_in():
    read = set(re.findall(r'"(HOLDFAST_\w+)"', (ROOT / "config" / "settings.py").read_text()))
    for name in ("web", "worker", "scheduler"):
        assert read - set(SERVICES[name]["environment"]) == {"HOLDFAST_DATA_DIR"}
    assert "WORKDIR /home/holdfast" in (ROOT / "Dockerfile").read_text()
