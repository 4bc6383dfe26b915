"""Each module lists its routes under /api/v1/ in `urlpatterns`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("urlpatterns",),
    listed=(
        "assets",
        "calc",
        "entries",
        "flags",
        "forecasts",
        "imports",
        "index",
        "photos",
        "plan",
        "ratings",
        "registers",
        "reports",
        "results",
        "runs",
    ),
)
