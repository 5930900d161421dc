"""Connects the features that must react to one further down the list of features."""

from django.apps import AppConfig


class SchedulingConfig(AppConfig):
    name = "scheduling"

    def ready(self) -> None:
        from scheduling.rosters.signals import roster_published
        from scheduling.swaps.services.lapses import update_swaps_after_publishing

        roster_published.connect(
            lambda roster, **_others: update_swaps_after_publishing(roster), weak=False, dispatch_uid="swaps"
        )
