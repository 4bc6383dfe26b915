"""`screening/`, `editions/` and `grades/`."""

from typing import Any

from rest_framework import serializers

from api.base import Resource, Worked, member_names, routes, row_serializer
from api.filters import ByStructure, one_of
from api.resources.assets import MemberFilter
from assessment.inputs.quantity import Layout
from assessment.report.grades import CAUTION, COLUMNS
from assessment.screening.ranking import PRIORITIES
from inventory.models import Member
from inventory.models.registers import HISTORY, Edition, Screening
from inventory.records.grades import grades_of
from inventory.records.screening import with_reasons


class ScreeningSerializer(serializers.Serializer):
    structure = serializers.CharField(source="structure.key")
    structure_id = serializers.IntegerField()
    name = serializers.CharField(source="structure.name")
    material = serializers.CharField(source="structure.material")
    priority = serializers.ChoiceField(list(PRIORITIES))
    score = serializers.IntegerField(help_text="Higher for more need. Only its order has a meaning.")
    reasons = serializers.ListField(child=serializers.CharField())


class ScreeningFilter(ByStructure):
    priority = one_of("priority", PRIORITIES)


class Screenings(Worked):
    """The structures that have a register's facts and no members, the neediest first. None is a pass."""

    queryset = Screening.objects.select_related("structure").order_by("-score", "pk")
    serializer_class = ScreeningSerializer
    filterset_class = ScreeningFilter

    def work_out(self, rows: list[Any]) -> None:
        for rank, reasons in with_reasons(rows):
            vars(rank).update(reasons=reasons)


class Editions(Resource):
    """Each upload's record of a structure's condition."""

    queryset = (
        Edition.objects.filter(retired_in=None, structure__retired=False)
        .select_related("structure")
        .order_by("pk")
    )
    serializer_class = row_serializer(
        "Edition",
        Layout("editions", tuple(HISTORY)),
        structure=serializers.CharField(source="structure.key"),
        structure_id=serializers.IntegerField(),
    )
    filterset_class = ByStructure


def _grade_field(name: str) -> serializers.Field:
    numbered = name in ("condition_state", "condition_state_at_worst")
    field = serializers.IntegerField if numbered else serializers.CharField
    return field(source=f"grades.{name}", allow_null=True, help_text=CAUTION if name == "basis" else None)


class Grades(Worked):
    """Each member's suggested grades, which are indicative. They are null until it has been looked at."""

    queryset = Member.objects.filter(retired=False).select_related("structure").order_by("pk")
    serializer_class = row_serializer(
        "Grades",
        Layout("grades", ()),
        **member_names(""),
        **{name: _grade_field(name) for name in COLUMNS[2:]},
    )
    filterset_class = MemberFilter

    def work_out(self, rows: list[Any]) -> None:
        found = grades_of(self.caller.organisation, [member.pk for member in rows]).to_dict("index")
        for member in rows:
            member.grades = found.get(member.pk, dict.fromkeys(COLUMNS))


urlpatterns = routes(screening=Screenings, editions=Editions, grades=Grades)
