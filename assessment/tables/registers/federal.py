"""What the FHWA's registers share: the id of a bridge, its state, and its class of condition."""

from typing import Any

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.inputs.register_facts import COMPONENT_NAMES
from assessment.messages import message
from assessment.tables.cells import Findings, Sheet, squash
from assessment.tables.registers.common import numbers, told_apart

FOOT_M = 0.3048
HS20_TONNES = 32.4
"""The weight by which the Coding Guide turns a rating factor into metric tons."""
_STATES = (
    "01 AL Alabama,02 AK Alaska,04 AZ Arizona,05 AR Arkansas,06 CA California,08 CO Colorado,"
    "09 CT Connecticut,10 DE Delaware,11 DC District of Columbia,12 FL Florida,13 GA Georgia,15 HI Hawaii,"
    "16 ID Idaho,17 IL Illinois,18 IN Indiana,19 IA Iowa,20 KS Kansas,21 KY Kentucky,22 LA Louisiana,"
    "23 ME Maine,24 MD Maryland,25 MA Massachusetts,26 MI Michigan,27 MN Minnesota,28 MS Mississippi,"
    "29 MO Missouri,30 MT Montana,31 NE Nebraska,32 NV Nevada,33 NH New Hampshire,34 NJ New Jersey,"
    "35 NM New Mexico,36 NY New York,37 NC North Carolina,38 ND North Dakota,39 OH Ohio,40 OK Oklahoma,"
    "41 OR Oregon,42 PA Pennsylvania,44 RI Rhode Island,45 SC South Carolina,46 SD South Dakota,"
    "47 TN Tennessee,48 TX Texas,49 UT Utah,50 VT Vermont,51 VA Virginia,53 WA Washington,"
    "54 WV West Virginia,55 WI Wisconsin,56 WY Wyoming,60 AS American Samoa,66 GU Guam,"
    "69 MP Northern Mariana Islands,72 PR Puerto Rico,78 VI Virgin Islands,78 VI US Virgin Islands"
)
_CODES = {squash(name): state[:2] for state in _STATES.split(",") for name in (state[3:5], state[6:])}


def state_codes(states: pd.Series) -> pd.Series:
    """Gives the two digits of each state, from its code or its name. An unknown name gives a blank."""

    def code(text: str) -> str:
        return text.split()[0].zfill(2)[:2] if text[:1].isdigit() else _CODES.get(squash(text), "")

    return states.map({text: code(text) for text in states.unique()}).astype("str")


def bridge_ids(
    states: pd.Series, number: pd.Series, sheet: Sheet, headers: tuple[str, str], findings: Findings
) -> pd.Series:
    """Gives a bridge the same id in every form and year of the inventory."""
    codes, number = state_codes(states), number.astype("str")
    for row, shown in states[codes == ""].items():
        cause = message("register.state", "{state!r} is not the name or code of a state", state=shown[:60])
        findings.problems.append(Problem(cause, sheet=sheet.name, row=row, column=headers[0]))
    for row, shown in number[number.str.fullmatch(r"\d[.,]\d+E\+\d+")].items():
        cause = message(
            "register.rounded_number",
            "a spreadsheet has rounded this number to {shown}; load the file as it was published",
            shown=shown,
        )
        findings.problems.append(Problem(cause, sheet=sheet.name, row=row, column=headers[1]))
    # The padding of a number changes between the years, and a spreadsheet drops it.
    return ("NBI-" + codes + "-" + number.str.zfill(15)).where(number != "", "")


def distinct_ids(ids: pd.Series, number: pd.Series, editions: pd.Series) -> pd.Series:
    """Numbers that differ only in their padding are two bridges if one edition has both."""
    twins = number.groupby([ids, editions.astype("str").fillna("")]).transform("nunique") > 1
    return told_apart(ids, [number.where(ids.isin(ids[twins]), "")])


def bridge_names(carried: pd.Series, crossed: pd.Series) -> pd.Series:
    return (carried + " over " + crossed).where((carried != "") & (crossed != ""), carried + crossed)


def conditions(ratings: list[pd.Series], stated: Any = "") -> dict[str, Any]:
    """Takes the ratings of deck, superstructure, substructure and culvert. The lowest gives the class."""
    digits = (numbers(rating.astype("str").str.replace(r"\s+-.*", "", regex=True)) for rating in ratings)
    columns = {name: n.where(n.between(0, 9)) for name, n in zip(COMPONENT_NAMES, digits, strict=True)}
    lowest = pd.DataFrame(columns).min(axis=1)
    grade = np.select([lowest >= 7, lowest >= 5, lowest >= 0], ["Good", "Fair", "Poor"], "")
    if isinstance(stated, pd.Series):
        stated = (
            stated.astype("str").str[:1].str.upper().map({"G": "Good", "F": "Fair", "P": "Poor"}).fillna("")
        )
    return columns | {"condition_grade": np.where(grade == "", stated, grade)}


def edition_dates(years: pd.Series, inspected: pd.Series, ids: pd.Series) -> pd.Series:
    """A file that names no year is as late as its latest inspection, unless it holds several editions."""
    stated = pd.to_datetime(years.astype("str"), format="%Y", errors="coerce")
    latest = pd.Series(inspected.max(), inspected.index, inspected.dtype).where(inspected.notna())
    return stated.fillna(inspected if ids.duplicated().any() else latest)
