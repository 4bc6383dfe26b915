"""The units that load codes are written in, and types for values that may be one number or an array."""

from typing import Annotated

from assessment.units import Array

METRE = 1000.0
INCH = 25.4
FOOT = 304.8
KILONEWTON = 1000.0
KIP = 4448.2216152605
TONNE = 9806.65
US_TON = 2 * KIP
KSI = KIP / INCH**2
KILOPASCAL = 0.001
PSF = KIP / 1000 / FOOT**2

Factor = Annotated[Array | float, ""]
Length = Annotated[Array | float, "mm"]
Inertia = Annotated[Array | float, "mm⁴"]
Degrees = Annotated[Array | float, "°"]
Weight = Annotated[Array | float, "N"]
Effect = Annotated[Array | float, ""]
"""A moment or a force. The effects in one formula share a unit, and are positive in the sense checked."""
