"""The portfolio's trend, and where its structures are."""

import math
from collections.abc import Sequence
from typing import Any

from assessment.charts.plot import Line, Plot, plot
from assessment.inputs.labels import LABELS
from assessment.messages import Voice, message, phrase, whole
from inventory.models import Snapshot, Structure


def trend(snapshots: Sequence[Snapshot], voice: Voice = LABELS) -> Plot | None:
    if len(snapshots) < 2:
        return None
    first, last = snapshots[0], snapshots[-1]
    if (last.date - first.date).days > 730:
        label, x = phrase("Year"), [s.date.year + (s.date.timetuple().tm_yday - 1) / 366 for s in snapshots]
    else:
        label = message("trend.days", "Days since {date}", date=str(first.date))
        x = [(s.date - first.date).days for s in snapshots]
    series = (
        (phrase("Incomplete"), "other", "incomplete"),
        (phrase("On watch"), "sound", "watch"),
        (phrase("Below code"), "failing", "failing"),
    )
    return plot(
        phrase("Trend"),
        message(
            "trend.summary",
            "Below code: {before} on {first}, and {now} on {last}.",
            before=whole(first.failing),
            first=str(first.date),
            now=whole(last.failing),
            last=str(last.date),
        ),
        (label, phrase("Members")),
        [Line(name, style, x, [getattr(s, count) for s in snapshots]) for name, style, count in series],
        least_steps=(1, 1),
        voice=voice,
    )


def positions(structures: Sequence[Structure], voice: Voice = LABELS) -> dict[str, Any] | None:
    """Lays the structures out on a plan with north up and no base map.

    Later structures lie underneath earlier ones.
    """
    known = [s for s in structures if s.latitude is not None and s.longitude is not None]
    if not known:
        return None
    km_per_degree = 111.2
    shrink = math.cos(math.radians(sum(s.latitude for s in known) / len(known)))
    east = [s.longitude * shrink * km_per_degree for s in known]
    north = [s.latitude * km_per_degree for s in known]
    km_per_unit = max((max(east) - min(east)) / 260, (max(north) - min(north)) / 160, 0.001)
    middle = (max(east) + min(east)) / 2, (max(north) + min(north)) / 2
    marks = [
        {
            "structure": structure,
            "x": round(170 + (x - middle[0]) / km_per_unit, 1),
            "y": round(100 - (y - middle[1]) / km_per_unit, 1),
        }
        for structure, x, y in zip(known, east, north, strict=True)
    ]
    scale = float(f"{voice.converted(60 * km_per_unit, 'km'):.2g}")
    return {"marks": marks[::-1], "scale": f"{scale:g} {voice.unit('km')}"}
