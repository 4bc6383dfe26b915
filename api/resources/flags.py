"""`flags/`, and what people do about them."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.actions import ActionSerializer
from api.base import Resource, body_of, checked_row, member_names, routes, row_serializer
from api.errors import refusal
from api.filters import ByMember, one_of
from assessment.inputs.inspections import REPAIRS
from assessment.member.results import CAUSES, CHECKS
from inventory.models import Flag, FlagEvent, Membership
from inventory.runs import flag_work
from inventory.runs.advice import action_on


class FlagSerializer(serializers.ModelSerializer):
    structure, member, structure_id, member_id = member_names().values()
    check = serializers.CharField(source="check_name")
    assignee = serializers.CharField(source="assignee.user.username", allow_null=True)
    awaiting_measurement = serializers.BooleanField(help_text="It is open, and its check is now incomplete.")
    action = serializers.SerializerMethodField()

    class Meta:
        model = Flag
        exclude = ("organisation", "check_name")

    @extend_schema_field(ActionSerializer)
    def get_action(self, flag: Flag) -> Any:
        return ActionSerializer(action_on(flag.check_name, flag.result)).data


class FlagEventSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username", allow_null=True)

    class Meta:
        model = FlagEvent
        exclude = ("organisation", "flag", "message")


class Assignment(serializers.Serializer):
    assignee = serializers.CharField(allow_null=True, help_text="A user name, or null for nobody.")


class Comment(serializers.Serializer):
    text = serializers.CharField(max_length=4000)


class Acceptance(serializers.Serializer):
    reason = serializers.CharField(max_length=4000)
    until = serializers.DateField()


class FlagFilter(ByMember):
    state = one_of("state", Flag.State.values)
    check = one_of("check_name", CHECKS)
    cause = one_of("cause", CAUSES)
    assignee = django_filters.CharFilter("assignee__user__username")
    acknowledged = django_filters.rest_framework.BooleanFilter("acknowledged_at", "isnull", exclude=True)
    min_utilisation = django_filters.NumberFilter("utilisation", "gte")
    ordering = one_of(
        "ordering", ["-criticality"], method=lambda rows, *_: rows.order_by("-state", "-criticality", "pk")
    )


class Flags(Resource):
    """Failing checks: the open ones first, by utilisation or, with `ordering`, by consequence."""

    queryset = (
        Flag.objects.select_related("member__structure", "member__standing", "assignee__user")
        .prefetch_related("result")
        .order_by("-state", "-utilisation", "pk")
    )
    leading = (Flag.State.OPEN, Flag.State.CLEARED)
    serializer_class = FlagSerializer
    filterset_class = FlagFilter

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def acknowledge(self, request: Any, pk: str) -> Response:
        """Records that somebody has seen it."""
        flag = self.get_object()
        self.valid(serializers.Serializer)
        flag_work.acknowledge(flag, self.caller)
        return self.retrieve(request)

    @extend_schema(request=Comment)
    @action(detail=True, methods=["post"])
    def comment(self, request: Any, pk: str) -> Response:
        """Adds a comment to its events."""
        flag_work.comment(self.get_object(), self.caller, **self.valid(Comment))
        return self.retrieve(request)

    @extend_schema(request=Assignment)
    @action(detail=True, methods=["post"])
    def assign(self, request: Any, pk: str) -> Response:
        """Gives it to somebody in the organisation."""
        flag, name = self.get_object(), self.valid(Assignment)["assignee"]
        people = Membership.objects.restrict(self.caller).filter(user__is_active=True)
        assignee = people.filter(user__username=name).first()
        if name and not assignee:
            raise refusal(f"there is no user {name!r} in your organisation", "assignee")
        flag_work.assign(flag, self.caller, assignee)
        return self.retrieve(request)

    @extend_schema(request=Acceptance)
    @action(detail=True, methods=["post"])
    def accept(self, request: Any, pk: str) -> Response:
        """Accepts the risk until a date. The member still fails."""
        flag_work.accept(self.get_object(), self.caller, **self.valid(Acceptance))
        return self.retrieve(request)

    @extend_schema(request=row_serializer("FlagRepair", REPAIRS))
    @action(detail=True, methods=["post"])
    def repair(self, request: Any, pk: str) -> Response:
        """Records a repair of its member. It clears only if that is done, and the check then passes."""
        flag, body = self.get_object(), body_of(request)
        names = flag.member.names
        for name in names.keys() & body.keys():
            if body[name] != names[name]:
                raise refusal("it is not the flag's", name)
        checked_row(body | names, REPAIRS, self.caller)
        flag_work.record_repair(flag, self.caller, body)
        return self.retrieve(request)

    @extend_schema(responses=FlagEventSerializer(many=True), filters=False)
    @action(detail=True, leading=())
    def events(self, request: Any, pk: str) -> Response:
        """Lists the flag's audit trail, oldest first."""
        events = FlagEvent.objects.restrict(self.caller).filter(flag=self.get_object())
        page = self.paginate_queryset(events.select_related("user").order_by("pk"))
        return self.get_paginated_response(FlagEventSerializer(page, many=True).data)


urlpatterns = routes(flags=Flags)
