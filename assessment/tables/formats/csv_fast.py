"""A quick way through the stretches of a CSV file that every parser reads alike."""

import csv
import io

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from assessment.tables.cells import Cells

_QUOTE, _RETURN, _FEED = b'"\r\n'


def row_lengths(data: bytes, separator: str) -> NDArray[np.int64] | None:
    """The fields of each record. None unless quotes only enclose whole fields, and records end in line feeds.

    `data` starts at a record, ends with a line feed, and has an even number of quotes.
    """
    if b"\0" in data or data.startswith(b"\xef\xbb\xbf"):
        return None
    codes = np.frombuffer(data, np.uint8)
    if b"\r" in data and (codes[np.flatnonzero(codes == _RETURN) + 1] != _FEED).any():
        return None
    cuts = np.flatnonzero((codes == ord(separator)) | (codes == _FEED))
    if len(quotes := np.flatnonzero(codes == _QUOTE)):
        beside = [ord(separator), _QUOTE, _RETURN, _FEED]
        if not np.isin(codes[np.append(quotes[::2] - 1, quotes[1::2] + 1)], beside).all():
            return None
        stretches = np.diff(np.searchsorted(cuts, quotes), prepend=0, append=len(cuts))
        cuts = cuts[np.repeat(np.arange(len(stretches)) % 2 == 0, stretches)]
    ends = np.flatnonzero(codes[cuts] == _FEED)
    if np.diff(cuts[ends], prepend=0).max() > csv.field_size_limit():
        return None
    return np.diff(ends, prepend=-1)


def read_regular(data: bytes, separator: str) -> Cells:
    """For records of one length, above 1. Equal cells of a column share one string."""
    frame = pd.read_csv(
        io.BytesIO(data),
        sep=separator,
        header=None,
        dtype=object,
        na_filter=False,
        skipinitialspace=True,
        skip_blank_lines=False,
        low_memory=False,
    )
    return frame.to_numpy()
