"""`imports/`."""

from dataclasses import asdict
from typing import Any

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.base import Resource, routes
from assessment.messages import render
from assessment.tables import ReadOptions
from assessment.tables.options import MAPS
from assessment.tables.voices import PARAMETERS
from inventory.importing import downloads, sessions
from inventory.importing.stored_problems import from_stored
from inventory.importing.withdrawing import withdraw
from inventory.models import Role
from inventory.models.imports import UPLOADED, Import

_WORDS = ("encoding", "decimal", "date_order", "sheet", "electrode", "strength", "service", "compression")


class ImportSerializer(serializers.ModelSerializer):
    kind = serializers.ChoiceField(
        list(UPLOADED), allow_blank=True, help_text="Blank until it is recognised."
    )

    class Meta:
        model = Import
        exclude = ("organisation", "uploaded_by", "queued_at", "previewed", "restated")

    def to_representation(self, session: Import) -> dict[str, Any]:
        shown = super().to_representation(session)
        for name in ("problems", "warnings"):
            shown[name] = [asdict(from_stored(found).worded(PARAMETERS)) for found in shown[name]]
        return shown


Upload: Any = type(
    "Upload",
    (serializers.Serializer,),
    {
        "file": serializers.FileField(),
        "kind": serializers.ChoiceField(
            list(UPLOADED),
            default="",
            allow_blank=True,
            help_text="Left out: it is recognised from the file.",
        ),
        "dry_run": serializers.BooleanField(default=False),
        "add_members": serializers.BooleanField(
            default=False, help_text="Adds the members that the inspections name, undescribed."
        ),
        **{name: serializers.CharField(required=False) for name in _WORDS},
        **{name: serializers.JSONField(required=False) for name in MAPS},
    },
)


class Imports(Resource):
    queryset = Import.objects.defer("restated").order_by("-pk")
    serializer_class = ImportSerializer
    parser_classes = (MultiPartParser,)
    filterset_fields = ("state", "kind")
    write_role = Role.INSPECTOR

    @extend_schema(request=Upload, responses={201: ImportSerializer})
    def create(self, request: Any) -> Response:
        given = self.valid(Upload)
        options = ReadOptions(
            **{name: given[name] for name in (*_WORDS, *MAPS, "add_members") if name in given}
        )
        session = sessions.start(self.caller, given["kind"], given["file"], options, given["dry_run"])
        return Response(ImportSerializer(session).data, 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def commit(self, request: Any, pk: str) -> Response:
        """Stores a dry run."""
        sessions.commit(self.get_object(), self.caller)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Any, pk: str) -> Response:
        withdraw(self.get_object(), self.caller)
        return self.retrieve(request)

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def original(self, request: Any, pk: str) -> FileResponse:
        return downloads.original(self.get_object())

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def marked(self, request: Any, pk: str) -> FileResponse:
        """Downloads the file as XLSX, with each problem beside its row."""
        return downloads.marked(self.get_object(), lambda problem: render(problem.cause, PARAMETERS))


urlpatterns = routes(imports=Imports)
