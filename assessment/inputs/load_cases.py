"""A section named "left: case 2" is the section "left" under another set of forces."""

import pandas as pd

from assessment.inputs.members import ACTIONS

FORCE_COLUMNS = [quantity.name for quantity in ACTIONS if quantity.numeric]


def case_name(section: str, number: int) -> str:
    return f"{section}: case {number}"


def section_of(names: pd.Series) -> pd.Series:
    """Gives the section that each name is a case of, or else the name itself."""
    return names.astype("str").str.replace(r": case \d+$", "", regex=True)
