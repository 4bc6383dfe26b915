"""The form for one member's defects and readings, with a whole chloride profile."""

import re
from typing import Any

import pandas as pd
from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from assessment.customary import US
from assessment.formatting import defect_label
from assessment.inputs.defects import DEFECT
from assessment.inputs.inspections import CHLORIDES, GRID_GROUP, INSPECTIONS, MEASUREMENTS, SAMPLE_GROUP
from assessment.inputs.problems import InputError, Problem
from assessment.messages import Voice, message, phrase, render
from assessment.tables import Table
from inventory.db import bulk
from inventory.forms.quantities import NumberField, RowForm, offer_sections
from inventory.models import Member
from inventory.models.base import stored

DEPTH = "chloride_depth_mm"
_SAMPLE = (INSPECTIONS[DEPTH], *CHLORIDES)
_BY_VOLUME, _IN_POUNDS = "chloride_kg_m3", "chloride_lb_yd3"
_SHOWN_DEPTHS, _MOST_DEPTHS = 5, 60
_VISIT = ("date", "location", "inspector")
_APART = (*_VISIT, "defect", "notes")
"""The fields that the page shows outside any group."""
_OF_A_DEFECT = ("face", "defect_depth_mm", "defect_length_mm", "defect_area_m2", "defect_count")
_SLICE = re.compile(r"(\d+(?:[.,]\d\d?)?) *(?:[-–~]|to) *(\d+(?:[.,]\d\d?)?) *([a-z]*)")

_CHOOSE_DEFECT = message("form.choose_defect", "choose the defect whose size or face you gave")
_CHOOSE_UNIT = message("form.choose_chloride_unit", "choose the unit of the chloride contents")
_EMPTY = message("form.empty", "Enter a reading, a note or a photo, or choose what you saw.")
_LONG_PROFILE = message(
    "form.long_profile",
    "A profile has at most {most_depths} depths; upload a longer one as a file.",
    most_depths=_MOST_DEPTHS,
)


def _half_a_sample(given: str) -> str:
    return message(
        "form.half_a_sample", "The chloride sample {given} needs a depth and a content.", given=repr(given)
    )


def _middle(depth: str) -> str | float:
    """Gives the middle of a slice such as 0-10, and any other depth as it is."""
    if not (ends := _SLICE.fullmatch(depth)):
        return depth
    first, last, unit = ends.groups()
    middle = (float(first.replace(",", ".")) + float(last.replace(",", "."))) / 2
    return f"{middle:.4f} {unit}" if unit else middle


def _samples(rows: pd.DataFrame) -> set[tuple[float, str, float]]:
    """Gives each depth, unit and content. A sample with no depth has -1."""
    contents = rows.fillna({DEPTH: -1}).melt(DEPTH, [q.name for q in CHLORIDES]).dropna()
    return set(contents.itertuples(index=False, name=None))


class ReadingForm(RowForm):
    """One row, as it is corrected."""

    def __init__(self, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(INSPECTIONS, data, initial)
        # A one-line input would drop the line breaks of an imported note.
        self.fields["notes"].widget = forms.Textarea({"rows": 2})
        kinds = [(name, self.voice.words(defect_label(name))) for name in DEFECT.choices]
        self.fields["defect"].widget = forms.RadioSelect(choices=[*kinds, ("", _("Did not look"))])

        self._visit: tuple[str, ...] = _VISIT

    def pick_from(self, sections: list[str]) -> None:
        """Asks for the section beside the date. On a member with no further sections it stays a label."""
        if sections:
            offer_sections(self, sections)
            self._visit = (*_VISIT, "section")

    @property
    def visit(self) -> list[forms.BoundField]:
        return [self[name] for name in self._visit]

    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Gives each title, its fields, and whether any is filled in. No column is left off the form."""
        groups: dict[str, list[forms.BoundField]] = {}
        for quantity in sorted(stored(INSPECTIONS.quantities), key=lambda q: not q.group):
            if quantity.name not in (*_APART, *self._visit):
                groups.setdefault(quantity.group or phrase("Other"), []).append(self[quantity.name])
        return [
            (title, fields, any(field.value() not in (None, "") for field in fields))
            for title, fields in groups.items()
        ]

    def rows(self) -> list[dict[str, Any]]:
        """A column that was not sent keeps its value; only a field that was emptied clears one."""
        unsent = {name: value for name, value in self.initial.items() if name not in self.data}
        return [self.row() | unsent]

    def check(self, table: Table, member: Member) -> list[bool]:
        """Tells which rows are to be stored. Raises InputError for what the reader cannot know."""
        return [True] * len(table)


class SiteForm(ReadingForm):
    """A row for the place's readings, and one for each depth of its profile."""

    basis = forms.ChoiceField(
        label=_("Content is in"),
        required=False,
        choices={
            "": "",
            "chloride_pct_cement": _("% of cement"),
            "chloride_pct_concrete": _("% of concrete"),
            _BY_VOLUME: "kg/m³",
            _IN_POUNDS: "lb/yd³",
        },
    )

    def __init__(self, data: QueryDict | None, initial: dict[str, Any], photos: bool = False) -> None:
        super().__init__(data, initial)
        typed = zip(data.getlist("depth"), data.getlist("content"), strict=False) if data else ()
        self.samples = [(d.strip(), c.strip()) for d, c in typed if d.strip() or c.strip()]
        self.has_photos = photos

    @property
    def depth_unit(self) -> str:
        return self.voice.unit(INSPECTIONS[DEPTH].unit, DEPTH)

    def _sample(self, depth: str, basis: str, content: str) -> dict[str, Any]:
        depths = NumberField(INSPECTIONS[DEPTH], self.voice)
        middle = _middle(depths.with_unit(depth))
        sample = {DEPTH: depths.to_read(middle) if isinstance(middle, str) else middle}
        if basis == _IN_POUNDS:
            return sample | {
                _BY_VOLUME: NumberField(INSPECTIONS[_BY_VOLUME], Voice(units=US)).to_read(content)
            }
        return sample | {basis: content}

    @property
    def sample_lines(self) -> list[tuple[str, str]]:
        return self.samples + [("", "")] * max(_SHOWN_DEPTHS - len(self.samples), 1)

    def groups(self) -> list[tuple[str, list[forms.BoundField], bool]]:
        """Leaves out the single sample, which the profile replaces, and the grid, which comes as a file."""
        return [
            (title, fields, filled)
            for title, fields, filled in super().groups()
            if filled or title not in (SAMPLE_GROUP, GRID_GROUP)
        ]

    def _has_readings(self) -> bool:
        names = ("defect", "notes", *(q.name for q in MEASUREMENTS))
        return any(self.cleaned_data.get(name) for name in names)

    def clean(self) -> None:
        described = any(self.cleaned_data.get(name) for name in _OF_A_DEFECT)
        if described and self.cleaned_data.get("defect") in ("", "none"):
            self.add_error("defect", _CHOOSE_DEFECT)
        if self.samples and not self.cleaned_data.get("basis"):
            self.add_error("basis", _CHOOSE_UNIT)
        if len(self.samples) > _MOST_DEPTHS:
            self.add_error(None, _LONG_PROFILE)
        for depth, content in self.samples:
            if not (depth and content):
                self.add_error(None, _half_a_sample(depth or content))
        if not (self.samples or self.has_photos or self._has_readings()):
            self.add_error(None, _EMPTY)

    def rows(self) -> list[dict[str, Any]]:
        row = self.row()
        basis, visit = row.pop("basis"), {name: row[name] for name in (*_VISIT, "section")}
        profile = [visit | self._sample(depth, basis, content) for depth, content in self.samples]
        return profile + [row] * (self._has_readings() or not profile)

    def check(self, table: Table, member: Member) -> list[bool]:
        """Refuses a second core under one location, since the two would run together as one profile."""
        place = {"date": table.frame["date"][0].date(), "location": table.frame["location"][0]}
        stored = member.inspections.filter(retired_in=None, **place)
        typed, on_file = _samples(table.frame), _samples(bulk.read_frame(stored, _SAMPLE))
        if not (typed <= on_file or on_file <= typed):
            cause = message(
                "form.profile_on_file",
                "another profile of this day is on file under this location; give this core its own, "
                "or enter all of that profile's depths to add to it",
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
                depth = self.samples[problem.row - 1][0]
                depth = f"{depth} {self.depth_unit}" if depth[-1].isdigit() else depth
                said = message(
                    "form.chloride_at", "Chloride at {depth}: {cause}", depth=depth, cause=problem.cause
                )
                self.add_error(None, said)
            elif render(problem.cause, self.voice) not in self.errors.get(problem.column, ()):
                super().show([problem])
