"""The in-situ strength from the cores of a description's members, which an engineer can adopt."""

import math
from typing import NamedTuple

from assessment.inputs.descriptions import DESCRIPTIONS
from assessment.inputs.problems import cause_of
from assessment.rating.cores import InSituStrength, in_situ_strength
from assessment.tables import check_frame
from inventory.models import Inspection
from inventory.models.ratings import Description
from inventory.records.changes import Edit
from inventory.records.descriptions import row_of, save_descriptions


class Cores(NamedTuple):
    found: InSituStrength | None
    refusal: str = ""

    @property
    def strength(self) -> float | None:
        """Gives the in-situ strength in MPa, rounded down to a tenth."""
        return self.found and math.floor(10 * self.found.strength) / 10


def cores_of(description: Description) -> Cores | None:
    """Gives None if there is no core."""
    cores = Inspection.objects.filter(
        member__structure=description.structure_id,
        member__key__in=list(description.generation.rows),
        member__retired=False,
        retired_in=None,
        core_strength_mpa__isnull=False,
    )
    if not (strengths := list(cores.values_list("core_strength_mpa", flat=True))):
        return None
    try:
        return Cores(in_situ_strength(strengths, "en-13791" if description.code.startswith("ec2") else "aci"))
    except ValueError as error:
        return Cores(None, cause_of(error))


def adopt_strength(edit: Edit, description: Description, strength: float) -> None:
    row = row_of(description) | {"fck_mpa": strength, "strength_from_cores": "yes"}
    save_descriptions(edit, check_frame([row], DESCRIPTIONS))
