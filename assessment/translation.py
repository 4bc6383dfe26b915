"""The gettext catalogues, which serve the pages and the engine alike. They are compiled in memory."""

import gettext
import io
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "ko": "한국어"}
"""Each language's code, and its name for itself. The source is in English, which needs no catalogue."""


def catalogue_path(language: str) -> Path:
    return Path(__file__).parent / "locale" / f"{language}.po"


@cache
def catalogue(language: str) -> gettext.GNUTranslations:
    # Imported here, so that a command in English does not wait for Babel.
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with catalogue_path(language).open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
