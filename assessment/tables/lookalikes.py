"""Ids that differ only in case or spacing. They stay apart, but are often one thing typed twice."""

import unicodedata

import numpy as np
import pandas as pd

from assessment.inputs.problems import Problem
from assessment.messages import Column, message
from assessment.tables.table import Table

_LISTED = 20


def _folded(ids: pd.Series) -> np.ndarray:
    """One code for all the spellings of an id."""
    codes, names = pd.factorize(ids)
    words = ["".join(unicodedata.normalize("NFKC", name).casefold().split()) for name in names.tolist()]
    return pd.factorize(np.array(words, object))[0][codes]


def lookalikes(table: Table, name: str, stored: pd.DataFrame | None = None) -> list[Problem]:
    """A warning for each `structure` or `member` that is like one further up, or like one of `stored`."""
    key = ["structure", "member"] if name == "member" else ["structure"]
    own = table.frame[key].reset_index(drop=True).drop_duplicates()
    ids = own
    if stored is not None:
        ids = pd.concat([stored[key].set_axis(np.full(len(stored), -1)), own]).drop_duplicates()
    groups = ids.assign(**{name: _folded(ids[name])}).groupby(key, sort=False).ngroup().to_numpy()
    first = np.unique(groups, return_index=True)[1][groups]
    rows = ids.index.to_numpy()
    alike = (first != np.arange(len(ids))) & (rows >= 0)
    if stored is not None:
        alike &= rows[first] < 0
    causes = {}
    for position in np.flatnonzero(alike)[:_LISTED]:
        other = first[position]
        own, similar = ids[name].iloc[position], ids[name].iloc[other]
        if rows[other] < 0:
            cause = message(
                "table.like_stored_id",
                "{own} differs from {similar} on file only in case or spacing, and is taken as "
                "another {name}",
                own=repr(own),
                similar=repr(similar),
                name=Column(name),
            )
        else:
            cause = message(
                "table.like_other_id",
                "{own} differs from {similar} in row {row} only in case or spacing, and is taken as "
                "another {name}",
                own=repr(own),
                similar=repr(similar),
                row=table.rows[rows[other]],
                name=Column(name),
            )
        if alike.sum() > _LISTED:
            cause = message(
                "table.more_like_ids", "{cause} ({count:,} such ids in all)", cause=cause, count=alike.sum()
            )
        causes[rows[position]] = cause
    return table.problem(np.isin(np.arange(len(table)), list(causes)), name, causes.__getitem__)
