"""The REST API."""

import assessment  # noqa: F401 (it keeps the modules that have moved importable)
