import secrets
from typing import Any

from django.contrib.auth.models import User
from django.core.management import BaseCommand, CommandError

from inventory.db.migrating import migrate
from inventory.demo.loading import demo_organisation
from inventory.models import Membership, Role
from workers.jobs import drain


class Command(BaseCommand):
    help = "Add a synthetic portfolio if it is not there, and give its user `demo` a new password."

    def handle(self, *args: Any, **options: Any) -> None:
        migrate()
        organisation = demo_organisation()
        user, created = User.objects.get_or_create(username="demo")
        if created:
            Membership.objects.create(organisation=organisation, user=user, role=Role.OWNER)
        elif not Membership.objects.filter(user=user, organisation=organisation).exists():
            raise CommandError("the name demo belongs to a user of another organisation", returncode=2)
        password = secrets.token_urlsafe(12)
        user.set_password(password)
        user.save()
        # So that the first page has results to show.
        drain(seconds=20)
        self.stdout.write(f"The demo portfolio is synthetic.\nUser: demo\nPassword: {password}")
