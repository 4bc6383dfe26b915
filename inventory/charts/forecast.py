"""The forecast of a member, of the portfolio, and of the plan."""

from typing import Any

import numpy as np

from assessment.charts.plot import Line, Plot, plot
from inventory.forecasts.outlook import Outlook
from inventory.forecasts.packing import Curves

_SHOWN_AHEAD = 30


def fan(curves: Curves, failing_loss: float | None) -> Plot | None:
    years, (low, middle, high) = curves.years, curves.losses
    if np.isnan(middle).any():
        return None
    lines = [
        Line("10 to 90 %", "band", np.append(years, years[::-1]), np.append(high, low[::-1])),
        Line("Median", "main", years, middle),
    ]
    summary = (
        f"In {years[_SHOWN_AHEAD]}: {middle[_SHOWN_AHEAD]:.1f} %, "
        f"and probably {low[_SHOWN_AHEAD]:.1f} to {high[_SHOWN_AHEAD]:.1f} %."
    )
    if failing_loss:
        summary += f" The checks fail at about {failing_loss:.1f} %."
        if failing_loss <= 3 * high[-1]:
            lines.append(Line("Checks fail (median)", "failing", years[[0, -1]], [failing_loss] * 2))
    return plot("Forecast of mass loss", summary, ("Year", "Mass loss (%)"), lines, least_steps=(1, 0.1))


def chance(curves: Curves) -> Plot | None:
    years, percent = curves.years, 100 * curves.below[0]
    if np.isnan(percent).any() or percent[0] == 100:
        return None
    return plot(
        "Probability of being below code",
        f"{percent[10]:.0f} % by {years[10]}, and {percent[_SHOWN_AHEAD]:.0f} % by {years[_SHOWN_AHEAD]}. "
        "It is not a probability of collapse.",
        ("Year", "Probability (%)"),
        [Line("", "other", years[[0, -1]], [100, 100]), Line("", "failing", years, percent)],
    )


def below_code(outlook: Outlook) -> Plot | None:
    if not outlook.years:
        return None
    years, expected, later = outlook.years, outlook.expected, min(_SHOWN_AHEAD, len(outlook.years) - 1)
    summary = (
        f"Of {outlook.forecast:,} forecast as of {outlook.as_of}, {expected[0]:,.0f} are expected below code "
        f"by the end of {years[0]}, and {expected[later]:,.0f} by {years[later]} if nothing is repaired. "
        "Members that pass narrowly count in part."
    )
    if outlook.from_priors:
        summary += f" {outlook.from_priors:,} with no measured loss are forecast from priors."
    if outlook.not_forecast:
        summary += f" {outlook.not_forecast:,} more have no forecast, and are not counted."
    lines = [Line("", "failing", years, expected)]
    return plot("Members below code by year", summary, ("Year", "Members"), lines, least_steps=(1, 1))


def against_nothing(rows: list[dict[str, Any]]) -> Plot | None:
    if not rows:
        return None
    years, planned, nothing = (
        [row[name] for row in rows] for name in ("year", "below_code_with_plan", "below_code_doing_nothing")
    )
    return plot(
        "The plan against doing nothing",
        f"{sum(row['repairs'] for row in rows):,} repairs for {sum(row['cost'] for row in rows):,.0f} leave "
        f"{planned[-1]:,.0f} expected below code in {years[-1]}, against {nothing[-1]:,.0f}.",
        ("Year", "Members below code"),
        [Line("Doing nothing", "failing", years, nothing), Line("With the plan", "main", years, planned)],
        least_steps=(1, 1),
    )
