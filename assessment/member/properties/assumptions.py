"""What a schedule half said, and what the checks leave out."""

import numpy as np

from assessment.inputs.bar_groups import LEAST_LAYER_GAP_MM, bar_groups
from assessment.member.properties.geometry import has_flange, has_stirrups
from assessment.member.properties.members import Columns, Members
from assessment.messages import Column, Figure, Notes, message


def assumptions(columns: Columns, m: Members) -> Notes:
    stirrups = (columns["stirrup_bar"] != "") | ~np.isnan(columns["stirrup_spacing_mm"])
    flange = ~np.isnan(columns["flange_width_mm"]) | ~np.isnan(columns["flange_thickness_mm"])
    layered = bar_groups(columns["bar"]).layers > 1
    never = np.zeros(len(m), bool)
    return {
        message("cover-inherited", "The cover is taken to be that of the member's own row."): columns.get(
            "cover_inherited", never
        ),
        message(
            "stirrups-left-out",
            "The section gives its own bars and no stirrups, so it is checked with none.",
        ): columns.get("stirrups_left_out", never),
        message(
            "bars-from-other-face",
            "The section bends the other way, and is taken to have the member's bars at that face too.",
        ): columns.get("bars_from_other_face", never),
        message(
            "stirrups-half-given",
            "Stirrups earn no credit without both {bar} and {spacing}.",
            bar=Column("stirrup_bar"),
            spacing=Column("stirrup_spacing_mm"),
        ): stirrups & ~has_stirrups(columns),
        message(
            "flange-half-given", "The flange is ignored without both its width and its thickness."
        ): flange & ~has_flange(columns),
        message(
            "flange-in-tension", "The flange earns no credit, since top bars put it in tension."
        ): has_flange(columns) & (m.flange_thickness == 0),
        message(
            "equal-layers",
            "The layers are taken to hold equal numbers of bars: give {spacing} if they do not.",
            spacing=Column("bar_spacing_mm"),
        ): (columns["bar_layers"] > 1) & np.isnan(columns["bar_spacing_mm"]) & ~layered,
        message(
            "layer-gap",
            "Layers are taken to be {gap}, or a bar, apart.",
            gap=Figure(LEAST_LAYER_GAP_MM, "mm"),
        ): layered,
        message(
            "mixed-bars",
            "A reading is taken to be of the largest bars, and the others have the same penetration.",
        ): m.bars.mixed,
        message("light-spiral", "The spiral is too light or too open to earn more than hoops do."): (
            columns["spiral"] == "yes"
        )
        & ~m.stirrups.spiral,
        message(
            "actions-in-parts",
            "A blank design action is the sum of the dead and live effects, each with its load factor.",
        ): ~np.isnan(columns["live_moment_knm"]) | ~np.isnan(columns["live_shear_kn"]),
        message("weak-core", "A core lowers the concrete strength."): m.fck < m.specified_fck,
        message(
            "lightweight-modulus", "The modulus of lightweight concrete is taken as that of normal concrete."
        ): m.concrete != "normal",
        message(
            "column-limits",
            "Column: calculated crack width, slenderness and biaxial bending are not checked.",
        ): m.column,
        message(
            "column-in-tension", "A column in tension is unusual: compression is entered as a negative force."
        ): m.column & ((m.design_axial > 0) | (m.service_axial > 0)),
    }
