from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from assessment.inputs.problems import InputError
from inventory.archive.restoring import restore_archive


class Command(BaseCommand):
    help = "Load an archive of `holdfast backup` into an empty installation, on SQLite or PostgreSQL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--allow-missing-files",
            action="store_true",
            help="restore the rest even if an upload, photo or report is missing or damaged",
        )

    def handle(self, *args: Any, file: Path, allow_missing_files: bool, **options: Any) -> None:
        try:
            manifest = restore_archive(file, allow_missing_files)
        except (InputError, OSError) as error:
            raise CommandError(str(error), returncode=2) from None
        self.stdout.write(
            f"Restored {len(manifest['tables'])} tables and {len(manifest['files']):,} files from {file}"
        )
        for fault in manifest["faults"]:
            self.stderr.write(f"Warning: {fault}")
