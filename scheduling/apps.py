"""The app's configuration. It connects signals, by which a feature reacts to one that cannot import it."""

from django.apps import AppConfig


class SchedulingConfig(AppConfig):
    name = "scheduling"

    def ready(self) -> None:
        from scheduling.payroll.services.recounts import watch_for_corrections
        from scheduling.rosters.signals import roster_published
        from scheduling.sick_calls.services import close_calls_met_by
        from scheduling.swaps.services.lapses import update_swaps_after_publishing

        watch_for_corrections()
        roster_published.connect(
            lambda roster, **_others: update_swaps_after_publishing(roster), weak=False, dispatch_uid="swaps"
        )
        roster_published.connect(
            lambda roster, **_others: close_calls_met_by(roster), weak=False, dispatch_uid="sick_calls"
        )
