"""Whether a column that is not understood may be left out. In the inventory, its loss could pass a member."""

import re
from collections.abc import Collection

from assessment.inputs.inspections import INSPECTIONS, MEASUREMENTS
from assessment.inputs.quantity import Layout
from assessment.tables.electrodes import without_electrode
from assessment.tables.headers import CHLORIDE, NOT_MEASURED, near_miss, units_in
from assessment.tables.units import unit_factor

READINGS = {quantity.name for quantity in MEASUREMENTS}
_TELLING = {
    "mass_loss_pct": r"loss|corro|부식|손실|감소",
    "crack_width_mm": r"crack.*(width|opening)|width.*crack|균열.*폭|\bcw\b",
    "cover_mm": r"cover|피복",
    "pit_depth_mm": r"\bpit",
    "residual_diameter_mm": r"(residual|remaining|measured).*dia|잔[존여].*경",
    "carbonation_mm": r"carbonat|탄산화|중성화",
    "core_strength_mpa": r"core|코어",
    "half_cell_mv": "",
    "corrosion_current_ua_cm2": "",
    "resistivity_kohm_cm": "",
    "design_moment_knm": "",
    "service_axial_kn": r"axial|축력",
    "design_axial_kn": r"axial|축력",
}
"""Words that, with a unit of its kind, suggest a quantity. Some units are enough by themselves."""


def why_ignored(header: str, unit: str, layout: Layout, fed: Collection[str]) -> tuple[str, bool]:
    """The message, and whether it refuses the file. A model's cases may carry any other column."""
    inventory = "structure" in layout.names
    units = units_in(without_electrode(f"{header} ({unit})" if unit else header))
    near = near_miss(header, layout)
    name = near.name if near and (near.numeric or near.name not in fed) else ""
    if name := name or (_suggested(header, units, layout, fed) if inventory else ""):
        advice = f'give --column "{header}={name}" to read it, or --column "{header}="'
        return f"not a known header, but close to {name}; {advice}", inventory
    advice = f'give --column "{header}=QUANTITY" to read it'
    if layout.name == INSPECTIONS.name:
        choice = f'{advice}, or --column "{header}=" to ignore it'
        if CHLORIDE.search(header) and units:
            return f"a chloride content, but its depth or basis is not understood; {choice}", True
        if not {*READINGS, "defect"} & set(fed):
            return f"not a known header, and no other column holds a reading; {choice}", True
    if units:
        return f"ignored, though it looks like a measurement; {advice}", False
    return "ignored: not a known header", False


def _suggested(header: str, units: list[str], layout: Layout, fed: Collection[str]) -> str:
    """A second column of one reading holds more readings. A second moment in a schedule is another one."""
    words = header.casefold().replace("_", " ")
    if layout.name == INSPECTIONS.name:
        wanted = set() if NOT_MEASURED.search(words) else READINGS
    else:
        wanted = set(layout.names) - set(fed)
    for name, pattern in _TELLING.items():
        fits = name in wanted and units and unit_factor(units[-1], layout[name].unit)
        if fits and re.search(pattern, words, re.DOTALL):
            return name
    return ""
