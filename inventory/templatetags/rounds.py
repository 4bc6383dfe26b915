"""Gives the scripts that work with no signal their words and addresses."""

from django import template
from django.urls import reverse
from django.utils.html import json_script
from django.utils.translation import gettext as _

from assessment.formatting import defect_label
from assessment.inputs.defects import DEFECT
from inventory.rounds import device_keys
from inventory.rounds.words import words

register = template.Library()


@register.simple_tag
def round_settings() -> str:
    settings = {
        "words": words(),
        "defects": {name: _(defect_label(name)) for name in DEFECT.choices},
        "cookie": {"name": device_keys.COOKIE, "loggedOut": device_keys.LOGGED_OUT},
        "urls": {
            "app": reverse("round"),
            "worker": reverse("round-worker"),
            "session": reverse("round-session"),
            "structure": reverse("round-structure", args=[0]).replace("/0/", "/{id}/"),
        },
    }
    return json_script(settings, "round-settings")
