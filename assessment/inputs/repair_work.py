"""What a repair does, what it costs, and how far it has come."""

import re

import pandas as pd

from assessment.inputs.quantity import Rule, choice, integer, number
from assessment.messages import phrase
from assessment.units import Mask

STATES = {
    "planned": phrase("Planned"),
    "ordered": phrase("Ordered"),
    "in-progress": phrase("In progress"),
    "done": phrase("Done"),
}
METHODS = {
    "patch": phrase("Patch repair"),
    "jacket": phrase("Concrete jacket"),
    "added-bars": phrase("Added bars"),
    "crack-injection": phrase("Crack injection"),
    "bonded-plate": phrase("Bonded plate or fibre"),
    "coating": phrase("Coating"),
    "cathodic-protection": phrase("Cathodic protection"),
    "other": phrase("Other work"),
}
DONE = ("", "done")
RESTORING = ("", "patch", "jacket")
"""The methods that make good the concrete, and so close a member's defects and restart its history."""
_NOT_YET_DONE = re.compile(
    r"(?<!\bas )\b(?:planned|proposed|scheduled|ordered)\b"
    r"|\b(?:pending|awaiting|postponed|deferred|cancell?ed|in[ -]progress|under ?way|to ?do|not yet)\b"
    r"|\b(?:not|(?:to|will) be) (?:done|started|completed?|finished|repaired|patched|replaced|carried out)\b"
    r"|(?:예정|계획)(?! ?대로|에 ?따[라른])|미(?:완료|시행|실시|착공|보수)|(?:진행|공사|시공) ?중|보류|취소",
    re.IGNORECASE,
)


def is_done(repairs: pd.DataFrame) -> Mask:
    return repairs["state"].isin(DONE).to_numpy()


def may_be_undone(words: str) -> bool:
    return _NOT_YET_DONE.search(words) is not None


def _state_in_doubt(repairs: pd.DataFrame) -> Mask:
    """A blank state means done, and that would close the member's defects."""
    return ((repairs["state"] == "") & repairs["notes"].map(may_be_undone).astype(bool)).to_numpy()


def restores(repairs: pd.DataFrame) -> Mask:
    return (repairs["method"].isin(RESTORING) | (repairs["kind"] == "replacement")).to_numpy()


WORK = (
    choice(
        "state",
        "State",
        {
            "planned": ("proposed", "scheduled", "계획", "보수예정"),
            "ordered": ("contracted", "발주"),
            "in-progress": ("in progress", "started", "under way", "진행중", "공사중"),
            "done": ("complete", "completed", "finished", "완료", "보수완료"),
        },
        "Only a repair that is done changes an assessment. The others enter the plan.",
        default="done",
        aliases=("status", "repair status", "진행상태"),
    ),
    choice(
        "method",
        "Method",
        {
            "patch": ("patch repair", "patching", "section repair", "단면복구", "단면보수"),
            "jacket": ("jacketing", "concrete jacket", "단면증설"),
            "added-bars": ("added bars", "철근보강"),
            "crack-injection": ("crack injection", "injection", "epoxy injection", "주입보수", "균열보수"),
            "bonded-plate": ("bonded plate", "frp", "cfrp", "강판보강", "섬유보강"),
            "coating": ("surface treatment", "표면처리", "표면보수"),
            "cathodic-protection": ("cathodic protection", "전기방식"),
            "other": ("기타",),
        },
        "A patch, a jacket or a blank restores the section and closes its defects. Injection closes its "
        "cracks. The others leave every reading and defect in force.",
        aliases=("repair method", "보수공법", "공법"),
    ),
    number(
        "cost",
        "Cost",
        "",
        0,
        1e15,
        "Estimated or paid, in your own currency.",
        aliases=("repair cost", "공사비", "보수비"),
    ),
    integer(
        "added_bar_count",
        "Added bars",
        0,
        1000,
        "Of the main size, beside the main bars and anchored as they are.",
        aliases=("bars added", "추가철근개수"),
    ),
)
WORK_RULES = (
    Rule(
        "notes",
        _state_in_doubt,
        phrase("these words may say that the repair is not done; give its {state_column} as planned or done"),
        "rule.state_in_doubt",
    ),
    Rule(
        "mass_loss_pct",
        lambda rows: rows.mass_loss_pct.notna() & ~restores(rows),
        phrase("this method does not restore the bars; record their loss as an inspection"),
        "rule.loss_without_restoring",
    ),
    Rule(
        "added_bar_count",
        lambda rows: (rows.method == "added-bars") & is_done(rows) & ~(rows.added_bar_count > 0),
        phrase("give the number of bars that were added"),
        "rule.added_bars_uncounted",
    ),
)
