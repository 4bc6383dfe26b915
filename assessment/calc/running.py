"""Runs a model on a checked table of cases."""

import numpy as np
import pandas as pd

from assessment.calc.model import Model
from assessment.tables import Table
from assessment.tables.write.passthrough import with_numbers


def cases_of(model: Model, table: Table) -> pd.DataFrame:
    return pd.DataFrame(model.layout.filled(table.frame))


def outputs_of(model: Model, cases: pd.DataFrame) -> pd.DataFrame:
    """One row for each case or, if the model groups them, for each group under its first case's index."""
    names = [quantity.name for quantity in model.outputs]
    if cases.empty:
        return pd.DataFrame(columns=names)
    with np.errstate(all="ignore"):
        if not model.group_by:
            return pd.DataFrame(dict(model.compute(cases)), cases.index)[names]
        groups = cases.groupby(list(model.group_by), sort=False, dropna=False)
        rows = {group.index[0]: dict(model.compute(group)) for _, group in groups}
    return pd.DataFrame(list(rows.values()), list(rows))[names]


def beside_inputs(model: Model, table: Table, outputs: pd.DataFrame, typed: bool = False) -> pd.DataFrame:
    """The user's own columns, then the outputs. A group keeps the columns that all its rows agree on.

    `typed` turns a text file's numbers into numbers, for JSON or a workbook.
    """
    source = with_numbers(table) if typed else table.source
    if model.group_by and len(source):
        groups = source.astype(str).groupby([table.frame[name] for name in model.group_by], dropna=False)
        source = source.loc[outputs.index, (groups.nunique() <= 1).all()]
    return pd.concat([source.drop(columns=outputs.columns, errors="ignore"), outputs], axis=1).reset_index(
        drop=True
    )
