"""Lists the modules through which a package is extended, and loads those that a user has dropped in too."""

import pkgutil
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType


def module_names(package: ModuleType) -> list[str]:
    return sorted(found.name for found in pkgutil.iter_modules(package.__path__))


def modules_of(package: ModuleType) -> list[ModuleType]:
    return [import_module(f"{package.__name__}.{name}") for name in module_names(package)]


@dataclass(frozen=True)
class Registry:
    """The modules of one package that offer codes, routes, handlers or the like.

    A listed module that is missing, or that offers nothing, is an error. An unlisted module is loaded as
    well, with a warning if it offers nothing, unless its name starts with an underscore.
    """

    package: str
    hooks: tuple[str, ...]
    """The names through which a module offers something. It must define at least one of them."""
    listed: tuple[str, ...]
    helpers: tuple[str, ...] = ()
    """The package's other modules, which are not loaded from here."""
    has_hook: Callable[[ModuleType, str], bool] = hasattr

    def unlisted(self) -> list[str]:
        known = {*self.listed, *self.helpers}
        return [name for name in module_names(import_module(self.package)) if name not in known]

    def names(self) -> list[str]:
        """Gives the modules' names in alphabetical order, and imports none of them."""
        return sorted([*self.listed, *self.unlisted()])

    def load(self, name: str) -> ModuleType | None:
        """Imports one module, and gives it if it offers something."""
        module = import_module(f"{self.package}.{name}")
        if any(self.has_hook(module, hook) for hook in self.hooks):
            return module
        fault = f"{module.__name__} defines no {' or '.join(self.hooks)}"
        if name in self.listed:
            raise ImportError(fault, name=module.__name__)
        if not name.startswith("_"):
            warnings.warn(f"{fault}. If it is a helper, start its name with an underscore.", stacklevel=1)
        return None

    def modules(self) -> list[ModuleType]:
        return [module for name in self.names() if (module := self.load(name))]
