"""The engineering of Holdfast, on arrays, with no Django. `assess` runs the whole of it."""

from typing import Any

from assessment import aliases

aliases.install()

__all__ = ["InputError", "assess"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that reading the version does not load NumPy, SciPy and pandas.
    if name == "assess":
        from assessment.library import assess

        return assess
    if name == "InputError":
        from assessment.inputs.problems import InputError

        return InputError
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
