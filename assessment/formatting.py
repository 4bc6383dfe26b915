"""Writes figures and verdicts as a reader sees them."""

import math

import numpy as np


def figure(value: float, more: int = 0) -> str:
    """Three significant digits or a whole number, with no exponent."""
    whole_digits = len(str(int(abs(value)))) if abs(value) >= 1 else 0
    text = f"{value:,.{max(3 - whole_digits, 0) + more}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def rounded_down(value: float, places: int = 2) -> float:
    """A factor of 0.996 must not be shown as 1.00."""
    return math.floor(round(value * 10**places, 6)) / 10**places


def ratio(value: float | None) -> str:
    """A utilisation, with enough digits that a narrow failure does not read as 1.00."""
    if value is None or np.isnan(value):
        return ""
    return next((f"{value:.{n}f}" for n in range(2, 9) if value <= 1 or round(value, n) > 1), "1.00000001")


def utilisation_words(value: float | None, status: str) -> str:
    """An incomplete check is above 1 only with the worst that its unknown could be."""
    bounded = status == "incomplete" and value is not None and value > 1
    return f"at worst {ratio(value)}" if bounded else ratio(value)


def verdict_words(status: str) -> str:
    """A member to which no check applies is an ancillary one."""
    return "not structural" if status == "n/a" else status


def defect_label(kind: str) -> str:
    return "Nothing found" if kind == "none" else kind.replace("-", " ").capitalize()


def digits_apart(first: float, second: float) -> int:
    """Gives the further digits with which a narrow failure does not read as a tie."""
    return next((more for more in range(5) if figure(first, more) != figure(second, more)), 5)
