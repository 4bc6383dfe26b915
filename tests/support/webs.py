"""One web with stirrups, for the shear methods."""

from assessment.codes.shear import Web

BEAM = {"width": 400, "height": 660, "depth": 600, "fck": 24, "steel_area": 2026.8, "built_fy": 400}
STIRRUPS = {"stirrup_area": 142.66, "stirrup_spacing": 200, "stirrup_fy": 400}
LOAD = {"shear": 250e3, "moment": 200e6}


def beam(**changes):
    return Web.of(**BEAM | STIRRUPS | LOAD | changes)
