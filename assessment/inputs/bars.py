"""Bar designations: KS D 3504 (D22), ASTM A615 (#7) and plain metric diameters (20, Ø20, H16)."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.messages import message
from assessment.units import Millimetres, SquareMillimetres


class Bar(NamedTuple):
    name: str
    diameter: float
    area: float


class Group(NamedTuple):
    bars: int
    bar: Bar

    def __str__(self) -> str:
        return f"{self.bars}{'Ø' * self.bar.name[0].isdigit()}{self.bar.name}"


_TABLE = {
    "D6": (6.35, 31.67), "D10": (9.53, 71.33), "D13": (12.7, 126.7), "D16": (15.9, 198.6),
    "D19": (19.1, 286.5), "D22": (22.2, 387.1), "D25": (25.4, 506.7), "D29": (28.6, 642.4),
    "D32": (31.8, 794.2), "D35": (34.9, 956.6), "D38": (38.1, 1140.0), "D41": (41.3, 1340.0),
    "D43": (43.0, 1452.0), "D51": (50.8, 2027.0), "D57": (57.3, 2579.0),
    "#3": (9.525, 71.0), "#4": (12.7, 129.0), "#5": (15.875, 199.0), "#6": (19.05, 284.0),
    "#7": (22.225, 387.0), "#8": (25.4, 510.0), "#9": (28.65, 645.0), "#10": (32.26, 819.0),
    "#11": (35.81, 1006.0), "#14": (43.0, 1452.0), "#18": (57.33, 2581.0),
}  # fmt: skip
_DESIGNATION = re.compile(r"(#|NO\.?|[SUH]?H?D|HA|[ØΦ⌀∅HTYBN])?-?(\d+(?:[.,]\d+)?)(?:MM)?")
_GROUP = re.compile(r"([1-9]\d{0,2})(?:NOS\.?-?|(?:EA|NO\.?(?=[A-Z]))?(?:[-–X×*]|(?=[^\d.,M ])))(.+)")
_SMALLEST, _LARGEST = 4, 60


@lru_cache(maxsize=1024)
def parse_bar(designation: str) -> Bar:
    """Gives one size or, for groups such as 3Ø20+2Ø16, the largest under the name of them all.

    Raises ValueError, with the forms that are understood, for anything that is not a bar.
    """
    if not (layers := parse_groups(designation)):
        return _one_size(designation)
    name = " / ".join("+".join(map(str, layer)) for layer in layers)
    return max((group.bar for layer in layers for group in layer), key=lambda bar: bar.diameter)._replace(
        name=name
    )


@lru_cache(maxsize=1024)
def parse_groups(designation: str) -> tuple[tuple[Group, ...], ...]:
    """Gives the groups of each layer, from the face inwards, or nothing for a size with no count."""
    found = [
        [_GROUP.fullmatch(group) for group in layer.split("+")] for layer in _squeezed(designation).split("/")
    ]
    if not all(map(all, found)):
        return ()
    return tuple(tuple(Group(int(m[1]), _one_size(m[2])) for m in layer if m) for layer in found)


def _squeezed(designation: str) -> str:
    """Keeps a space between digits, so that "4 8" is no bar of 48 mm."""
    spaced = " ".join(unicodedata.normalize("NFKC", designation).upper().split())
    return re.sub(r"(?<!\d) | (?!\d)", "", spaced)


def _one_size(designation: str) -> Bar:
    match = _DESIGNATION.fullmatch(_squeezed(designation))
    if match:
        prefix, size = match[1] or "", float(match[2].replace(",", "."))
        series = "#" if prefix.startswith(("#", "NO")) else "D" if prefix.endswith("D") else ""
        name = f"{series}{size:g}"
        if name in _TABLE:
            return Bar(name, *_TABLE[name])
        if not series and _SMALLEST <= size <= _LARGEST:
            return Bar(name, size, math.pi * size**2 / 4)
    raise ValueError(
        message(
            "cell.unknown_bar",
            "unknown bar {designation}: give a KS size (D10 to D57), an ASTM size (#3 to #18) or "
            "a diameter of {smallest} to {largest} mm (20, Ø20, H16)",
            designation=repr(designation),
            smallest=_SMALLEST,
            largest=_LARGEST,
        )
    )


def bar_sizes(designations: Iterable[str]) -> tuple[Millimetres, SquareMillimetres]:
    """Nominal diameter and area of each bar; NaN for a blank."""
    index, distinct = pd.factorize(np.asarray(designations, dtype=object))
    sizes = np.array([parse_bar(name)[1:] if name else (np.nan, np.nan) for name in distinct]).reshape(-1, 2)
    return sizes[index, 0], sizes[index, 1]


def as_drawn(designation: str) -> str:
    """Puts Ø before a bare diameter, which would otherwise read as a number of bars."""
    return f"Ø{designation}" if designation.replace(".", "", 1).isdecimal() else designation
