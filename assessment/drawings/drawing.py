"""One description, with its blanks settled and each assumption noted. Lengths are in mm."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from assessment.inputs.bar_groups import LEAST_LAYER_GAP_MM
from assessment.inputs.bars import parse_bar, parse_groups
from assessment.inputs.descriptions import BEAMS, BRIDGES, DESCRIPTIONS
from assessment.inputs.problems import cause_of
from assessment.loads.combinations import UNIT_WEIGHTS
from assessment.loads.materials import assumed_strengths
from assessment.loads.parsing import parse_spans
from assessment.messages import Figure, Term, message

T = TypeVar("T")
STRIP_MM = 1000.0
_COUNTRIES = {"us": "US", "kds": "KR"}
_FLOOR_METHODS = ("floor", "eurocode-floor")
_LEAST_SPAN_DEPTHS = 3


class DescriptionError(ValueError):
    """A description cannot be built or rated, because of one of its columns."""

    def __init__(self, column: str, cause: str) -> None:
        super().__init__(cause)
        self.column = column


def placed(column: str, work: Callable[[], T]) -> T:
    """Does some work, and blames any refusal on a column."""
    try:
        return work()
    except ValueError as error:
        raise DescriptionError(column, cause_of(error)) from None


class Bars(NamedTuple):
    """The bars of one face."""

    size: str
    number: float
    layers: float
    depth: float
    stopping: float
    """How many of them are cut off."""
    stop: float
    """From a support to the place where they are."""


class Drawing:
    """Raises DescriptionError for what the checks of a single row cannot see."""

    def __init__(self, row: Mapping[str, Any]) -> None:
        self.row = row
        self.assumptions: list[str] = []
        self.assumed: set[str] = set()
        """The members' columns that hold an assumption."""
        self.is_bridge, self.has_webs = row["deck"] in BRIDGES, row["deck"] in BEAMS
        self.family = {"aashto": "us", "aci": "us", "kds": "kds"}.get(
            row["code"].partition("-")[0], "eurocode"
        )
        self.spans = self._spans()
        self.girders = int(self.value("girder_count", 1)) if self.has_webs else 1
        self.continuous = self._continuity()
        self.method = self._method()
        self.fck, self.fy = self._strengths()
        self.cautions = tuple(self.assumptions)
        """The assumptions of continuity and strength, which go with every factor."""
        self.bottom = self._bars("")
        self.top = self._bars("pier_") if self.continuous else None
        self._note_blanks()

    def given(self, name: str) -> bool:
        value = self.row[name]
        return bool(value) if isinstance(value, str) else not math.isnan(value)

    def value(self, name: str, otherwise: Any = None) -> Any:
        if self.given(name):
            return self.row[name]
        return DESCRIPTIONS[name].default if otherwise is None else otherwise

    def name_of(self, span: int, girder: int) -> str:
        return "-".join(filter(None, (self.row["part"], f"S{span + 1}", f"G{girder + 1}")))

    def is_exterior(self, girder: int) -> bool:
        return self.row["deck"] == "t-beam" and girder in (0, self.girders - 1)

    @property
    def kerb_offset(self) -> float:
        between_girders = (self.girders - 1) * self.row["girder_spacing_mm"]
        return self.value("kerb_offset_mm", (1000 * self.row["roadway_width_m"] - between_girders) / 2)

    @property
    def unit_weight(self) -> float:
        """In N/mm³."""
        return self.value("unit_weight_kn_m3", 1e6 * UNIT_WEIGHTS[self.family]) / 1e6

    def tributary_width(self, exterior: bool) -> float:
        if not self.has_webs:
            return STRIP_MM
        half = self.row["girder_spacing_mm"] / 2
        overhang = self.value("overhang_mm", max(half, self.kerb_offset)) if exterior else half
        return half + max(overhang, self.row["width_mm"] / 2)

    def dead_load(self, exterior: bool) -> float:
        """The weight of the structure and of what is added to it, in N/mm."""
        height, slab = self.row["height_mm"], self.row["slab_thickness_mm"]
        area = STRIP_MM * height
        if self.has_webs:
            area = self.tributary_width(exterior) * slab + self.row["width_mm"] * (height - slab)
        return self.unit_weight * area + self.value("added_dead_kn_m", 0.0)

    def flange_width(self, span: int, exterior: bool) -> float:
        """AASHTO LRFD takes the tributary width. The other codes limit it by the span and by the slab."""
        whole, web, length = self.tributary_width(exterior), self.row["width_mm"], self.spans[span]
        if self.method == "lrfr":
            return whole
        if self.family == "eurocode":
            between_zeros = length * (0.7 if self.continuous else 1)
            outstands = 2 * min(0.1 * (whole - web) + 0.1 * between_zeros, 0.2 * between_zeros)
            return min(whole, web + outstands)
        slabs = 12 if self.is_bridge else 16
        return max(min(whole, length / 4, web + slabs * self.row["slab_thickness_mm"]), web)

    def _spans(self) -> tuple[float, ...]:
        spans = placed("spans_m", lambda: parse_spans(self.row["spans_m"], "m"))
        if min(spans) < _LEAST_SPAN_DEPTHS * self.row["height_mm"]:
            cause = message(
                "description.deep_beam",
                "a span of {span} is under three times the height, and a deep beam cannot be rated",
                span=Figure(min(spans) / 1000, "m"),
            )
            raise DescriptionError("spans_m", cause)
        return spans

    def _continuity(self) -> bool:
        if len(self.spans) == 1:
            return False
        if self.given("continuous"):
            return self.row["continuous"] == "yes"
        if not self.given("pier_bar"):
            self.assumptions.append(
                message("assumed.simple_spans", "Each span is taken as simply supported.")
            )
        return self.given("pier_bar")

    def _method(self) -> str:
        if self.is_bridge:
            usual = {"us": "lfr" if self.row["code"] == "aci" else "lrfr", "kds": "korean"}
            in_limit_states = self.row["design_vehicle"] == "KL-510"
            method = "kl-510" if in_limit_states else usual.get(self.family, "eurocode-bridge")
        else:
            method = "eurocode-floor" if self.family == "eurocode" else "floor"
        method = self.value("rated_by", method)
        if (method in _FLOOR_METHODS) == self.is_bridge:
            cause = message(
                "description.wrong_method",
                "a {deck} cannot be rated by {method}",
                deck=self.row["deck"],
                method=method,
            )
            raise DescriptionError("rated_by", cause)
        return method

    def _strengths(self) -> tuple[float, float]:
        blank = [name for name in ("fck_mpa", "fy_mpa") if not self.given(name)]
        if not blank:
            return self.row["fck_mpa"], self.row["fy_mpa"]
        if not (country := self.value("country", _COUNTRIES.get(self.family, ""))):
            cause = message(
                "description.no_strength", "give this strength, or a country whose usual one to assume"
            )
            raise DescriptionError(blank[0], cause)
        usual = assumed_strengths(country, self.row["year_built"], building=not self.is_bridge)
        strengths = {"fck_mpa": round(usual.fck, 1), "fy_mpa": round(usual.fy, 1)}
        self.assumed.update(blank)
        self.assumptions += [
            message(
                "assumed.strength",
                "{strength} is assumed to be {value}, the least that was usual in {country} at the time "
                "(recalled from {source}).",
                strength=Term(DESCRIPTIONS[name].label),
                value=Figure(strengths[name], "MPa"),
                country=country,
                source=Term(usual.clause.source),
            )
            for name in blank
        ]
        return self.value("fck_mpa", strengths["fck_mpa"]), self.value("fy_mpa", strengths["fy_mpa"])

    def _bars(self, face: str) -> Bars:
        """`face` starts the names of its columns."""
        size, count = self.row[f"{face}bar"], self.row[f"{face}bar_count"]
        layers, stopping = self.value(f"{face}bar_layers"), self.value(f"{face}cutoff_bar_count", 0.0)
        if not size:
            cause = message("description.no_top_bars", "continuous spans need their top bars over the piers")
            raise DescriptionError("pier_bar", cause)
        if parse_groups(size):
            if stopping:
                cause = message(
                    "description.cut_groups", "only bars of one size, given with a count, can be cut off"
                )
                raise DescriptionError(f"{face}cutoff_bar_count", cause)
            return Bars(
                size, count, self.row[f"{face}bar_layers"], self.row[f"{face}effective_depth_mm"], 0.0, 0.0
            )
        if math.isnan(count) and not (face or self.has_webs):
            count = layers * STRIP_MM / self.row["bar_spacing_mm"]
        if math.isnan(count):
            raise DescriptionError(
                f"{face}bar_count", message("description.no_count", "give the number of bars")
            )
        if stopping >= count:
            cause = message("description.all_cut", "at least one of the bars must run on")
            raise DescriptionError(f"{face}cutoff_bar_count", cause)
        stop = 1000 * self.value(f"{face}cutoff_m", 0.0)
        if not face and stop >= min(self.spans) / 2:
            cause = message(
                "description.cut_past_midspan", "these bars would stop before the middle of a span"
            )
            raise DescriptionError("cutoff_m", cause)
        return Bars(
            size, count, layers, self._depth(f"{face}effective_depth_mm", size, layers), stopping, stop
        )

    def _depth(self, column: str, size: str, layers: float) -> float:
        """It stays blank for one layer, so that it follows a measured cover."""
        if self.given(column) or layers == 1:
            return self.row[column]
        diameter = parse_bar(size).diameter
        inset = (layers - 1) / 2 * (diameter + max(diameter, LEAST_LAYER_GAP_MM))
        depth = float(np.floor(self.row["height_mm"] - self.row["cover_mm"] - diameter / 2 - inset))
        self.assumed.add("effective_depth_mm")
        self.assumptions.append(
            message(
                "assumed.depth",
                "{depth} is taken as {value}, with equal layers that lie a bar or {gap} apart.",
                gap=Figure(LEAST_LAYER_GAP_MM, "mm"),
                depth=Term(DESCRIPTIONS[column].label),
                value=Figure(depth, "mm", 1),
            )
        )
        return depth

    def _note_blanks(self) -> None:
        blanks = {
            message("assumed.full_length", "All the bottom bars are taken to run to the supports."): (
                not self.bottom.stopping
            ),
            message("assumed.top_full_length", "All the top bars are taken to run the whole length."): (
                self.top and not self.top.stopping
            ),
            message(
                "assumed.no_stirrups", "No stirrups are given, so the concrete alone carries the shear."
            ): (self.has_webs and not self.given("stirrup_bar")),
            message("assumed.no_added_dead", "No weight of barriers, finishes or partitions is included."): (
                not self.given("added_dead_kn_m")
            ),
            message("assumed.no_surfacing", "No weight of surfacing is included."): (
                self.is_bridge and not self.given("surfacing_kn_m")
            ),
            message(
                "assumed.overhang",
                "The deck is taken to overhang by half the girder spacing, or to the kerb.",
            ): self.is_exterior(0) and not self.given("overhang_mm"),
            message(
                "assumed.unit_weight",
                "Reinforced concrete is taken to weigh {weight}.",
                weight=Figure(1e6 * self.unit_weight, "kN/m³", 1),
            ): not self.given("unit_weight_kn_m3"),
        }
        self.assumptions += [said for said, holds in blanks.items() if holds]
