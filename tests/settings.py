"""The real settings, on a database and a data folder that belong to this test run."""

import atexit
import os
import shutil
import tempfile

os.environ["HOLDFAST_DATA_DIR"] = tempfile.mkdtemp(prefix="holdfast-test-")
os.environ["HOLDFAST_TIME_ZONE"] = "UTC"
os.environ["HOLDFAST_AUTO_FORECAST"] = "0"
os.environ.pop("REDIS_URL", None)
atexit.register(shutil.rmtree, os.environ["HOLDFAST_DATA_DIR"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

_sqlite = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {
    "NAME": str(DATA_DIR / "test.sqlite3") if _sqlite else f"holdfast_test_{os.getpid()}"
}
if _sqlite:
    # The test database is thrown away, so a commit need not wait for the disk.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# A lease is renewed by a thread, which a slow test would leave waiting on its open transaction.
JOB_LEASE_SECONDS = 1800
