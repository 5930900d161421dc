"""The job that makes the sample hospital's first roster: an ordinary run, whose roster is then published."""

from django.utils.translation import gettext as _

from scheduling.models.jobs import Job
from scheduling.planning.services import run_job
from scheduling.rosters.services.approvals import needs_approval
from scheduling.rosters.services.publishing import publish
from scheduling.units.selectors.published import published_rosters

work = run_job.work


def save(job: Job, outcome: run_job.RunResult) -> None:
    """Saves and publishes the roster.

    It stays a draft if it breaks a hard rule, or a visitor has published that month or asked for approval.
    """
    run_job.save(job, outcome)
    done = job.run
    is_published = published_rosters(done.unit, done.start, done.end).exists()
    if done.hard == 0 and not (is_published or needs_approval(done.unit_id)):
        publish(done.rosters.get(), by=None, reason=_("Sample roster"))
