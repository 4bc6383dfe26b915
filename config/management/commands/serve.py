import contextlib
import signal
from argparse import ArgumentParser
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.wsgi import get_wsgi_application

from assessment.tables.limits import MAX_BYTES
from config.spooling import answer_full_disks
from inventory.schema import migrate
from workers.embedded import start_embedded


class Command(BaseCommand):
    help = "Migrate, then serve the pages and the API. Without REDIS_URL, run the worker and scheduler too."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--demo", action="store_true", help="add a synthetic portfolio, and print a login"
        )
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1")

    def handle(self, *args: Any, demo: bool, port: int, host: str, **options: Any) -> None:
        migrate()
        answer_full_disks()
        # Behind a proxy that ends TLS, the client's address and scheme come from its headers.
        forwarded = {"trusted_proxy": "*", "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"}}
        proxy = forwarded if settings.SECURE_SSL_REDIRECT else {}
        try:
            server = waitress.create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                max_request_body_size=2 * MAX_BYTES,
                **proxy,
            )
        except OSError as error:
            raise CommandError(
                f"cannot listen on {host}:{port}: {error.strerror}; try --port", returncode=2
            ) from None
        if demo:
            call_command("demo", stdout=self.stdout)
        if not settings.REDIS_URL:
            start_embedded()
        self.stdout.write(
            f"Holdfast is at http://{host}:{server.effective_port}/ with its data in {settings.DATA_DIR}"
        )
        self.stdout.flush()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt):
            server.run()
