"""The project's app configuration, which makes its Celery app the default one."""

from django.apps import AppConfig


class RosterSiteConfig(AppConfig):
    name = "roster_site"

    def ready(self) -> None:
        from roster_site.celery import app

        app.set_default()
