from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from assessment.inputs.problems import InputError
from inventory.archive.saving import save_archive


class Command(BaseCommand):
    help = "Save the database and the stored files to one zip archive. The service can keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--allow-missing-files",
            action="store_true",
            help="save the rest even if an upload, photo or report is missing or damaged",
        )

    def handle(self, *args: Any, file: Path, allow_missing_files: bool, **options: Any) -> None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            cause = "the database is empty or from another release: check HOLDFAST_DATA_DIR and DATABASE_URL"
            raise CommandError(f"{cause}, or run `holdfast migrate`", returncode=2)
        try:
            manifest = save_archive(file, allow_missing_files)
        except InputError as error:
            raise CommandError(str(error), returncode=2) from None
        except OSError as error:
            # The draft's name would mean nothing to the user, but that of an unreadable stored file does.
            stored = Path(error.filename or file).is_relative_to(settings.MEDIA_ROOT)
            raise CommandError(
                f"{error.filename if stored else file}: {error.strerror}", returncode=2
            ) from None
        rows = sum(table["rows"] for table in manifest["tables"].values())
        self.stdout.write(f"Saved {rows:,} rows and {len(manifest['files']):,} files to {file}")
        for fault in manifest["faults"]:
            self.stderr.write(f"Warning: {fault}")
