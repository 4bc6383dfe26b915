"""Chooses the voice of a request or a job, and keeps Django's own gettext in step with it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.translation import trans_real

from assessment.customary import SI
from assessment.inputs.labels import LabelVoice
from assessment.inputs.problems import InputError, cause_of
from assessment.messages import Voice, render
from assessment.translation import LANGUAGES, catalogue

_PLAIN = LabelVoice()
_voice: ContextVar[Voice] = ContextVar("voice", default=_PLAIN)
_FOR_PROGRAMS = ("/api/", "/healthz")


def current_voice() -> Voice:
    return _voice.get()


def say(text: Any) -> str:
    """Words a message for the present reader. Plain text is left as it is."""
    return render(text, current_voice())


def say_error(error: Exception) -> str:
    """Words an error that was raised with a message, or with the problems of an input."""
    causes = (
        [problem.placed for problem in error.problems] if isinstance(error, InputError) else [cause_of(error)]
    )
    return "\n".join(map(say, causes))


def voice_of(organisation: Any) -> Voice:
    """Gives the voice of an organisation's mail and scheduled reports."""
    return LabelVoice(organisation.language, organisation.units)


@cache
def _django_language(language: str) -> str:
    """Gives Django's code for a language, having added our catalogue to Django's."""
    if language == "en":
        return settings.LANGUAGE_CODE
    trans_real.translation(language).merge(catalogue(language))
    return language


@contextmanager
def speaking(voice: Voice) -> Iterator[Voice]:
    """Makes templates, gettext and `say` use this voice."""
    token = _voice.set(voice)
    try:
        with translation.override(_django_language(voice.language)):
            yield voice
    finally:
        _voice.reset(token)


def _browser_language(request: HttpRequest) -> str:
    asked = trans_real.parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    languages = (tag.partition("-")[0] for tag, weight in asked if weight)
    return next((language for language in languages if language in LANGUAGES), "")


def _voice_for(request: HttpRequest) -> Voice:
    person = getattr(request.user, "membership", None)
    if person is None:
        return LabelVoice(_browser_language(request) or "en", SI)
    language = person.language or _browser_language(request) or person.organisation.language
    return LabelVoice(language, person.units or person.organisation.units)


class InReadersVoice:
    """Answers a person in their language and units. The API is always in English and SI."""

    def __init__(self, answer: Callable[[HttpRequest], HttpResponse]) -> None:
        self.answer = answer

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith(_FOR_PROGRAMS):
            with speaking(Voice()):
                return self.answer(request)
        with speaking(_voice_for(request)):
            response = self.answer(request)
        patch_vary_headers(response, ["Accept-Language"])
        return response
