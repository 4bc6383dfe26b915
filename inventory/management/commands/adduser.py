import secrets
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import transaction

from inventory.db.migrating import migrate
from inventory.models import Membership, Organisation, Role, Token


class Command(BaseCommand):
    help = "Create a user, and the organisation if it is new. The last line printed is an API token."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--org", required=True)
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--email", default="", help="for password resets and notices")

    def handle(self, *args: Any, name: str, org: str, role: str, email: str, **options: Any) -> None:
        migrate()
        password = secrets.token_urlsafe(12)
        user = User(username=name, email=email)
        user.set_password(password)
        try:
            with transaction.atomic():
                organisation = Organisation.objects.filter(name=org.strip()).first() or Organisation(
                    name=org.strip()
                )
                for row in (user, organisation):
                    row.full_clean()
                    if not row.pk:
                        row.save()
                token = Token.issue(
                    Membership.objects.create(organisation=organisation, user=user, role=role), "First token"
                )
        except ValidationError as error:
            causes = (f"{field}: {' '.join(messages)}" for field, messages in error.message_dict.items())
            raise CommandError("; ".join(causes), returncode=2) from None
        self.stdout.write(f"{name} is {role} of {organisation}.\nPassword: {password}\nAPI token:\n{token}")
