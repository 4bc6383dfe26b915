"""The Celery app, and what it does with each kind of job."""

import assessment  # noqa: F401 (it keeps the modules that have moved importable)
