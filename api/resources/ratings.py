"""`descriptions/` and `ratings/`."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from api.base import OfStructure, Worked, routes, row_serializer
from api.filters import ByStructure, one_of
from api.resources.assets import Assets
from api.revisions import RevisionField
from assessment.capacity.crossing import SIGNATURE
from assessment.capacity.ratings import BASES, INCOMPLETE
from assessment.inputs.descriptions import DESCRIPTIONS
from inventory.forms.quantities import values_of
from inventory.models.ratings import Description, Rating
from inventory.ratings import showing
from inventory.ratings.making import current_ratings
from inventory.records.descriptions import retire_descriptions, row_of


class Descriptions(Assets):
    """The descriptions of bridges and floors. Saving one generates its members and their sections."""

    queryset = (
        Description.objects.filter(retired=False, structure__retired=False)
        .select_related("structure")
        .order_by("pk")
    )
    serializer_class = row_serializer(
        "Description",
        DESCRIPTIONS,
        structure=serializers.CharField(source="structure.key"),
        structure_id=serializers.IntegerField(read_only=True),
        revision=RevisionField(lambda row: values_of(row, DESCRIPTIONS)),
    )
    filterset_class = ByStructure
    layout, retire = DESCRIPTIONS, staticmethod(retire_descriptions)
    keys = {"structure": "structure__key", "part": "key"}

    def _body(self) -> dict[str, Any]:
        """A description is checked whole, so a PATCH starts from what is stored."""
        body = super()._body()
        body.pop("structure_id", None)
        return row_of(self.get_object()) | body if self.action == "partial_update" else body


class RatingSerializer(OfStructure):
    rating_factor = serializers.SerializerMethodField(
        help_text="The least under the design load. Null if it would clear damage that is not measured."
    )
    provisional_factor = serializers.SerializerMethodField(
        help_text="Of an incomplete rating, on what is known."
    )
    check = serializers.CharField(source="limit")
    caution = serializers.SerializerMethodField()
    stale = serializers.BooleanField(help_text="Its records, or the engine, have changed since.")

    class Meta:
        model = Rating
        fields = (
            "id", "structure", "structure_id", "run", "revision", "as_of", "engine_version", "basis",
            "rating_factor", "provisional_factor", "as_built_factor", "vehicle", "member", "check",
            "partial", "restricted", "restriction_year", "error", "caution", "stale",
        )  # fmt: skip

    def get_rating_factor(self, rating: Rating) -> float | None:
        return None if rating.basis == INCOMPLETE and (rating.factor or 0) >= 1 else rating.factor

    def get_provisional_factor(self, rating: Rating) -> float | None:
        return rating.factor if rating.basis == INCOMPLETE else None

    def get_caution(self, rating: Rating) -> str:
        return SIGNATURE


class RatingFilter(ByStructure):
    basis = one_of("basis", BASES)


class Ratings(Worked):
    """The newest load rating of each structure. Its number changes whenever the structure is rated again."""

    queryset = current_ratings().defer("summary").order_by("pk")
    serializer_class = RatingSerializer
    filterset_class = RatingFilter

    def work_out(self, rows: list[Any]) -> None:
        showing.mark_stale(rows)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def summary(self, request: Any, pk: str) -> Response:
        """Gives every factor, with the vehicles, the envelopes, the forecast and the assumptions."""
        rating = self.get_object()
        return Response(vars(showing.summary_of(rating)) | {"notices": [SIGNATURE, *showing.notices(rating)]})

    @extend_schema(responses=RatingSerializer(many=True))
    @action(detail=True, pagination_class=None, filterset_class=None)
    def history(self, request: Any, pk: str) -> Response:
        """Gives the structure's ratings, the newest first."""
        earlier = Rating.objects.filter(structure=self.get_object().structure_id).select_related("structure")
        ratings = list(earlier.defer("summary").order_by(*Rating.NEWEST_FIRST))
        return Response(self.get_serializer(ratings, many=True).data)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Any, pk: str) -> Any:
        """Gives the rating summary as a PDF."""
        return showing.rating_download(self.get_object())


urlpatterns = routes(descriptions=Descriptions, ratings=Ratings)
