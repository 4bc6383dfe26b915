"""`photos/`."""

from typing import Any

import django_filters
from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from api.base import Resource, checked_row, member_names, routes
from api.filters import ByMember
from api.naming import with_keys
from assessment.inputs.inspections import INSPECTIONS
from assessment.inputs.problems import InputError
from assessment.messages import message
from inventory.models import Member, Role
from inventory.models.imports import Photo
from inventory.records import photos
from inventory.records.changes import changing
from inventory.records.entries import plan_entries

PhotoSerializer: Any = type(
    "Photo",
    (serializers.Serializer,),
    {
        "id": serializers.IntegerField(),
        **member_names(),
        "date": serializers.DateField(),
        "caption": serializers.CharField(allow_blank=True),
        "content_type": serializers.CharField(),
        "digest": serializers.CharField(help_text="SHA-256 of the file."),
        "created_at": serializers.DateTimeField(),
    },
)


class PhotoUpload(serializers.Serializer):
    file = serializers.FileField(help_text="JPEG, HEIC, PNG or WebP, to 40 MB.")
    structure = serializers.CharField(required=False)
    member = serializers.CharField(required=False)
    member_id = serializers.IntegerField(required=False)
    date = serializers.CharField(help_text="Of the inspection.")
    caption = serializers.CharField(required=False, max_length=255, help_text="By default the file's name.")


class PhotoFilter(ByMember):
    date = django_filters.DateFilter()


class Photos(Resource):
    """Each belongs to a member's inspection of one date."""

    queryset = Photo.objects.filter(retired_in=None).select_related("member__structure").order_by("pk")
    serializer_class = PhotoSerializer
    parser_classes = (MultiPartParser,)
    filterset_class = PhotoFilter
    write_role = Role.INSPECTOR

    @extend_schema(request=PhotoUpload, responses={201: PhotoSerializer})
    def create(self, request: Any) -> Response:
        """Adds a photo. The same photo sent again for a member and date is stored once."""
        given, by = self.valid(PhotoUpload), self.caller
        upload, caption = given.pop("file"), given.pop("caption", "")
        plan = plan_entries(by.organisation, checked_row(with_keys(given, by), INSPECTIONS, by))
        if plan.problems:
            raise InputError(plan.problems)
        member = Member.objects.restrict(by).get(pk=plan.rows["member_id"][0])
        kept = photos.keep_photo(upload, caption)
        logged = message("audit.photo", "Added a photo of {member}", member=member)
        with changing(by.organisation, by.user, logged):
            photo = photos.attach(kept, member, plan.rows["date"][0].date(), by)
        return Response(PhotoSerializer(photo).data, 201)

    def destroy(self, request: Any, pk: str) -> Response:
        """Withdraws the photo."""
        photos.withdraw(self.get_object(), self.caller)
        return Response(status=204)

    @extend_schema(responses={(200, "image/*"): bytes})
    @action(detail=True)
    def original(self, request: Any, pk: str) -> FileResponse:
        return photos.served(self.get_object())

    @extend_schema(responses={(200, "image/jpeg"): bytes})
    @action(detail=True)
    def thumbnail(self, request: Any, pk: str) -> FileResponse:
        return photos.served(self.get_object(), small=True)


urlpatterns = routes(photos=Photos)
