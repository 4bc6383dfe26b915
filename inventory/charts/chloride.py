"""A member's latest chloride profiles, each with its fit."""

import datetime
from itertools import groupby, islice
from typing import Any

import numpy as np
from django.db.models import Max, Q

from assessment.charts.plot import Axis, Line, Plot, plot
from assessment.corrosion.chloride import SKIN, chloride_at, fit_profile
from assessment.member.evidence.indicators import CHLORIDE_THRESHOLDS
from assessment.messages import Figure, Term, joined, message, phrase
from assessment.units import DAYS_PER_YEAR, Array
from inventory.languages.speaking import current_voice
from inventory.models import Member, Repair

_UNITS = {
    "chloride_pct_cement": phrase("% of cement"),
    "chloride_pct_concrete": phrase("% of concrete"),
    "chloride_kg_m3": "kg/m³",
}
_MOST_DRAWN = 24


def _age(member: Member, date: datetime.date) -> float | None:
    """Gives the age at sampling, since the last repair before it or else the start of the year built."""
    start = member.repairs.filter(Repair.RESTARTING, retired_in=None, date__lte=date).aggregate(
        last=Max("date")
    )["last"]
    if built := member.year_built or member.structure.year_built:
        start = start or datetime.date(built, 1, 1)
    return (date - start).days / DAYS_PER_YEAR if start and start < date else None


def _summary(fit: Any, unit: str, at_cover: float | None, age: float | None, has_skin: bool) -> str:
    if not fit.fitted:
        return message("chloride.unfitted", "No curve is fitted ({reason}).", reason=fit.reason)
    surface = Figure(fit.surface, unit)
    if at_cover is None:
        content = message("chloride.surface", "The fit gives {surface} at the surface.", surface=surface)
    else:
        content = message(
            "chloride.contents",
            "The fit gives {surface} at the surface and {inside} at the specified cover.",
            surface=surface,
            inside=Figure(at_cover, unit),
        )
    rate = message("chloride.no_age", "A diffusion coefficient needs the year built.")
    if age:
        rate = message(
            "chloride.diffusion",
            "The diffusion coefficient is {diffusion}, over {age:.1f} years.",
            diffusion=Figure(fit.diffusion, "mm²/year"),
            age=age,
        )
    skin = message(
        "chloride.skin", "Samples within {skin} of the surface are not fitted.", skin=Figure(SKIN, "mm")
    )
    return joined([content, rate, skin if has_skin else ""])


def _chart(
    title: str, basis: str, depth: Array, content: Array, age: float | None, cover: float | None
) -> Plot | None:
    # The curve does not depend on the age; only the diffusion coefficient does.
    fit, unit, limit = fit_profile(depth, content, age or 1), _UNITS[basis], CHLORIDE_THRESHOLDS[basis]
    along = np.linspace(0, max(depth.max(), cover or 0), 60)
    curve = chloride_at(along, age or 1, fit.diffusion, fit.surface, fit.initial)
    at_cover = np.interp(cover, along, curve) if cover else None
    summary = _summary(fit, unit, at_cover, age, bool((depth <= SKIN).any()))
    top = np.nanmax([*content, *curve, limit])
    lines = [
        Line(
            message(
                "chloride.threshold",
                "Threshold, {limit}",
                limit=Figure(limit, unit, spec="g", unit_said=False),
            ),
            "failing",
            along[[0, -1]],
            [limit, limit],
        ),
        Line(phrase("Specified cover"), "sound", [cover or np.nan] * 2, [0, top]),
        Line(phrase("Fick's law"), "main", along, curve),
        Line(phrase("Measured"), "points", depth, content),
    ]
    return plot(
        title,
        summary,
        (Axis(phrase("Depth"), "mm"), Axis(phrase("Chloride"), unit)),
        lines,
        voice=current_voice(),
    )


def chloride_charts(member: Member) -> list[Plot]:
    """Makes a chart for each location and unit of the latest inspection that sampled chloride."""
    sampled = Q(*((f"{name}__isnull", False) for name in _UNITS), _connector=Q.OR)
    samples: Any = member.inspections.filter(sampled, retired_in=None)
    if not (date := samples.aggregate(last=Max("date"))["last"]):
        return []
    rows = (
        samples.filter(date=date).order_by("location").values_list("location", "chloride_depth_mm", *_UNITS)
    )
    age, charts = _age(member, date), []
    later = member.repairs.filter(Repair.RESTARTING, retired_in=None, date__gt=date)
    since = Term("before the last repair") if later.exists() else ""
    for location, found in islice(groupby(rows, lambda row: row[0]), _MOST_DRAWN):
        depth, *contents = np.array([row[1:] for row in found], float).T
        title = joined([Term("Chloride"), str(date), location, since], ", ")
        for basis, content in zip(_UNITS, contents, strict=True):
            if (known := ~np.isnan(content)).any():
                charts.append(_chart(title, basis, depth[known], content[known], age, member.cover_mm))
    return [chart for chart in charts if chart]
