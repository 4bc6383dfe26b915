"""Each module lists its kinds of job in `HANDLERS`, and its periodic work in `DUTIES`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("HANDLERS", "DUTIES"),
    listed=("forecasts", "imports", "ratings", "reports", "runs", "upkeep"),
)
