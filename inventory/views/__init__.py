"""The pages. Each module lists its own in `urlpatterns`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("urlpatterns",),
    listed=(
        "accounts",
        "assets",
        "audit",
        "condition",
        "downloads",
        "flags",
        "forecast",
        "health",
        "imports",
        "organisation",
        "readings",
        "reports",
        "runs",
        "sections",
        "sheet",
        "tokens",
        "what_if",
    ),
    helpers=("access", "paging"),
)
