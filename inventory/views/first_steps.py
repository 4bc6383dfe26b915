"""What leads a new organisation from an empty portfolio to its first report."""

from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from inventory.models import Inspection, Member, Membership, Role
from inventory.models.reports import Report


class Step(NamedTuple):
    title: str
    advice: str
    done: bool
    links: list[tuple[str, str]]
    """Each has a label and an address. A step that cannot be taken yet has none."""
    next: bool = False


def first_steps(by: Membership) -> list[Step]:
    """Lists the steps, or nothing once there is a report, or for somebody who may not take them."""
    if not by.at_least(Role.ENGINEER) or Report.objects.restrict(by).exists():
        return []
    upload = reverse("imports")
    described = Member.objects.restrict(by).filter(retired=False).exists()
    inspected = described and Inspection.objects.restrict(by).filter(retired_in=None).exists()
    sources = [
        (_("Describe a bridge"), reverse("description-add")),
        (_("Upload a member schedule"), f"{upload}?kind=members"),
        (_("Upload a register"), f"{upload}?kind=structures"),
    ]
    readings = [
        (_("Choose a member to inspect"), reverse("members")),
        (_("Upload inspections"), f"{upload}?kind=inspections"),
    ]
    return [
        Step(
            _("Say what you own"),
            _(
                "Describe a bridge from its drawings, or upload a spreadsheet of members. "
                "With only a register, you get a list of which bridges to assess first."
            ),
            described,
            sources,
            next=True,
        ),
        Step(
            _("Record an inspection"),
            _("Enter the defects and measurements from the site. Each member is then checked again."),
            inspected,
            readings if described else [],
            next=True,
        ),
        Step(
            _("Make a report"),
            _("It says what to do and how soon. An engineer reviews and approves it."),
            False,
            [(_("Go to the reports"), reverse("reports"))] if described else [],
            next=inspected,
        ),
    ]
