"""A column's design resistance to moment and axial force together."""

from dataclasses import replace

import numpy as np

from assessment.arrays import repeated
from assessment.charts.plot import Axis, Line, Plot, plot
from assessment.codes.base import Code, all_codes
from assessment.inputs.labels import LABELS
from assessment.member.checks.anchorage import check_anchorage
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Members
from assessment.member.properties.remaining import steel_left
from assessment.member.properties.resistance import Resistance, resistance_of
from assessment.messages import Voice, message, phrase
from assessment.units import Array, Newtons

_POINTS = 49


def interaction_curve(m: Members, code: Code, mass_loss: float) -> tuple[Array, Array]:
    """Gives one column's moments in kN·m and compressions in kN, from pure tension to pure compression."""
    required = check_anchorage(m, code, m.bond_model[0], np.array([mass_loss])).required

    def under(axial: Newtons) -> Resistance:
        count = len(axial)
        copies, losses = repeated(m, count), np.full(count, mass_loss)
        moment = np.nan_to_num(copies.design_moment)
        copies = replace(copies, design_axial=axial, design_moment=moment, loaded=np.ones(count, bool))
        return resistance_of(copies, code, losses, steel_left(copies, losses), np.repeat(required, count))

    pulled, pushed = under(np.array([1.0, -1.0])).axial
    axial = np.linspace(pulled, -pushed, _POINTS) * (1 - 1e-9)
    # The code's cap on compression closes the curve with a flat top.
    return np.append(under(axial).moment, 0) / 1e6, -np.append(axial, axial[-1]) / 1e3


def interaction_diagram(condition: Condition, voice: Voice = LABELS) -> Plot | None:
    m, code = condition.members, all_codes().get(condition.members.code[0])
    described = np.isfinite(m.steel_area + m.depth + m.width + m.fck + m.fy)[0]
    if not (code and m.column[0] and described) or m.prestressed[0]:
        return None
    lines = [Line(phrase("Sound"), "sound", *interaction_curve((m.drawn or m).undamaged(), code, 0))]
    label = phrase("Today") if condition.corrosion.known[0] else phrase("Today, if the bars are sound")
    lines.append(Line(label, "main", *interaction_curve(m, code, condition.corrosion.mass_loss[0])))
    if m.loaded[0]:
        lines.append(Line(phrase("Demand"), "here", code.design_moment(m) / 1e6, -m.design_axial / 1e3))
    return plot(
        phrase("Moment and axial force"),
        message("interaction", "The column resists any pair of design actions inside today's curve."),
        (Axis(phrase("Moment"), "kN·m"), Axis(phrase("Compression"), "kN")),
        lines,
        voice=voice,
    )
