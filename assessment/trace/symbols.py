"""Arrays that carry their symbol on a calculation sheet."""

from collections.abc import Callable
from typing import Any

import numpy as np


class Named(np.ndarray):
    """A copy or a selection keeps the symbol. Whatever is computed from it is a plain array."""

    symbol = ""

    def __array_finalize__(self, source: Any) -> None:
        self.symbol = symbol_of(source)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)

    def __array_function__(self, function: Callable[..., Any], types: Any, args: Any, kwargs: Any) -> Any:
        return function(*_plain(args), **{name: _plain(value) for name, value in kwargs.items()})


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value] if isinstance(value, list) else tuple(map(_plain, value))
    return np.asarray(value) if isinstance(value, Named) else value


def symbol_of(values: Any) -> str:
    return values.symbol if isinstance(values, Named) else ""


def named(values: Any, symbol: str) -> Any:
    if not isinstance(values, np.ndarray):
        return values
    bound = values.view(Named)
    bound.symbol = symbol
    return bound
