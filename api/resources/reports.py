"""`schedules/` and `reports/`."""

import datetime
from typing import Any

import django_filters
from django.http import FileResponse
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base import OfStructure, Resource, routes
from api.filters import ByStructure, id_filter, one_of
from api.links import public_link
from api.naming import Scope, structure_of
from api.revisions import RevisionField, Tagged, check_match, merged
from inventory.models import State
from inventory.models.reports import Mail, Report, ReportComment, Schedule
from inventory.models.results import COUNTED
from inventory.records.revisions import held
from inventory.reports import reviewing
from inventory.reports.downloads import TYPES, download, download_draft
from inventory.reports.requesting import request_report, try_again
from inventory.reports.schedules import checked_addresses, delete_schedule, save_schedule, schedule_values


@extend_schema_field({"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?$"})
class WallTime(serializers.TimeField):
    """With no offset, which OpenAPI's `time` would need and Django would drop unread."""

    input_formats = ("%H:%M", "%H:%M:%S")


class _Addressed(OfStructure):
    recipients = serializers.ListField(child=serializers.CharField(), read_only=True)


class ScheduleSerializer(_Addressed):
    time = WallTime()
    revision = RevisionField(schedule_values)

    class Meta:
        model = Schedule
        exclude = ("organisation",)


class MailSerializer(serializers.ModelSerializer):
    recipient = serializers.CharField()

    class Meta:
        model = Mail
        fields = ("recipient", "state", "attempts", "error", "sent_at")


class ReportCommentSerializer(serializers.ModelSerializer):
    user = serializers.CharField(source="user.username")

    class Meta:
        model = ReportComment
        fields = ("user", "text", "created_at")


class ReportRemark(serializers.Serializer):
    text = serializers.CharField(max_length=reviewing.LONGEST_COMMENT)


class ReportApproval(serializers.Serializer):
    name = serializers.CharField(
        max_length=reviewing.LONGEST_NAME, default="", help_text="As it is to be printed. Default: your own."
    )
    text = serializers.CharField(
        max_length=reviewing.LONGEST_COMMENT, allow_blank=True, default="", help_text="A last comment."
    )


class ReportSerializer(_Addressed):
    as_of = serializers.DateField(source="run.as_of")
    changes = serializers.DictField(child=serializers.IntegerField(), help_text="Members by kind of change.")
    mail = MailSerializer(many=True)
    comments = ReportCommentSerializer(many=True)
    approved_by = serializers.CharField(source="approved_by.username", allow_null=True)
    pdf = serializers.SerializerMethodField()
    xlsx = serializers.SerializerMethodField()

    class Meta:
        model = Report
        exclude = ("organisation", "requested_by", "last_flag_event", "content_sha256")
        extra_kwargs = {name: {"allow_null": True} for name in COUNTED}

    def to_representation(self, report: Report) -> dict[str, Any]:
        """Withholds the counts until the report is made, since a count of 0 would read as good news."""
        shown = super().to_representation(report)
        return shown if report.state == State.DONE else shown | dict.fromkeys(COUNTED)

    def _link(self, report: Report, form: str) -> str | None:
        link = public_link(self.context["request"], reverse(f"api:reports-{form}", args=[report.pk]))
        return link if report.state == State.DONE else None

    def get_pdf(self, report: Report) -> str | None:
        return self._link(report, "pdf")

    def get_xlsx(self, report: Report) -> str | None:
        return self._link(report, "xlsx")


class ReportOrder(Scope):
    recipients = serializers.ListField(child=serializers.CharField(), default=list)
    hold_for_approval = serializers.BooleanField(
        required=False, help_text="Mail the recipients only once an engineer has approved the report."
    )


class ScheduleOrder(ReportOrder):
    name = serializers.CharField(max_length=100, allow_blank=True, default="")
    frequency = serializers.ChoiceField(Schedule.Frequency.choices)
    starts_on = serializers.DateField(
        allow_null=True,
        default=None,
        help_text="Default: today. It sets the weekday or the day of the month.",
    )
    time = WallTime(default=datetime.time(6))
    time_zone = serializers.CharField(allow_blank=True, default="", help_text="Default: the organisation's.")
    active = serializers.BooleanField(default=True)


class ReportFilter(ByStructure):
    state = one_of("state", State.values)
    schedule = id_filter("schedule_id")
    period = django_filters.CharFilter()
    approved = django_filters.rest_framework.BooleanFilter("approved_at", "isnull", exclude=True)


class _ScheduleFilter(ByStructure):
    class Meta:
        model = Schedule
        fields = ("frequency", "active")


class Schedules(Tagged, Resource):
    """Reports that are made and mailed by themselves."""

    queryset = Schedule.objects.select_related("structure").order_by("pk")
    serializer_class = ScheduleSerializer
    filterset_class = _ScheduleFilter

    def _order(self, partial: bool = False) -> dict[str, Any]:
        # What a GET gave can be sent back with changes.
        order = self.valid(ScheduleOrder, partial=partial, ignoring=("id", "next_run_at", "revision"))
        if not partial or order.keys() & {"structure", "structure_id"}:
            order["structure"] = structure_of(order, self.caller)
        order.pop("structure_id", None)
        return order

    def _edit(self, partial: bool) -> Response:
        with held(self.caller.organisation):
            schedule, order = self.get_object(), self._order(partial)
            sent = order | {"structure": order["structure"].key} if order.get("structure") else order
            wanted = merged(self.request, schedule.pk, sent, schedule_values(schedule))
            saved = save_schedule(self.caller, schedule.pk, **{name: order[name] for name in wanted})
        return Response(ScheduleSerializer(saved).data)

    @extend_schema(request=ScheduleOrder, responses={201: ScheduleSerializer})
    def create(self, request: Any) -> Response:
        return Response(ScheduleSerializer(save_schedule(self.caller, None, **self._order())).data, 201)

    @extend_schema(request=ScheduleOrder)
    def update(self, request: Any, pk: str) -> Response:
        return self._edit(partial=False)

    @extend_schema(request=ScheduleOrder)
    def partial_update(self, request: Any, pk: str) -> Response:
        return self._edit(partial=True)

    def destroy(self, request: Any, pk: str) -> Response:
        """Deletes the schedule, and keeps its reports."""
        with held(self.caller.organisation):
            schedule = self.get_object()
            check_match(request, schedule.pk, schedule_values(schedule))
            delete_schedule(self.caller, schedule)
        return Response(status=204)

    @extend_schema(request=None, responses={201: ReportSerializer})
    @action(detail=True, methods=["post"])
    def run(self, request: Any, pk: str) -> Response:
        """Makes and mails its report now. The next one still comes when it is due."""
        report = request_report(self.caller.organisation, request.user, schedule=self.get_object())
        return Response(ReportSerializer(report, context={"request": request}).data, 201)


class Reports(Resource):
    """Stored reports, newest first. Poll `state` until it is done or failed."""

    queryset = (
        Report.objects.select_related("structure", "run", "approved_by")
        .prefetch_related("mail", "comments__user")
        .order_by("-pk")
    )
    serializer_class = ReportSerializer
    filterset_class = ReportFilter

    @extend_schema(request=ReportOrder, responses={201: ReportSerializer})
    def create(self, request: Any) -> Response:
        """Reassesses one structure or, with none, the whole portfolio, and reports on it."""
        order = self.valid(ReportOrder)
        report = request_report(
            self.caller.organisation,
            request.user,
            structure=structure_of(order, self.caller),
            recipients=checked_addresses(order["recipients"]),
            hold_for_approval=order.get("hold_for_approval", False),
        )
        return Response(self.get_serializer(report).data, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def retry(self, request: Any, pk: str) -> Response:
        """Makes a failed report afresh, or sends its failed mail again."""
        try_again(self.get_object())
        return self.retrieve(request)

    @extend_schema(request=ReportRemark)
    @action(detail=True, methods=["post"])
    def comment(self, request: Any, pk: str) -> Response:
        """Adds a reviewer's comment to a draft. The approved copy prints it."""
        reviewing.comment(self.get_object(), self.caller, **self.valid(ReportRemark))
        return self.retrieve(request)

    @extend_schema(request=ReportApproval)
    @action(detail=True, methods=["post"])
    def approve(self, request: Any, pk: str) -> Response:
        """Approves a draft for good. Its `pdf` becomes the approved copy, and held mail is sent."""
        reviewing.approve(self.get_object(), self.caller, **self.valid(ReportApproval))
        return self.retrieve(request)

    @extend_schema(responses={(200, TYPES["pdf"]): bytes})
    @action(detail=True)
    def draft(self, request: Any, pk: str) -> FileResponse:
        """Downloads the draft, also after the report has been approved."""
        return download_draft(self.get_object())

    @extend_schema(responses={(200, TYPES["pdf"]): bytes})
    @action(detail=True)
    def pdf(self, request: Any, pk: str) -> FileResponse:
        return download(self.get_object(), "pdf")

    @extend_schema(responses={(200, TYPES["xlsx"]): bytes})
    @action(detail=True)
    def xlsx(self, request: Any, pk: str) -> FileResponse:
        return download(self.get_object(), "xlsx")


urlpatterns = routes(schedules=Schedules, reports=Reports)
