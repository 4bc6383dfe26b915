"""What a cell of notation stands for."""

from typing import NamedTuple


class Meaning(NamedTuple):
    values: dict[str, float | str]
    """By column, each in the column's own unit."""
    warning: str = ""
