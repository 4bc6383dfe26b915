import contextlib
import signal
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.wsgi import get_wsgi_application

from config.serving import listen, make_server
from config.spooling import answer_full_disks
from inventory.db.migrating import migrate
from workers.embedded import start_embedded


class Command(BaseCommand):
    help = "Migrate, then serve the pages and the API. Without REDIS_URL, run the worker and scheduler too."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="add a synthetic portfolio, and print a login"
        )
        parser.add_argument("--port", type=int, default=8000, help="8000 by default")
        parser.add_argument("--host", default="127.0.0.1", help="by default 127.0.0.1, this machine alone")

    def handle(self, *args: Any, demo: bool, port: int, host: str, **options: Any) -> None:
        migrate()
        answer_full_disks()
        try:
            sockets = listen(host, port)
        except OSError as error:
            raise CommandError(
                f"cannot listen on {host}:{port}: {error.strerror}; try --port", returncode=2
            ) from None
        server, port = make_server(get_wsgi_application(), sockets), sockets[0].getsockname()[1]
        if demo:
            call_command("demo", stdout=self.stdout)
        if not settings.REDIS_URL:
            start_embedded()
        self.stdout.write(f"Holdfast is at http://{host}:{port}/ with its data in {settings.DATA_DIR}")
        self.stdout.flush()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt):
            server.run()
