from django.urls import URLPattern, include, path

from api import resources
from assessment.discovery import Registry
from inventory import views


def _patterns(registry: Registry) -> list[URLPattern]:
    return [pattern for module in registry.modules() for pattern in module.urlpatterns]


handler404 = "api.errors.not_found"

urlpatterns = [
    path("api/v1/", include((_patterns(resources.REGISTRY), "api"))),
    path("api/", include("api.documentation")),
    *_patterns(views.REGISTRY),
]
