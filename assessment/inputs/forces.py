"""The forces of an analysis program: a row for each member, station and combination."""

from assessment.inputs.common import MEMBER, STRUCTURE
from assessment.inputs.quantity import Layout, Quantity, number, text


def _force(name: str, label: str, unit: str, help: str, *aliases: str) -> Quantity:
    return number(name, label, unit, -1e6, 1e6, help, aliases=aliases)


FORCES = Layout(
    "forces",
    (
        STRUCTURE.but(required=False, help="Blank: the one structure that has these members."),
        MEMBER.but(
            aliases=(
                "member id", "label", "beam", "column", "brace", "frame", "unique frame", "elem",
                "부재", "요소",
            )
        ),
        text("storey", "Storey", 100, "With the label, it may form the id.", aliases=("story", "층")),
        text("unique_name", "Unique name", 100, "The id, where the schedule does not use the label."),
        text(
            "combination",
            "Combination",
            200,
            aliases=(
                "output case", "load case/combo", "load combination", "load combos", "combo", "load",
                "하중", "하중조합",
            ),
        ),
        text("load_case", "Load case", 200, "Stands for a blank combination."),
        text("step_type", "Step type", 100, "`Max` and `Min` mark the two sides of an envelope."),
        number("station_mm", "Station", "mm", 0, 1e6, "From the member's start.", aliases=("loc",)),
        _force("axial_kn", "Axial force", "kN", "With the program's own sign.", "p", "축력"),
        _force("shear_kn", "Shear", "kN", "In the plane of the main moment.", "v2", "shear-z", "전단-z"),
        _force("moment_knm", "Moment", "kN·m", "Sagging is positive.", "m3", "moment-y", "모멘트-y"),
        _force("minor_shear_kn", "Minor shear", "kN", "Across that plane.", "v3", "shear-y", "전단-y"),
        _force("minor_moment_knm", "Minor moment", "kN·m", "Across it too.", "m2", "moment-z", "모멘트-z"),
        _force("torsion_knm", "Torsion", "kN·m", "It is not checked.", "t", "비틀림"),
    ),
)  # fmt: skip
