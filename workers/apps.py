from django.apps import AppConfig
from django.core.management import get_commands


class WorkersConfig(AppConfig):
    name = "workers"

    def ready(self) -> None:
        from inventory.models.jobs import jobs_waiting
        from workers.app import wake

        jobs_waiting.connect(wake)
        # Django lists commands by their files, and the released name of `healthcheck` has none.
        get_commands()["heard"] = self.name
