"""The pages. Each module lists its own in `urlpatterns`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("urlpatterns",),
    listed=(
        "accounts",
        "assets",
        "audit",
        "bulk_edit",
        "condition",
        "descriptions",
        "downloads",
        "flags",
        "forecast",
        "health",
        "imports",
        "manual",
        "member",
        "organisation",
        "ratings",
        "readings",
        "registers",
        "repairs",
        "reports",
        "rounds",
        "runs",
        "schedules",
        "sections",
        "sheet",
        "tokens",
        "what_if",
    ),
    helpers=("access", "first_steps", "paging", "record_form"),
)
