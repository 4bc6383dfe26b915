"""`/api/v1/` itself."""

from typing import Any

from django.urls import get_resolver, path, reverse
from drf_spectacular.utils import extend_schema
from rest_framework.response import Response
from rest_framework.views import APIView

from api.links import public_link


class Index(APIView):
    @extend_schema(operation_id="index", responses=dict)
    def get(self, request: Any) -> Response:
        """Says who you are, and gives the address of each list."""
        routes = get_resolver().namespace_dict["api"][1].reverse_dict
        lists = sorted(name for name in routes if isinstance(name, str) and name.endswith("-list"))
        links = {name.removesuffix("-list"): reverse(f"api:{name}") for name in lists}
        links |= {"schema": reverse("schema"), "docs": reverse("api-docs")}
        caller = request.auth
        return Response(
            {"user": str(caller), "organisation": caller.organisation.name, "role": caller.role}
            | {name: public_link(request, link) for name, link in links.items()}
        )


urlpatterns = [path("", Index.as_view(), name="index")]
