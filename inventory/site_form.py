"""The form for one member's readings, with a whole chloride profile."""

import re
from typing import Any

import pandas as pd
from django import forms
from django.http import QueryDict

from assessment.inputs.inspections import CHLORIDES, INSPECTIONS, MEASUREMENTS
from assessment.inputs.problems import InputError, Problem
from assessment.tables import Table
from inventory import bulk
from inventory.forms import RowForm
from inventory.models import Member

DEPTH = "chloride_depth_mm"
_SAMPLE = (INSPECTIONS[DEPTH], *CHLORIDES)
_SHOWN_DEPTHS, _MOST_DEPTHS = 5, 60
_VISIT = ("date", "location", "inspector")
_GROUPS = {
    "Cracks and cover": ("crack_width_mm", "corrosion_crack_mm", "cover_mm"),
    "Exposed bars": ("mass_loss_pct", "residual_diameter_mm", "pit_depth_mm"),
    "Electrical tests": ("half_cell_mv", "electrode", "corrosion_current_ua_cm2", "resistivity_kohm_cm"),
    "Concrete": ("carbonation_mm", "core_strength_mpa"),
    "Chloride sample": tuple(quantity.name for quantity in _SAMPLE),
    "Place in a half-cell grid": ("grid_x_mm", "grid_y_mm"),
}
_SLICE = re.compile(r"(\d+(?:[.,]\d\d?)?) *(?:[-–~]|to) *(\d+(?:[.,]\d\d?)?)")


def _middle(depth: str) -> str | float:
    ends = _SLICE.fullmatch(depth)
    return sum(float(end.replace(",", ".")) for end in ends.groups()) / 2 if ends else depth


def _samples(rows: pd.DataFrame) -> set[tuple[float, str, float]]:
    """Each depth, unit and content. A sample with no depth has -1."""
    contents = rows.fillna({DEPTH: -1}).melt(DEPTH, [q.name for q in CHLORIDES]).dropna()
    return set(contents.itertuples(index=False, name=None))


class ReadingForm(RowForm):
    """One row, as it is corrected."""

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(INSPECTIONS, data, initial)
        # A one-line input would drop the line breaks of an imported note.
        self.fields["notes"].widget = forms.Textarea({"rows": 2})

    @property
    def visit(self) -> list[forms.BoundField]:
        return [self[name] for name in _VISIT]

    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Each title, its fields, and whether any is filled in."""
        groups = ((title, [self[name] for name in names]) for title, names in _GROUPS.items())
        return [(t, fields, any(f.value() not in (None, "") for f in fields)) for t, fields in groups]

    def rows(self) -> list[dict[str, Any]]:
        return [self.row()]

    def check(self, table: Table, member: Member) -> list[bool]:
        """Which rows are to be stored. Raises InputError for what the reader cannot know."""
        return [True] * len(table)


class SiteForm(ReadingForm):
    """A row for the place's readings, and one for each depth of its profile."""

    basis = forms.ChoiceField(
        label="Content is in",
        required=False,
        choices=zip(
            ("", *(q.name for q in CHLORIDES)), ("", "% of cement", "% of concrete", "kg/m³"), strict=True
        ),
    )

    def __init__(self, data: QueryDict | None, initial: dict[str, Any], photos: bool = False) -> None:
        super().__init__(data, initial)
        typed = zip(data.getlist("depth"), data.getlist("content"), strict=False) if data else ()
        self.samples = [(d.strip(), c.strip()) for d, c in typed if d.strip() or c.strip()]
        self.has_photos = photos

    @property
    def sample_lines(self) -> list[tuple[str, str]]:
        return self.samples + [("", "")] * max(_SHOWN_DEPTHS - len(self.samples), 1)

    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """The profile stands for a single sample, and a grid comes as a file."""
        groups = enumerate(super().groups())
        return [(t, fields, filled or n == 0) for n, (t, fields, filled) in groups if n < 4 or filled]

    def _has_readings(self) -> bool:
        return any(self.cleaned_data.get(name) for name in ("notes", *(q.name for q in MEASUREMENTS)))

    def clean(self) -> None:
        if self.samples and not self.cleaned_data.get("basis"):
            self.add_error("basis", "choose the unit of the chloride contents")
        if len(self.samples) > _MOST_DEPTHS:
            self.add_error(
                None, f"A profile has at most {_MOST_DEPTHS} depths; upload a longer one as a file."
            )
        for depth, content in self.samples:
            if not (depth and content):
                self.add_error(None, f"The chloride sample {depth or content!r} needs a depth and a content.")
        if not (self.samples or self.has_photos or self._has_readings()):
            self.add_error(None, "Enter a reading, a note or a photo.")

    def rows(self) -> list[dict[str, Any]]:
        row = self.row()
        basis, visit = row.pop("basis"), {name: row[name] for name in _VISIT}
        profile = [visit | {DEPTH: _middle(depth), basis: content} for depth, content in self.samples]
        return profile + [row] * (self._has_readings() or not profile)

    def check(self, table: Table, member: Member) -> list[bool]:
        """Two cores under one location would run together as one profile."""
        place = {"date": table.frame["date"][0].date(), "location": table.frame["location"][0]}
        stored = member.inspections.filter(retired_in=None, **place)
        typed, on_file = _samples(table.frame), _samples(bulk.read_frame(stored, _SAMPLE))
        if not (typed <= on_file or on_file <= typed):
            cause = (
                "another profile of this day is on file under this location; give this core its own, "
                "or enter all of that profile's depths to add to it"
            )
            raise InputError([Problem(cause, column="location")])
        # Whoever took it, a depth that is on file is not stored again.
        rows = range(len(table))
        return [
            row >= len(self.samples) or not _samples(table.frame[row : row + 1]) <= on_file for row in rows
        ]

    def show(self, problems: Any) -> None:
        for problem in problems:
            if problem.row and problem.row <= len(self.samples) and problem.column not in (*_VISIT, "member"):
                self.add_error(None, f"Chloride at {self.samples[problem.row - 1][0]} mm: {problem.cause}")
            elif problem.cause not in self.errors.get(problem.column, ()):
                super().show([problem])
