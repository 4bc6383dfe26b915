"""A section named "left: case 2" is the section "left" under another set of forces."""

import re

import pandas as pd

from assessment.inputs.members import ACTIONS

FORCE_COLUMNS = [quantity.name for quantity in ACTIONS if quantity.numeric]
_ENDING = r": case \d+$"


def is_case(name: str) -> bool:
    return re.search(_ENDING, name) is not None


def case_name(section: str, number: int) -> str:
    return f"{section}: case {number}"


def section_of(names: pd.Series) -> pd.Series:
    """Gives the section that each name is a case of, or else the name itself."""
    return names.astype("str").str.replace(_ENDING, "", regex=True)
