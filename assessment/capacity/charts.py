"""Lays out the charts of a rating: envelopes along a span, the factor over time, and the plan."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from assessment.capacity.summary import Summary
from assessment.capacity.wording import factor_words, outlook_words, status_of
from assessment.charts.plot import Axis, Line, Plot, plot
from assessment.inputs.labels import LABELS
from assessment.messages import Figure, Voice, message, phrase

_PLAN_WIDTH, _GIRDER_PITCH, _MARGIN, _WIDEST_SKEW = 720, 44, 30, 90
_ALONG = Axis(phrase("From the left support"), "m")


def _pair(points: Sequence[Sequence[float]], sign: int, labelled: bool) -> list[Line]:
    along, demand, capacity = np.reshape(points, (-1, 3)).T
    return [
        Line(phrase("Factored load") * labelled, "main", along, sign * demand),
        Line(phrase("Capacity today") * labelled, "failing", along, sign * capacity),
    ]


def _runs(points: Sequence[Sequence[float]], places: Sequence[float]) -> list[list[Sequence[float]]]:
    """Splits a series wherever it skips a station, so that no line crosses a stretch with no such moment."""
    runs: list[list[Sequence[float]]] = []
    for point in points:
        if not runs or places.index(point[0]) - places.index(runs[-1][-1][0]) > 1:
            runs.append([])
        runs[-1].append(point)
    return runs


def envelope_charts(member: Mapping[str, Any], voice: Voice = LABELS) -> list[Plot]:
    """Gives the moment and the shear of one of a summary's members, if it has several sections."""
    envelope, name = member["envelope"], member["member"]
    if not envelope or max(map(len, envelope.values())) < 2:
        return []
    places = sorted({point[0] for points in envelope.values() for point in points})
    runs = [
        (run, sign)
        for face, sign in (("sagging", 1), ("hogging", -1))
        for run in _runs(envelope[face], places)
    ]
    moments = [line for number, (run, sign) in enumerate(runs) for line in _pair(run, sign, number == 0)]
    weakest = {
        along: [along, demand, capacity]
        for along, demand, capacity in sorted(envelope["shear"], key=lambda p: -p[2])
    }
    charts = (
        plot(
            message("chart.moment", "Moment along {member}", member=name),
            message(
                "chart.moment_summary", "Under the design load. Sagging is above the axis, and hogging below."
            ),
            (_ALONG, Axis(phrase("Moment"), "kN·m")),
            moments,
            voice=voice,
        ),
        plot(
            message("chart.shear", "Shear along {member}", member=name),
            message("chart.shear_summary", "Under the design load, in the worse direction."),
            (_ALONG, Axis(phrase("Shear force"), "kN")),
            _pair(sorted(weakest.values()), 1, True),
            voice=voice,
        ),
    )
    return [chart for chart in charts if chart]


def time_chart(
    summary: Summary, past: Sequence[tuple[float, float]] = (), voice: Voice = LABELS
) -> Plot | None:
    """`past` holds the year and the factor of earlier ratings."""
    if summary.outlook is None or summary.governing is None:
        return None
    years, (fast, likely, slow) = summary.outlook["years"], summary.outlook["design"]
    built, ends = (
        summary.governing["as_built_factor"],
        [min([years[0], *(year for year, _ in past)]), years[-1]],
    )
    lines = [
        Line(phrase("As built"), "sound", ends, [built, built]),
        Line(phrase("Most likely"), "main", years, likely),
        Line(phrase("Likely range"), "other", years, fast),
        Line("", "other", years, slow),
        Line(phrase("Factor of 1"), "failing", ends, [1, 1]),
        Line(phrase("Earlier ratings"), "points", *np.reshape(past, (-1, 2)).T),
        Line(phrase("Today"), "here", years[:1], [summary.governing["factor"]]),
    ]
    title = message("chart.rating_over_time", "Rating factor for the design load, over time")
    return plot(title, outlook_words(summary), (phrase("Year"), phrase("Rating factor")), lines, voice=voice)


def plan_drawing(plan: Mapping[str, Any], summary: Summary) -> dict[str, Any]:
    """Places each girder and support in a box. The left girder is at the top, and widths are not to scale."""
    by_name, count = {row["member"]: row for row in summary.members}, len(plan["members"])
    depth = count * _GIRDER_PITCH
    lean = min(depth * math.tan(math.radians(plan["skew"])), _WIDEST_SKEW)
    supports = 10 + (_PLAN_WIDTH - 20 - lean) * np.cumsum([0, *plan["spans"]]) / sum(plan["spans"])
    girders = []
    for girder, names in enumerate(plan["members"]):
        shift, y = lean * (1 - (girder + 0.5) / count), _MARGIN + (girder + 0.5) * _GIRDER_PITCH
        for span, name in enumerate(names):
            row = by_name.get(name, {"factor": None, "basis": ""})
            left, right = (round(float(x + shift), 1) for x in supports[span : span + 2])
            place = {"left": left + 5, "right": right - 5, "middle": (left + right) / 2, "y": y + 10}
            girders.append(
                {"member": name, "factor": factor_words(row["factor"]), "status": status_of(row), **place}
            )
    return {
        "part": plan["part"],
        "width": _PLAN_WIDTH,
        "height": depth + _MARGIN + 10,
        "girders": girders,
        "supports": [f"M{x + lean:.1f} {_MARGIN}l{-lean:.1f} {depth}" for x in supports],
        "spans": [
            {
                "x": round(float(x + lean), 1),
                "length": message("amount", "{amount}", amount=Figure(length, "m")),
            }
            for x, length in zip((supports[:-1] + supports[1:]) / 2, plan["spans"], strict=True)
        ],
    }
