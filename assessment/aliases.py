"""Keeps the modules and names of earlier releases importable after they move."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from assessment.alias_table import MOVED_MODULES, MOVED_NAMES


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED_MODULES[module.__name__])


class _WithMovedNames(Loader):
    """Loads a module as usual, and then lets it find the names that have left it."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def exec_module(self, module: ModuleType) -> None:
        module.__loader__ = self._loader
        if module.__spec__:
            module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        homes = {name: home for home, names in MOVED_NAMES[module.__name__].items() for name in names.split()}
        places = {name.partition("=")[0]: (home, name.rpartition("=")[2]) for name, home in homes.items()}

        def moved(name: str) -> Any:
            if name not in places:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            home, today = places[name]
            return getattr(import_module(home), today)

        vars(module)["__getattr__"] = moved

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MOVED_MODULES:
            return ModuleSpec(name, _MovedModule())
        if name in MOVED_NAMES and (spec := PathFinder.find_spec(name, path, target)):
            spec.loader = _WithMovedNames(spec.loader)
            return spec
        return None


def install() -> None:
    sys.meta_path.insert(0, _Finder())
