"""The demo's structures, and the families of members that each is built from."""

from typing import Any, NamedTuple


class Family(NamedTuple):
    mark: str
    bays: int
    per_bay: int
    attack: float
    """Its corrosion rate over the mean of its exposure class."""
    drawing: dict[str, Any]


def _section(
    kind: str, width: int, height: int, cover: int, bar: str, count: float, **more: Any
) -> dict[str, Any]:
    sizes = {"width_mm": width, "height_mm": height, "cover_mm": cover}
    return {"kind": kind, **sizes, "bar": bar, "bar_count": count, **more}


def _actions(anchorage: int, service: float | None, design: float | None = None) -> dict[str, Any]:
    return {"anchorage_mm": anchorage, "service_moment_knm": service, "design_moment_knm": design}


def _links(bar: str, spacing: int) -> dict[str, Any]:
    return {"stirrup_bar": bar, "stirrup_spacing_mm": spacing, "stirrup_legs": 2}


def _structure(
    key: str, name: str, kind: str, code: str, exposure: str, year: int, north: float, east: float
) -> dict[str, Any]:
    return {
        "structure": key, "name": f"{name} (synthetic)", "kind": kind, "code": code, "exposure": exposure,
        "year_built": year, "latitude": north, "longitude": east, "notes": "Synthetic demo data.",
    }  # fmt: skip


_FLANGE = {"flange_width_mm": 1800, "flange_thickness_mm": 200}

PORTFOLIO = (
    (
        _structure("BR-01", "Estuary Viaduct", "bridge", "kds", "XS1", 1987, 35.10, 128.94),
        {"fck_mpa": 30, "fy_mpa": 400},
        (
            Family("G", 10, 5, 0.45, _section(
                "beam", 500, 1200, 60, "D29", 4, **_FLANGE, **_links("D13", 200), **_actions(1900, 410, 720),
            )),
            Family("DK", 10, 2, 0.2, _section("slab", 1000, 250, 45, "D16", 8, **_actions(900, 38, 72))),
            Family("P", 9, 2, 0.3, _section(
                "column", 1200, 1200, 80, "D32", 6, exposure="XS3", anchorage_type="lap",
                compression_bar_count=6, design_axial_kn=-6500, **_links("D16", 150),
                **_actions(2300, None, 2400),
            )),
        ),
    ),
    (
        _structure("BR-02", "한내교 Stream Bridge", "bridge", "kds", "XD1", 1996, 36.35, 127.38),
        {"fck_mpa": 27, "fy_mpa": 400},
        (
            Family("G", 4, 6, 1.0, _section(
                "beam", 450, 1000, 50, "D25", 4, **_FLANGE, **_links("D13", 200), **_actions(1500, 270, 470),
            )),
            Family("DK", 4, 3, 1.3, _section("slab", 1000, 240, 40, "D16", 8, **_actions(850, 37, 70))),
            Family("AB", 2, 3, 0.6, _section(
                "wall", 1000, 600, 70, "D22", 7, exposure="XC4", restraint="axial", cement_class="normal",
                **_actions(1200, 150),
            )),
        ),
    ),
    (
        _structure("BR-03", "Pass Road Overbridge", "bridge", "aashto", "XD3", 1979, 37.68, 128.72),
        {"fck_mpa": 28, "fy_mpa": 420},
        (
            Family("G", 5, 6, 0.25, _section(
                "beam", 500, 1100, 55, "#8", 5, **_links("#4", 200), **_actions(1500, 270, 620),
            )),
            Family("CB", 4, 2, 0.45, _section(
                "beam", 900, 1200, 60, "#9", 8, top_bar="yes", anchorage_type="hook", **_actions(1100, 560),
            )),
        ),
    ),
    (
        _structure("BL-01", "Harbour Car Park", "building", "ec2", "XD1", 1991, 37.46, 126.62),
        {"fck_mpa": 30, "fy_mpa": 500},
        (
            Family("B", 5, 10, 1.6, _section(
                "beam", 400, 700, 40, "20", 5, **_links("10", 200), **_actions(1250, 175, 305),
            )),
            Family("S", 5, 6, 1.2, _section("slab", 1000, 220, 30, "12", 8, **_actions(700, 30, 54))),
            Family("C", 5, 4, 1.0, _section(
                "column", 500, 500, 40, "25", 3, anchorage_type="lap", compression_bar_count=3,
                design_axial_kn=-1900, **_actions(1900, None, 180),
            )),
        ),
    ),
    (
        _structure("BL-02", "Market Hall", "building", "aci", "XC3", 1974, 35.16, 126.85),
        {"fck_mpa": 24, "fy_mpa": 420},
        (
            Family("B", 6, 6, 1.0, _section(
                "beam", 400, 750, 40, "#7", 4, **_links("#3", 250), **_actions(1100, 160, 300),
            )),
            Family("T", 6, 1, 1.0, _section(
                "tie", 350, 350, 40, "#8", 8, service_axial_kn=600, design_axial_kn=1050,
                **_actions(1700, None),
            )),
        ),
    ),
    (
        _structure("BL-03", "Depot Offices", "building", "ec2-2023", "XC1", 2012, 35.87, 128.60),
        {"fck_mpa": 35, "fy_mpa": 500},
        (
            Family("B", 3, 8, 1.0, _section("beam", 350, 600, 35, "20", 4, **_actions(1100, 120, 210))),
        ),
    ),
)  # fmt: skip
