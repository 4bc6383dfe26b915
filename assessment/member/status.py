"""The statuses of a check, and of a member."""

STATUSES = ("n/a", "pass", "watch", "incomplete", "fail")
"""From best to worst. A status's position is its severity."""
NOT_APPLICABLE, PASS, WATCH, INCOMPLETE, FAIL = range(len(STATUSES))
