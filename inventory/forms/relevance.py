"""Which fields of a form apply to a member, and which of them its checks need."""

from collections.abc import Mapping

from assessment.inputs.members import ACTIONS, ANCHORAGE, MATERIALS, REINFORCEMENT, SECTION

Circumstance = Mapping[str, tuple[str, ...]]
"""It holds when each of these columns has one of its listed values. A blank is ""."""

NEEDED = (
    "kind", "width_mm", "height_mm", "cover_mm", "bar", "bar_count", "fck_mpa", "fy_mpa", "anchorage_mm",
    "code", "exposure",
)  # fmt: skip
"""A member is incomplete while one of these applies and is blank."""

_CIRCLE = ({"shape": ("circle",)},)
_NO_CIRCLE = ({"shape": ("rectangle",)}, {"shape": ("",), "kind": ("beam", "slab", "wall", "tie")})
_NO_HOOK = ({"anchorage_type": ("", "straight", "lap")},)
_NO_LAP = (
    {"anchorage_type": ("straight", "hook")},
    {"anchorage_type": ("",), "section_role": ("", "span", "support")},
)
_EUROCODES, _AMERICAN = ("ec2", "ec2-2023"), ("aci", "aashto", "aashto-2024")
_IDLE: dict[str, tuple[Circumstance, ...]] = {
    **dict.fromkeys(("width_mm", "height_mm", "flange_width_mm", "flange_thickness_mm"), _CIRCLE),
    **dict.fromkeys(("bar_layers", "compression_bar_count"), _CIRCLE),
    "side_bar_count": (*_CIRCLE, {"kind": ("tie",)}),
    **dict.fromkeys(("diameter_mm", "spiral"), _NO_CIRCLE),
    **dict.fromkeys(("hook_side_cover_mm", "hook_confined"), _NO_HOOK),
    "lap_class": (*_NO_LAP, {"code": _EUROCODES}),
    "lapped_pct": (*_NO_LAP, {"code": (*_AMERICAN, "kds")}),
    "cement_class": ({"restraint": ("", "none")},),
    "aci_224r": ({"code": (*_EUROCODES, "kds")},),
}
_STRUCTURAL = {q.name for q in (*SECTION, *REINFORCEMENT, *MATERIALS, *ANCHORAGE, *ACTIONS)} - {"kind"}


def idle_when(name: str) -> tuple[Circumstance, ...]:
    """Lists the circumstances in which the engine ignores a column, or refuses a value in it.

    A form may hide the field then, since no hidden value can change a verdict.
    """
    unchecked = ({"kind": ("ancillary",)},) if name in _STRUCTURAL else ()
    return (*_IDLE.get(name, ()), *unchecked)


def is_idle(name: str, values: Mapping[str, str]) -> bool:
    return any(
        all(values.get(column, "") in listed for column, listed in circumstance.items())
        for circumstance in idle_when(name)
    )
