"""The forecast of a member, of the portfolio, and of the plan."""

from typing import Any

import numpy as np

from assessment.charts.plot import Line, Plot, plot
from assessment.inputs.labels import LABELS
from assessment.messages import Message, Voice, joined, message, phrase, plural, whole
from inventory.forecasts.outlook import Outlook
from inventory.forecasts.packing import Curves

_SHOWN_AHEAD = 30


def fan(curves: Curves, failing_loss: float | None, voice: Voice = LABELS) -> Plot | None:
    years, (low, middle, high) = curves.years, curves.losses
    if np.isnan(middle).any():
        return None
    lines = [
        Line(phrase("Likely range"), "band", np.append(years, years[::-1]), np.append(high, low[::-1])),
        Line(phrase("Best estimate"), "main", years, middle),
    ]
    ahead = {"middle": middle[_SHOWN_AHEAD], "low": low[_SHOWN_AHEAD], "high": high[_SHOWN_AHEAD]}
    summary = message(
        "fan.ahead",
        "In {year}: {middle:.1f} %, and probably {low:.1f} to {high:.1f} %.",
        year=years[_SHOWN_AHEAD],
        **ahead,
    )
    if failing_loss:
        fails = message("fan.fails", "The checks fail at about {loss:.1f} %.", loss=failing_loss)
        summary = joined([summary, fails])
        if failing_loss <= 3 * high[-1]:
            lines.append(Line(phrase("Checks fail"), "failing", years[[0, -1]], [failing_loss] * 2))
    return plot(
        phrase("Forecast of mass loss"),
        summary,
        ("Year", phrase("Mass loss (%)")),
        lines,
        least_steps=(1, 0.1),
        voice=voice,
    )


def chance(curves: Curves, voice: Voice = LABELS) -> Plot | None:
    years, percent = curves.years, 100 * curves.below[0]
    if np.isnan(percent).any() or percent[0] == 100:
        return None
    return plot(
        phrase("Probability of being below code"),
        message(
            "chance.summary",
            "{soon:.0f} % by {soon_year}, and {later:.0f} % by {later_year}. "
            "It is not a probability of collapse.",
            soon=percent[10],
            soon_year=years[10],
            later=percent[_SHOWN_AHEAD],
            later_year=years[_SHOWN_AHEAD],
        ),
        ("Year", phrase("Probability (%)")),
        [Line("", "other", years[[0, -1]], [100, 100]), Line("", "failing", years, percent)],
        voice=voice,
    )


def _outlook_summary(outlook: Outlook) -> Message:
    """Starts from today's count, and says why the line starts above it."""
    years, expected, later = outlook.years, outlook.expected, min(_SHOWN_AHEAD, len(outlook.years) - 1)
    today = plural(
        "outlook.today",
        "{count} member is below code today.",
        "{count} members are below code today.",
        outlook.failing,
    )
    higher = message(
        "outlook.starts_higher",
        "The line starts higher, at about {count}, because some members that pass narrowly or have not been "
        "measured are likely to be worse than their records show.",
        count=whole(expected[0]),
    )
    ahead = message(
        "outlook.ahead",
        "If nothing is repaired, expect about {count} of {members} by {year}.",
        count=whole(expected[later]),
        members=whole(outlook.forecast),
        year=years[later],
    )
    typical = message(
        "outlook.unmeasured",
        "For {count} whose bars have not been measured, it uses typical figures for their age and exposure.",
        count=whole(outlook.from_priors),
    )
    left_out = message(
        "outlook.left_out", "It leaves out {count} with no forecast.", count=whole(outlook.not_forecast)
    )
    dated = message("outlook.dated", "The forecast is as of {date}.", date=str(outlook.as_of))
    above = round(expected[0]) > outlook.failing
    return joined(
        [
            today,
            above and higher,
            ahead,
            outlook.from_priors and typical,
            outlook.not_forecast and left_out,
            dated,
        ]
    )


def below_code(outlook: Outlook, voice: Voice = LABELS, remark: str = "") -> Plot | None:
    if not outlook.years:
        return None
    return plot(
        phrase("Members below code by year"),
        joined([_outlook_summary(outlook), remark]),
        (phrase("Year"), phrase("Members")),
        [
            Line(phrase("Expected"), "failing", outlook.years, outlook.expected),
            Line(phrase("Below code today"), "here", outlook.years[:1], [outlook.failing]),
        ],
        least_steps=(1, 1),
        voice=voice,
    )


def against_nothing(rows: list[dict[str, Any]], voice: Voice = LABELS) -> Plot | None:
    if not rows:
        return None
    years, planned, nothing = (
        [row[name] for row in rows] for name in ("year", "below_code_with_plan", "below_code_doing_nothing")
    )
    return plot(
        phrase("The plan against doing nothing"),
        message(
            "plan.against_nothing",
            "With {repairs} repairs for {cost}, expect about {planned} members below code in {year}. "
            "With none, expect about {nothing}.",
            repairs=whole(sum(row["repairs"] for row in rows)),
            cost=whole(sum(row["cost"] for row in rows)),
            planned=whole(planned[-1]),
            year=years[-1],
            nothing=whole(nothing[-1]),
        ),
        ("Year", phrase("Members below code")),
        [
            Line(phrase("Doing nothing"), "failing", years, nothing),
            Line(phrase("With the plan"), "main", years, planned),
        ],
        voice=voice,
        least_steps=(1, 1),
    )
