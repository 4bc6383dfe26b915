"""The Django app: what owners store, and the pages that show it."""

import assessment  # noqa: F401 (it keeps the modules that have moved importable)
