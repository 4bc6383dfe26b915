"""Which of two records of a structure stands, whichever of them came first."""

import pandas as pd

from assessment.inputs.register_facts import CONDITION_NAMES, DATE_NAMES, ELEMENTS
from assessment.screening.condition import condition_of, record_date

_ELEMENTS = [quantity.name for quantity in ELEMENTS]
_WHOLE = (
    (CONDITION_NAMES, [*CONDITION_NAMES, *DATE_NAMES]),
    (["rating_method", "operating_factor", "inventory_factor"],) * 2,
)
"""Where a record has any of the first columns, all the second are its own, and none an earlier record's."""


def filled(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.notna() & (rows != "")


def in_doubt(given: pd.DataFrame, stored: pd.DataFrame) -> pd.Series:
    """Marks the pairs of published records that differ in condition, and of which only one has a date."""
    published = (given["source_register"] != "") & (stored["source_register"] != "")
    differ = (condition_of(given) - condition_of(stored)).abs() > 0
    return published & differ & (record_date(given).isna() != record_date(stored).isna())


def superseded(given: pd.DataFrame, stored: pd.DataFrame) -> pd.Series:
    """Marks the given records that are earlier than the stored ones. In doubt, the worse one stands."""
    date, stored_date = record_date(given), record_date(stored)
    reissued = (date == stored_date) & (given["edition_date"] < stored["edition_date"])
    better = in_doubt(given, stored) & (condition_of(given) > condition_of(stored))
    return (date < stored_date) | reissued | better


def _overlaid(earlier: pd.DataFrame, later: pd.DataFrame) -> pd.DataFrame:
    taken = filled(later)
    for signs, names in _WHOLE:
        taken.loc[taken[signs].any(axis=1), names] = True
    return later.where(taken, earlier)


def combined(given: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """Gives the later record of each pair, with the earlier one's values where it is silent."""
    # Element data describes a bridge only by inference, so it just fills blanks.
    inferred = given["source_register"] == "elements"
    yielding = superseded(given, stored) | inferred
    rows = _overlaid(stored, given).mask(yielding, _overlaid(given, stored), axis=0)
    older = (given["elements_year"] < stored["elements_year"]) | (given["element_states"] == "")
    rows[_ELEMENTS] = given[_ELEMENTS].mask(older, stored[_ELEMENTS], axis=0)
    return rows
