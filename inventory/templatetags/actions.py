"""What to do about a member or a flag, as pages show it."""

from typing import Any

from django import template
from django.urls import reverse

from assessment.actions.advice import Action, actions_of, checklist_of
from assessment.actions.checklist import INSPECTION, MEMBER, SECTION, Item
from assessment.inputs.repair_work import METHODS, STATES
from assessment.messages import Term
from inventory.languages.speaking import say
from inventory.models import Flag, Membership, Repair, Result, Role
from inventory.records.repairs import costs_of
from inventory.runs.advice import action_on

register = template.Library()
_FORMS = {MEMBER: ("member-edit", Role.ENGINEER), INSPECTION: ("inspect", Role.INSPECTOR)}


@register.filter
def action(flag: Flag) -> Action:
    return action_on(flag.check_name, flag.result)


@register.filter
def state_label(repair: Repair) -> str:
    return say(Term(STATES[repair.state or "done"]))


@register.filter
def method_label(repair: Repair) -> str:
    return say(Term(METHODS.get(repair.method) or (repair.kind or "repair").capitalize()))


def _link(item: Item, result: Result, by: Membership) -> str:
    if item.table == SECTION:
        return f"{reverse('member', args=[result.member_id])}#sections"
    if item.table not in _FORMS or not by.at_least(_FORMS[item.table][1]):
        return ""
    return f"{reverse(_FORMS[item.table][0], args=[result.member_id])}#id_{item.column}"


@register.inclusion_tag("inventory/actions.html")
def what_to_do(result: Result, by: Membership) -> dict[str, Any]:
    actions, member = actions_of(vars(result)), result.member_id
    costs = costs_of(by.organisation_id, [member], by.organisation.revision)
    return {
        "member_id": member,
        "actions": actions,
        "checklist": [(item.text, _link(item, result, by)) for item in checklist_of(vars(result))],
        "estimate": costs.estimate(member, actions),
        "may_plan": by.at_least(Role.ENGINEER) and member not in costs.booked,
    }
