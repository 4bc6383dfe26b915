"""The secret key of an installation that sets none."""

import os
import secrets
import tempfile
from pathlib import Path

from inventory.system.file_lock import file_lock


def _write_key(path: Path) -> None:
    """The file is whole or absent, whenever the process is killed."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
        draft.write(secrets.token_urlsafe(50))
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(path)


def stored_secret(folder: Path) -> str:
    """Gives the key, which the first use writes for its owner alone. Processes that start together agree."""
    path = folder / "secret-key"
    if not path.exists():
        with file_lock(folder / "secret-key.lock"):
            if not path.exists():
                _write_key(path)
    return path.read_text().strip()
