"""The models of `holdfast calc` and the API. Each module lists its own in `MODELS`."""

from assessment.discovery import Registry

REGISTRY = Registry(
    __name__,
    hooks=("MODELS",),
    listed=(
        "bar_capacity",
        "bond",
        "cores",
        "crack_width",
        "cylinder",
        "flexure",
        "ingress",
        "live_load",
        "member_codes",
        "moment_curvature",
        "prisms",
        "restraint",
        "shear",
        "softening",
        "softening_fit",
    ),
)
