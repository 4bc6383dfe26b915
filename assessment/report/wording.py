"""A report's plain words, for a reader who is not an engineer."""

from functools import cache

from assessment.actions.urgency import Urgency
from assessment.formatting import defect_label
from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.member.coverage import unchecked_summary
from assessment.member.evidence.defects import WORST_FIRST
from assessment.messages import Message, Term, each_in, joined, message, phrase, plural, whole
from assessment.report import changes
from assessment.report.findings import Findings

VERDICTS = {
    "fail": (phrase("below code"), phrase("At least one check is not met. An engineer should review each.")),
    "incomplete": (
        phrase("incomplete"),
        phrase("Could not be fully checked, and must not be taken as passing."),
    ),
    "watch": (phrase("on watch"), phrase("No check fails, but there is a reason to keep it under review.")),
    "pass": (phrase("passing"), phrase("Meets every check that was made.")),
}
NOT_STRUCTURAL = phrase("not structural")
FAILURES = {check.name: check.failure for check in ALL_CHECKS if check.can_fail}
CAUSES = {
    "corrosion": phrase("corrosion"),
    "as-built": phrase("details or concrete that would fall short even without corrosion"),
    "observed": phrase("a measurement that is over its limit"),
}
NEVER_CHECKED = phrase(
    "Slenderness, punching, torsion, fatigue, earthquakes, prestress, foundations and the structure as a "
    "whole are not assessed. Corrosion can be worse away from the places that were inspected."
)
METHODS = (
    phrase(
        "Each member is checked by its own design code from its recorded details and its inspections up to "
        "the assessment date. The latest measured loss of steel is carried forward to that date. Its verdict "
        "is that of its worst check, in the order below code, incomplete, on watch, passing. Utilisation is "
        "demand over capacity: above 1, the check is not met."
    ),
    phrase(
        "Anchorage compares the length provided with that required at the corroded bond strength, by Han and "
        "Lee (2024) unless another model is chosen. Crack width is the largest of that by Kim, Lee and Kim "
        "(2006), that by the code and that measured. Flexure uses the corroded bars. Shear is checked where "
        "a design shear is given, with the corroded stirrups and bars. Restraint cracking is checked where "
        "it is recorded. Ductility and other signs of corrosion can put a member on watch."
    ),
    phrase(
        "Failures are ranked by what they could lead to. Shear and anchorage, which can give way without "
        "warning, come first, then flexure, and then the width of cracks. The periods in which to act are "
        "Holdfast's own. Costs are the owner's own, from the repairs on record or from the unit costs of the "
        "plan, and are in the owner's currency. They leave out investigations."
    ),
    phrase(
        "A defect is open until it is marked repaired, or its member is repaired. Only a repair that is done "
        "counts. A spall, a delamination, an exposed bar or a rust stain keeps a member from passing. "
        "Defects of surfacing, joints and drains are listed, and enter no check."
    ),
    phrase(
        "Below code does not mean that a member is about to collapse, and passing does not prove that it is "
        "safe. The rules that join the published models into a verdict are Holdfast's own."
    ),
    phrase(
        "A member's calculation sheet gives every input, step and clause, and marks the constants that have "
        "not been checked against the standard. Accepting a flag does not change a verdict. This report "
        "supports an engineer's judgement and does not replace it."
    ),
)


def counted(count: int, noun: str = "member") -> str:
    """Counts in English alone, as the command line does."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def verdict(status: str) -> str:
    return VERDICTS[status][0] if status in VERDICTS else NOT_STRUCTURAL


@cache
def terms(names: str) -> Message:
    """Words a result's list of checks that were not made."""
    return joined((Term(name.strip()) for name in names.split(",") if name), ", ")


def _members(count: int) -> Message:
    return plural("report.members", "{count} member", "{count} members", count)


def headline(findings: Findings) -> Message:
    members = (findings.verdicts.total() or not findings.screened) and _member_headline(findings)
    return joined([members, findings.screened and findings.screened.headline()])


def _member_headline(findings: Findings) -> Message:
    counts = findings.verdicts
    ancillary, failing, incomplete = counts["n/a"], counts["fail"], counts["incomplete"]
    total = counts.total() - ancillary
    structures = plural(
        "report.structures", "{count} structure", "{count} structures", len(findings.structures)
    )
    scope = {"members": _members(total), "structures": structures}
    if not total:
        found = message("report.no_members", "There are no members to assess.")
    elif failing:
        found = plural(
            "report.failing",
            "Of {members} in {structures}, {count} is below code.",
            "Of {members} in {structures}, {count} are below code.",
            failing,
            **scope,
        )
    elif incomplete == total:
        found = message(
            "report.none_checked", "Of {members} in {structures}, none could be fully checked.", **scope
        )
    else:
        found = message(
            "report.none_failing", "Of {members} in {structures}, none was found to be below code.", **scope
        )
    gap = message("report.incomplete", "{count} could not be fully checked.", count=whole(incomplete))
    others = plural(
        "report.ancillary",
        "{count} further member is not structural.",
        "{count} further members are not structural.",
        ancillary,
    )
    return joined([found, 0 < incomplete < total and gap, ancillary and others])


def call_to_act(findings: Findings) -> Message:
    """Says how many members cannot wait, or nothing if all of them can."""
    now, soon = (findings.workload[urgency].members for urgency in (Urgency.NOW, Urgency.MONTHS))
    urgent = plural(
        "report.act_now",
        "{count} member needs an engineer's decision now.",
        "{count} members need an engineer's decision now.",
        now,
    )
    due = plural(
        "report.act_soon",
        "{count} member needs action within 3 months.",
        "{count} members need action within 3 months.",
        soon,
    )
    return joined([now and urgent, soon and due])


def cost_summary(findings: Findings) -> Message:
    loads = findings.workload.values()
    estimated, lacking = sum(load.estimated for load in loads), sum(load.unestimated for load in loads)
    known = plural(
        "report.cost",
        "By the owner's own figures, repairing {count} member would cost {cost}.",
        "By the owner's own figures, repairing {count} members would cost {cost}.",
        estimated,
        cost=whole(sum(load.cost for load in loads)),
    )
    unknown = plural(
        "report.cost_unknown",
        "The repair of {count} member is not yet estimated.",
        "The repairs of {count} members are not yet estimated.",
        lacking,
    )
    return joined([estimated and known, lacking and unknown])


def coverage(findings: Findings) -> str:
    """What the passes do not cover, or nothing if they cover everything."""
    return unchecked_summary(findings.unchecked)


def defect_summary(findings: Findings) -> str:
    kinds = each_in((defect_label(kind).lower(), findings.defect_kinds[kind]) for kind in WORST_FIRST)
    members = _members(findings.damaged_count)
    return kinds and message(
        "report.defects", "Defects are open in {members}: {kinds}.", members=members, kinds=kinds
    )


def cause_summary(findings: Findings) -> Message:
    causes = each_in((words, findings.causes[cause]) for cause, words in CAUSES.items())
    return message(
        "report.causes", "A member can fail several checks. The main cause is {causes}.", causes=causes
    )


def change_summary(findings: Findings) -> Message:
    counts = [(Term(kind.capitalize()), findings.change_counts[kind]) for kind in changes.KINDS]
    said = [
        message("report.change", "{kind}: {count}.", kind=kind, count=whole(n)) for kind, n in counts if n
    ]
    return joined(said) or message("report.no_change", "No verdict has changed.")
