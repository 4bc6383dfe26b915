"""Shear resistance by each design code, on arrays of plain values."""

from collections.abc import Callable

from assessment.codes.shear import aashto, aci, ec2, ec2_2023, kds
from assessment.codes.shear.resistance import Resistance
from assessment.codes.shear.web import Web

SHEAR_METHODS: dict[str, Callable[[Web], Resistance]] = {
    "kds": kds.resistance,
    "ec2": ec2.resistance,
    "ec2-2023": ec2_2023.resistance,
    "aci": aci.resistance,
    "aashto": aashto.resistance,
    "aashto-2024": aashto.resistance,
}
