"""Small pieces that several parts of a report show."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, TypeVar

from assessment.actions.costs import Estimate
from assessment.actions.urgency import Urgency
from assessment.messages import Message, message, phrase, whole
from assessment.report import document as d
from assessment.report import wording

T = TypeVar("T")
Row = Mapping[Any, Any]
MEMBER, MEMBERS = phrase("Member"), phrase("Members")
_NAMED_TOGETHER = 12


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def verdict(name: str) -> Any:
    return d.status(name, wording.verdict(name)) if name else "–"


def urgency(due: Urgency) -> d.Block:
    return d.status(due.status, due.label)


def unchecked(row: Row, status: str) -> d.Block | None:
    if not (row["unchecked"] and status in ("pass", "watch")):
        return None
    checks = wording.terms(row["unchecked"])
    return d.styled("soft", message("report.unchecked", "not checked: {checks}", checks=checks))


def name(*rows: Row) -> d.Block:
    """Names one member, or several of one structure."""
    members = ", ".join(row["member"] for row in rows)
    return d.lines(d.styled("strong", members), d.styled("soft", rows[0]["structure"]))


def cost(estimate: Estimate) -> Any:
    amount = estimate.amount is not None and d.styled("strong", whole(estimate.amount))
    return d.lines(amount, d.styled("soft", estimate.basis)) if estimate.basis else "–"


def alike(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    """Gathers the items of which the same would be said, in the order of each group's first."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return [
        group[start : start + _NAMED_TOGETHER]
        for group in groups.values()
        for start in range(0, len(group), _NAMED_TOGETHER)
    ]


def extent(count: int, listed: int) -> d.Block:
    return d.line(_extent(count, listed))


def _extent(count: int, listed: int) -> Message:
    if count > listed:
        return message(
            "report.extent",
            "The first {listed} of {count} are listed. The workbook and the results give them all.",
            listed=whole(listed),
            count=whole(count),
        )
    return message("report.all_listed", "All are listed.") if count else message("report.none", "None.")
