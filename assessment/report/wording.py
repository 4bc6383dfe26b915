"""A report's plain words, for a reader who is not an engineer."""

from assessment.formatting import defect_label
from assessment.member.checks.catalogue import ALL_CHECKS
from assessment.member.evidence.defects import WORST_FIRST
from assessment.report import changes
from assessment.report.findings import Findings

VERDICTS = {
    "fail": ("below code", "At least one check is not met. An engineer should review each."),
    "incomplete": ("incomplete", "Could not be fully checked, and must not be taken as passing."),
    "watch": ("on watch", "No check fails, but there is a reason to keep it under review."),
    "pass": ("passing", "Meets every check that was made."),
}
FAILURES = {check.name: check.failure for check in ALL_CHECKS if check.can_fail}
CAUSES = {
    "corrosion": "corrosion",
    "as-built": "details or concrete that would fall short even without corrosion",
    "observed": "a measurement that is over its limit",
}
METHODS = (
    "Each member is checked by its own design code from its recorded details and its inspections up to the "
    "assessment date. The latest measured loss of steel is carried forward to that date. Its verdict is that "
    "of its worst check, in the order below code, incomplete, on watch, passing. Utilisation is demand over "
    "capacity: above 1, the check is not met.",
    "Anchorage compares the length provided with that required at the corroded bond strength, by Han and Lee "
    "(2024) unless another model is chosen. Crack width is the largest of that by Kim, Lee and Kim (2006), "
    "that by the code and that measured. Flexure uses the corroded bars. Restraint cracking is checked where "
    "it is recorded. Ductility and other signs of corrosion can put a member on watch.",
    "A defect is open until it is marked repaired, or its member is repaired. A spall, a delamination, an "
    "exposed bar or a rust stain keeps a member from passing. Defects of surfacing, joints and drains are "
    "listed, and enter no check.",
    "Below code does not mean that a member is about to collapse, and passing does not prove that it is "
    "safe. Shear, slenderness, fatigue, prestress, foundations and the structure as a whole are not "
    "assessed. The rules that join the published models into a verdict are Holdfast's own, and corrosion can "
    "be worse away from the places that were inspected.",
    "A member's calculation sheet gives every input, step and clause, and marks the constants that have not "
    "been checked against the standard. Accepting a flag does not change a verdict. This report supports an "
    "engineer's judgement and does not replace it.",
)


def counted(count: int, noun: str = "member") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _are(count: int) -> str:
    return "is" if count == 1 else "are"


def headline(findings: Findings) -> str:
    if not findings.screened:
        return _member_headline(findings)
    members = _member_headline(findings) if findings.verdicts.total() else ""
    return f"{members} {findings.screened.headline()}".strip()


def _member_headline(findings: Findings) -> str:
    counts = findings.verdicts
    ancillary, failing, incomplete = counts["n/a"], counts["fail"], counts["incomplete"]
    total = counts.total() - ancillary
    others = f" {counted(ancillary, 'further member')} {_are(ancillary)} not structural." if ancillary else ""
    if not total:
        return f"There are no members to assess.{others}"
    of_all = f"Of {counted(total)} in {counted(len(findings.structures), 'structure')}"
    found = f"{failing:,} {_are(failing)} below code" if failing else "none was found to be below code"
    gap = f" {incomplete:,} could not be fully checked." if incomplete else ""
    return f"{of_all}, {found}.{gap}{others}"


def coverage(findings: Findings) -> str:
    """What the passes do not cover, or nothing if they cover everything."""
    said = "; ".join(f"{check} in {count:,}" for check, count in findings.unchecked.most_common())
    return said and f"Not checked in members that pass or are on watch: {said}."


def defect_summary(findings: Findings) -> str:
    counts = findings.defect_kinds
    said = "; ".join(
        f"{defect_label(kind).lower()} in {counts[kind]:,}" for kind in WORST_FIRST if counts[kind]
    )
    return said and f"Defects are open in {counted(findings.damaged_count)}: {said}."


def change_summary(findings: Findings) -> str:
    counts = findings.change_counts
    said = [f"{kind}: {counts[kind]:,}" for kind in changes.KINDS if counts[kind]]
    return f"{'; '.join(said).capitalize()}." if said else "No verdict has changed."
