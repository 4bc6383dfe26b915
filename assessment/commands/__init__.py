"""Commands that need no database. Each module is `holdfast NAME`, through its `main(argv)`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("main",),
    listed=("assess", "calc", "columns", "forecast", "rate", "validate"),
)
