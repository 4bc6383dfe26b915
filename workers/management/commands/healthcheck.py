from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from inventory.system import liveness


class Command(BaseCommand):
    help = "Exit with 1 if no worker, or no scheduler, has been heard from lately. For health checks."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", choices=(liveness.WORKER, liveness.SCHEDULER))

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        if name in liveness.quiet():
            raise CommandError(f"the {name} has gone quiet")
