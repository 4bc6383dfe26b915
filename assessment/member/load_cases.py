"""Gives each load case everything but its forces from the section that it is a case of."""

import pandas as pd

from assessment.inputs.inheritance import CAVEATS, all_blank
from assessment.inputs.load_cases import FORCE_COLUMNS, section_of
from assessment.inputs.sections import OWN_SECTION
from assessment.member.records import OWNER


def _places(rows: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([rows[OWNER], section_of(rows["section_name"])])


def with_whole_cases(further: pd.DataFrame, members: pd.DataFrame) -> pd.DataFrame:
    """A case with no forces is dropped, and one whose section is gone has no bars."""
    is_case = section_of(further["section_name"]) != further["section_name"]
    if not is_case.any():
        return further
    own = members.assign(
        section_name=members["section_name"].replace("", OWN_SECTION),
        **dict.fromkeys(CAVEATS, False),
        **{OWNER: members.index},
    )
    sections = pd.concat([own, further[~is_case]]).drop_duplicates([OWNER, "section_name"])
    cases = further[is_case & ~all_blank(further, FORCE_COLUMNS)]
    found = pd.MultiIndex.from_frame(sections[[OWNER, "section_name"]]).get_indexer(_places(cases))
    kept = cases.loc[found >= 0, ["section_name", *FORCE_COLUMNS]]
    whole = sections.iloc[found[found >= 0]].assign(**{name: kept[name].to_numpy() for name in kept})
    return pd.concat([further[~is_case], whole, cases[found < 0].assign(bar="")], ignore_index=True)


def without_replaced(rows: pd.DataFrame) -> pd.DataFrame:
    """Leaves out each section that has cases and no forces of its own."""
    is_case = (section_of(rows["section_name"]) != rows["section_name"]).to_numpy()
    if not is_case.any():
        return rows
    places = _places(rows)
    return rows[is_case | ~places.isin(places[is_case]) | ~all_blank(rows, FORCE_COLUMNS)]
