"""The validation studies. Each module's `study(context)` writes its part of the validation page."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("study",),
    listed=(
        "anchored_beams",
        "bar_capacity",
        "bond",
        "bond_sound",
        "chloride",
        "corroded_beams",
        "crack_width",
        "forecast",
        "live_load",
        "moment_curvature",
        "restraint",
        "shear",
        "softening",
        "softening_fit",
    ),
)
