from typing import Any

from django.core.management.base import BaseCommand

from assessment.translation import LANGUAGES, catalogue_path
from inventory.languages.extraction import merged_catalogue, save_catalogue, untranslated


class Command(BaseCommand):
    help = "Add new strings to the catalogues, and remove those that nothing uses."
    requires_system_checks: list[str] = []

    def handle(self, *args: Any, **options: Any) -> None:
        for language in LANGUAGES.keys() - {"en"}:
            catalogue = merged_catalogue(language)
            save_catalogue(catalogue)
            left = len(untranslated(catalogue))
            self.stdout.write(f"{catalogue_path(language)}: {left:,} of {len(catalogue):,} to translate")
