"""Actions and missing inputs, as the API gives them."""

from typing import Any

from rest_framework import serializers

from assessment.actions.advice import Action, actions_of, checklist_of
from assessment.actions.urgency import Urgency
from assessment.inputs.labels import LABELS
from assessment.member.checks.check import Consequence
from assessment.messages import joined, render
from inventory.models import Result
from inventory.records.repairs import costs_of


class ActionSerializer(serializers.Serializer):
    kind = serializers.CharField(
        help_text="A failing check, or broken-bar, incomplete, cover, other, watch or defects."
    )
    urgency = serializers.ChoiceField([urgency.name.lower() for urgency in Urgency])
    consequence = serializers.ChoiceField([consequence.name.lower() for consequence in Consequence])
    what = serializers.CharField()
    why = serializers.CharField()
    remedy = serializers.CharField()

    def to_representation(self, action: Action) -> dict[str, str]:
        return {
            "kind": action.kind,
            "urgency": action.urgency.name.lower(),
            "consequence": action.consequence.name.lower(),
            "what": render(action.what, LABELS),
            "why": render(joined(action.why), LABELS),
            "remedy": render(action.remedy, LABELS),
        }


class MissingInput(serializers.Serializer):
    text = serializers.CharField()
    table = serializers.CharField(
        help_text="`members`, `sections` or `inspections`. Blank if no one column would settle it."
    )
    column = serializers.CharField()


class Advice(serializers.Serializer):
    actions = ActionSerializer(many=True)
    missing = MissingInput(many=True)
    cost = serializers.FloatField(
        allow_null=True, help_text="Null if it needs no repair, or is not estimated."
    )
    cost_basis = serializers.CharField(allow_null=True, help_text="Null if it needs no repair.")


def advice_on(result: Result) -> Any:
    actions, organisation = actions_of(vars(result)), result.organisation
    estimate = costs_of(organisation.pk, [result.member_id], organisation.revision).estimate(
        result.member_id, actions
    )
    missing = [item._asdict() | {"text": render(item.text, LABELS)} for item in checklist_of(vars(result))]
    return Advice(
        {"actions": actions, "missing": missing, "cost": estimate.amount, "cost_basis": estimate.basis}
    ).data
