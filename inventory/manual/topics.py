"""Which part of the manual explains each page of the site."""

_ROUTES_BY_TOPIC = {
    "guide.md#pages": ("portfolio", "runs", "run", "audit"),
    "guide.md#verdicts": ("members", "structure", "member", "member-history"),
    "guide.md#flags": ("flags", "flag"),
    "guide.md#calculation-sheets": ("sheet",),
    "guide.md#what-if": ("what-if",),
    "guide.md#repairs": ("repair-add", "repair-edit"),
    "guide.md#people-and-settings": ("settings", "tokens"),
    "members.md": ("structure-add", "structure-edit", "member-add", "member-edit", "member-details"),
    "members.md#many-members-at-once": ("members-edit",),
    "members.md#sections": ("section-add", "section-edit"),
    "inspections.md#uploading": ("imports", "import"),
    "inspections.md#on-site": ("inspect", "member-readings"),
    "inspections.md#correcting": ("inspection-correct",),
    "registers.md#screening": ("screening",),
    "ratings.md#read-a-rating": ("ratings", "rating"),
    "ratings.md#describe-a-structure": ("description-add", "description-edit"),
    "forecast.md": ("forecast", "to-inspect", "plan", "member-forecast"),
    "reports.md": ("reports", "report"),
    "reports.md#schedules": ("schedule-add", "schedule"),
}
TOPICS = {route: topic for topic, routes in _ROUTES_BY_TOPIC.items() for route in routes}
"""By the name of a route, its page in the manual and any heading."""
