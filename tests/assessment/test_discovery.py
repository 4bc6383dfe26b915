import sys
from importlib import import_module

import pytest

from assessment.discovery import Registry


@pytest.fixture
def registry(tmp_path, monkeypatch):
    """Makes a package of these modules, and a registry that lists only `listed`."""

    def registry(**modules):
        (tmp_path / "extended").mkdir()
        for name, text in {"__init__": "", **modules}.items():
            (tmp_path / "extended" / f"{name}.py").write_text(text)
        monkeypatch.syspath_prepend(tmp_path)
        return Registry("extended", hooks=("CODES",), listed=("listed",), helpers=("helper",))

    yield registry
    for name in [name for name in sys.modules if name.partition(".")[0] == "extended"]:
        del sys.modules[name]


@pytest.mark.filterwarnings("error")
def test_a_dropped_module_loads_beside_the_listed_ones(registry):
    found = registry(listed="CODES = 1", dropped="CODES = 2", helper="1 / 0", _private="")
    assert [module.CODES for module in found.modules()] == [2, 1]


@pytest.mark.parametrize("modules", [{}, {"listed": "CODE = 1"}])
def test_a_listed_module_that_is_missing_or_offers_nothing_is_an_error(registry, modules):
    with pytest.raises(ImportError, match=r"extended\.listed"):
        registry(**modules).modules()


def test_a_dropped_module_that_offers_nothing_is_warned_of(registry):
    with pytest.warns(UserWarning, match=r"extended\.dropped defines no CODES"):
        assert len(registry(listed="CODES = 1", dropped="CODE = 2").modules()) == 1


def test_one_module_loads_without_the_others(registry):
    found = registry(listed="CODES = 1", dropped="1 / 0")
    assert found.names() == ["dropped", "listed"]
    assert found.load("listed").CODES == 1


@pytest.mark.parametrize(
    "home",
    [
        "api.resources",
        "assessment.calc.models",
        "assessment.codes.base",
        "assessment.commands",
        "assessment.validation.studies",
        "inventory.models",
        "inventory.views",
        "workers.handlers",
    ],
)
def test_every_module_that_ships_is_in_its_packages_registry(home):
    assert import_module(home).REGISTRY.unlisted() == []
