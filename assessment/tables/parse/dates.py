"""Dates as people type them. The order of day and month comes from the file or an option."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from assessment.inputs.problems import either, with_advice
from assessment.messages import Option, message
from assessment.tables.cells import Broken, Cells, Formatted, as_text, objects, quoted
from assessment.tables.options import DATE_ORDERS
from assessment.tables.parse.numbers import UnsettledError

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number for number, name in enumerate(_MONTHS.split(), 1) for spelling in (name, name[:3])
} | {"sept": 9}
_TIME = re.compile(
    r"(?:t|,? +)(?:오전 |오후 )?\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)?"
    r" ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|\([월화수목금토일]\)|[월화수목금토일]요일"
)
_PARTS = re.compile(
    r"'?(\d{1,4}|[a-z]+)(?:[-./ ,년]+|(?=[a-z]))(\d{1,2}|[a-z]+)(?:[-./ ,월]+|(?<=[a-z]))(\d{1,4}) ?[.일]?"
)
_SERIAL_ORIGIN = datetime.date(1899, 12, 30)
_SERIALS = (10_000, 110_000)
"""From 1927: a smaller number is more likely a year or a slip."""


def _date(year: str, month: str, day: str) -> datetime.date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
        date = datetime.date(century + int(year), _MONTH_NUMBERS.get(month) or int(month), int(day))
    except ValueError:
        return None
    return date if date.year >= 1600 else None


def readings_of(cell: Any) -> dict[str, datetime.date]:
    """The date under each order that the cell allows, or under "" if its order is not in question."""
    if isinstance(cell, datetime.date):
        return {"": datetime.date(cell.year, cell.month, cell.day)} if cell.year > 1900 else {}
    text = unicodedata.normalize("NFKC", as_text(cell.value if isinstance(cell, Formatted) else cell))
    text = _WEEKDAY.sub("", _TIME.sub("", text[:100].casefold())).strip()
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text) and _SERIALS[0] <= int(text[:5]) < _SERIALS[1]:
        return {"": _SERIAL_ORIGIN + datetime.timedelta(int(text[:5]))}
    match = re.fullmatch(r"((?:19|20)\d\d)(\d\d)(\d\d)", text) or _PARTS.fullmatch(
        re.sub(r"(?<=\d)(?:st|nd|rd|th)\b(?: of)?", "", text)
    )
    if not match:
        return {}
    a, b, c = match.groups()
    if a.isalpha():
        found = {"": _date(c, a, b)}
    elif len(a) == 4 or "년" in text:
        found = {"": _date(a, b, c)}
    elif b.isalpha():
        found = {"": _date(c, b, a)}
    else:
        found = {"dmy": _date(c, b, a), "mdy": _date(c, a, b), "ymd": _date(a, b, c)}
    return {order: date for order, date in found.items() if date}


def without_serials(cells: Cells) -> Cells:
    """For a workbook that counts days from 1904. A bare number may be its own, or pasted from another."""
    cause = message(
        "cell.serial_from_1904",
        "this workbook counts days from 1904, so a bare number may be four years off; type it as a date",
    )
    return objects(
        Broken(as_text(cell), cause) if isinstance(cell, int | float) and cell < _SERIALS[1] else cell
        for cell in cells
    )


def orders_shown(cells: Iterable[Any]) -> set[str]:
    """The orders under which every date of the file exists. None, if the file mixes them."""
    orders = set(DATE_ORDERS)
    for cell in cells:
        if (readings := readings_of(cell)) and "" not in readings:
            orders &= set(readings)
    return orders


def half_converted(cells: list[Any]) -> list[int]:
    """The positions of dates that a spreadsheet may have made by swapping day and month.

    One that opens 03/04/2026 and 13/04/2026 in the other order makes a wrong date of the first, and leaves
    the second as text.
    """
    dates = {i: cell for i, cell in enumerate(cells) if isinstance(cell, datetime.date)}
    if not dates or any(date.day > 12 for date in dates.values()):
        return []
    texts = (readings_of(cell) for cell in cells if isinstance(cell, str))
    left = any(("dmy" in readings) != ("mdy" in readings) for readings in texts)
    return [i for i, date in dates.items() if left and date.day != date.month]


def read_date(cell: Any, orders: set[str]) -> datetime.date:
    """Raises ValueError with the cause."""
    readings = readings_of(cell)
    if not readings:
        raise ValueError(
            message(
                "cell.not_a_date", "{cell} is not a date; write it in the form 2026-03-14", cell=quoted(cell)
            )
        )
    allowed = {order: date for order, date in readings.items() if order in orders or not order or not orders}
    if not allowed:
        raise ValueError(
            message(
                "cell.wrong_date_order",
                "{cell} is not a date in the order {orders}",
                cell=quoted(cell),
                orders=either(sorted(orders)),
            )
        )
    if len(set(allowed.values())) > 1:
        readings_offered = (
            message(
                "cell.order_for_date",
                "{order} for {date}",
                order=Option("date_order", value=order, leads=index == 0),
                date=str(date),
            )
            for index, (order, date) in enumerate(allowed.items())
        )
        raise UnsettledError(
            with_advice(
                message(
                    "cell.ambiguous_date",
                    "{cell} is an ambiguous date; write it in the form 2026-03-14",
                    cell=quoted(cell),
                ),
                message("cell.ambiguous_date.advice", "or {choice}", choice=either(readings_offered)),
            )
        )
    return next(iter(allowed.values()))
