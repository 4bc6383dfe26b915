"""The files of the manual. Each is served under its path in `docs/`, so that no link needs rewriting."""

from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "docs"
"""It stands beside the other packages, in a checkout and in an installed copy."""
CONTENTS = "README.md"
CONTENT_TYPES = {
    ".md": "text/html; charset=utf-8",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".csv": "text/csv; charset=utf-8",
}


@cache
def manual_files() -> dict[str, Path]:
    """Lists what may be served, by name. A request only ever picks from this list."""
    found = (path for path in sorted(FOLDER.rglob("*")) if path.suffix in CONTENT_TYPES)
    return {path.relative_to(FOLDER).as_posix(): path for path in found}
