"""A pytest plugin that declares one more reading before anything has used the inspections' layout."""

from dataclasses import replace

from assessment.inputs import inspections
from assessment.inputs.quantity import number

PULL_OFF = number(
    "pull_off_mpa", "Pull-off strength", "MPa", 0, 20, group="Coatings", worse="low", header_hint="adhesion"
)
inspections.MEASUREMENTS = (*inspections.MEASUREMENTS, PULL_OFF)
inspections.INSPECTIONS = replace(
    inspections.INSPECTIONS, quantities=(*inspections.INSPECTIONS.quantities, PULL_OFF)
)
