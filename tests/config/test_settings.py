import os
import subprocess
import sys

import pytest


@pytest.fixture
def python(tmp_path):
    def run(*arguments, **settings):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("HOLDFAST_", "DJANGO_"))}
        environment = inherited | {"HOLDFAST_DATA_DIR": str(tmp_path)} | settings
        return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)

    return run


def test_the_deployment_check_is_clean(python):
    done = python("-m", "config", "check", "--deploy", "--fail-level", "WARNING", HOLDFAST_HTTPS="1")
    assert done.returncode == 0, done.stderr


def test_an_https_address_turns_the_deployment_settings_on(python):
    script = "from config.settings import *; print(SECURE_SSL_REDIRECT, CSRF_TRUSTED_ORIGINS, ALLOWED_HOSTS)"
    shown = python(
        "-c", script, HOLDFAST_SITE_URL="https://a.example.org/", HOLDFAST_ALLOWED_HOSTS="b, c"
    ).stdout
    assert shown.startswith("True ['https://a.example.org']")
    assert "'b', 'c', 'a.example.org'" in shown


def test_the_health_check_is_not_redirected(client, db, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert (client.get("/healthz").status_code, client.get("/login/").status_code) == (200, 301)


def test_each_installation_has_its_own_secret(python, tmp_path):
    script = "from config.settings import SECRET_KEY; print(SECRET_KEY)"
    a, again, b = (python("-c", script, HOLDFAST_DATA_DIR=str(tmp_path / name)).stdout for name in "aab")
    assert a == again != b


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("HOLDFAST_SECRET_KEY", "changeme"),
        ("HOLDFAST_SITE_URL", "a.example.org"),
        ("HOLDFAST_TIME_ZONE", "Mars/Olympus"),
        ("HOLDFAST_API_RATE", "7/fortnight"),
        ("HOLDFAST_CHUNK_SIZE", "-7"),
        ("DATABASE_URL", "postgress://me:secret@127.0.0.1/x"),
    ],
)
def test_a_bad_setting_is_named_in_one_line_without_its_value(python, name, value):
    done = python("-c", "import config.settings", **{name: value})
    assert done.returncode == 2
    (line,) = done.stderr.splitlines()
    assert line.startswith(name)
    assert value not in line
