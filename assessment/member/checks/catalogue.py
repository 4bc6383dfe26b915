"""Every check, in the order of the results and the calculation sheet."""

from assessment.member.checks.anchorage import ANCHORAGE
from assessment.member.checks.corrosion import CORROSION
from assessment.member.checks.crack import CRACK
from assessment.member.checks.ductility import DUCTILITY
from assessment.member.checks.flexure import FLEXURE
from assessment.member.checks.restraint import RESTRAINT
from assessment.member.checks.shear import SHEAR

ALL_CHECKS = (
    ANCHORAGE,
    CRACK,
    FLEXURE,
    SHEAR,
    DUCTILITY,
    RESTRAINT,
    CORROSION,
)

BY_NAME = {check.name: check for check in ALL_CHECKS}
STRUCTURAL_CHECKS = tuple(check for check in ALL_CHECKS if check.run)
FAILABLE = tuple(check.name for check in ALL_CHECKS if check.can_fail)
STRUCTURAL = (*FAILABLE, *(check.name for check in STRUCTURAL_CHECKS if not check.can_fail))
