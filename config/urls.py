from types import ModuleType

from django.urls import URLPattern, include, path

from api import resources
from assessment.discovery import modules_of
from inventory import views


def _patterns(package: ModuleType) -> list[URLPattern]:
    return [pattern for module in modules_of(package) for pattern in getattr(module, "urlpatterns", ())]


handler404 = "api.errors.not_found"

urlpatterns = [
    path("api/v1/", include((_patterns(resources), "api"))),
    path("api/", include("api.documentation")),
    *_patterns(views),
]
