"""The files that a browser keeps, so that a round opens with no signal. None holds anybody's data."""

import hashlib
import json
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import gettext as _

from inventory.forms.site_form import SiteForm

_STATIC = Path(__file__).parent.parent / "static"


def shell_page() -> str:
    """It is made without the request, so the browser's cache holds only the user's language and units."""
    return render_to_string("inventory/round/app.html", {"form": SiteForm(None, {})})


def service_worker() -> str:
    """Its version changes with any file or word, which makes browsers fetch them all again."""
    folder = _STATIC / "inventory"
    files = [folder / "site.css", folder / "field.css", folder / "field.js", *sorted(folder.glob("round/*"))]
    version = hashlib.sha256(shell_page().encode() + b"".join(file.read_bytes() for file in files))
    addresses = [static(file.relative_to(_STATIC).as_posix()) for file in files]
    shell = {"version": version.hexdigest(), "files": [reverse("round"), *addresses]}
    worker = static("inventory/round/worker.js")
    return f"const SHELL = {json.dumps(shell)};\nimportScripts({json.dumps(worker)});\n"


def manifest() -> dict[str, Any]:
    icons = [
        {
            "src": static(f"inventory/round/icon-{side}.png"),
            "sizes": f"{side}x{side}",
            "type": "image/png",
            "purpose": "any maskable",
        }
        for side in (192, 512)
    ]
    return {
        "name": _("Holdfast inspection rounds"),
        "short_name": "Holdfast",
        "start_url": reverse("round"),
        # An installed app on iOS has cookies of its own, so the login page must open inside it.
        "scope": reverse("portfolio"),
        "display": "standalone",
        "theme_color": "#1c2733",
        "background_color": "#f5f7f9",
        "icons": icons,
    }
