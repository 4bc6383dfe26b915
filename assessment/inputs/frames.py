"""Builds a wide frame at a cost that hardly grows with its width."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.internals import create_dataframe_from_blocks


def frame_from(columns: Mapping[str, Any], index: pd.Index) -> pd.DataFrame:
    """Copies arrays or series into a frame, by position and each with the type that it has.

    `pd.DataFrame` aligns every column and guesses its type, which for a few members outweighs the real work.
    """
    blocks, places, arrays = [], defaultdict(list), defaultdict(list)
    for place, (name, values) in enumerate(columns.items()):
        if len(values) != len(index):
            raise ValueError(f"{name} has {len(values)} values for {len(index)} rows")
        if isinstance(values.dtype, np.dtype):
            places[values.dtype].append(place)
            arrays[values.dtype].append(values if isinstance(values, np.ndarray) else values.to_numpy())
        else:
            blocks.append((values.array.copy(), np.array([place])))
    blocks += [(np.stack(arrays[dtype]), np.array(places[dtype])) for dtype in places]
    return create_dataframe_from_blocks(blocks, index, pd.Index(list(columns)))


def frame_over(columns: Mapping[str, np.ndarray], count: int) -> pd.DataFrame:
    """Makes a frame of arrays of `count` values without copying them. Arrays of objects become text."""
    blocks = [
        (
            pd.array(values, "str", copy=False) if values.dtype.kind in "OU" else values[None],
            np.array([place]),
        )
        for place, values in enumerate(columns.values())
    ]
    return create_dataframe_from_blocks(blocks, pd.RangeIndex(count), pd.Index(list(columns)))
