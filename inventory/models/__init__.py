"""The tables. Those beyond the core are imported from their own modules."""

from types import ModuleType

from django.db.models.base import ModelBase

from assessment.discovery import Registry
from inventory.models.assets import Change, Inspection, Member, Repair, Section, Structure
from inventory.models.base import State
from inventory.models.flags import Flag, FlagEvent
from inventory.models.jobs import Job, Priority, Pulse
from inventory.models.people import Membership, Organisation, Role, Token
from inventory.models.results import Result, Run, Snapshot, Standing, Tally

__all__ = [
    "Change", "Flag", "FlagEvent", "Inspection", "Job", "Member", "Membership", "Organisation", "Priority",
    "Pulse", "Repair", "Result", "Role", "Run", "Section", "Snapshot", "Standing", "State", "Structure",
    "Tally", "Token",
]  # fmt: skip


def _defines_a_table(module: ModuleType, hook: str) -> bool:
    tables = [value for value in vars(module).values() if isinstance(value, ModelBase)]
    return any(table.__module__ == module.__name__ for table in tables)


REGISTRY = Registry(
    __name__,
    hooks=("Django model",),
    listed=(
        "assets",
        "flags",
        "forecasts",
        "imports",
        "jobs",
        "people",
        "ratings",
        "registers",
        "reports",
        "results",
        "rounds",
    ),
    helpers=("base",),
    has_hook=_defines_a_table,
)
REGISTRY.modules()
