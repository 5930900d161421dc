"""Runs an allocation as background jobs. After each roster is solved, the methods say which to solve next."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import fields

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.errors import RefusalError
from scheduling.jobs.services.queue import JobRefused, enqueue, request_stop
from scheduling.models.allocation import Allocation, Brief, HeadCount, Loan
from scheduling.models.jobs import Job, Lane
from scheduling.models.pools import Pool, Scenario
from scheduling.planning.services.runs import RunOptions
from scheduling.pools.selectors.allocations import head_counts, solved_scores, study_of
from solvers.allocation.curves import RosterTask, UnsolvedError
from solvers.allocation.network import NetworkHospital
from solvers.allocation.study import AllocationStudy
from solvers.formats.problem_file import problem_to_dict

MOST_JOBS_AT_ONCE = 64


@transaction.atomic
def start_allocation(
    pool: Pool,
    study: AllocationStudy,
    options: RunOptions,
    by: User,
    sizes: Mapping[str, int],
    keep_as: str = "",
) -> Allocation:
    """Saves an allocation and queues its first jobs.

    `study.network` must list the pool's members in order, at `sizes`. `keep_as` also saves it as a scenario.
    """
    lock_pool(pool)
    hospitals = study.network.hospitals
    asked = {"total": study.total, "other_totals": list(study.other_totals), "sizes": dict(sizes)}
    allocation = pool.allocations.create(
        start=hospitals[0].problem.start,
        days=hospitals[0].problem.days,
        working_days=pool.working_days,
        hospitals=[
            {"unit": member.unit_id, **_figures(hospital)}
            for member, hospital in zip(pool.members.all(), hospitals, strict=True)
        ],
        methods=list(study.methods),
        seed=study.seeds[0],
        replications=len(study.seeds),
        created_by=by,
        **asked,
    )
    allocation.briefs.set([_brief(pool, hospital, options) for hospital in hospitals])
    if keep_as:
        Scenario.objects.update_or_create(pool=pool, name=keep_as, defaults=asked)
    _advance(allocation, retry=True)
    return allocation


def queue_next_solves(brief: Brief) -> None:
    """Advances every allocation that waits on this brief. The caller must have called `lock_pool`."""
    for allocation in brief.allocations.filter(state=Allocation.State.RUNNING):
        # Its other jobs will try again. If it has none, its page offers to resume.
        with suppress(JobRefused):
            _advance(allocation)


@transaction.atomic
def resume_allocation(allocation: Allocation, by: User) -> None:
    lock_pool(allocation.pool)
    allocation.refresh_from_db()
    if allocation.state != Allocation.State.FINISHED:
        allocation.state, allocation.created_by = Allocation.State.RUNNING, by
        allocation.save(update_fields=["state", "created_by"])
        _advance(allocation, retry=True)


def cancel_allocation(allocation: Allocation) -> None:
    """Cancels an allocation. Solved rosters are kept, and so are jobs that another allocation waits for.

    A finishing job locks its own row before the pool's, so jobs are stopped only after the pool is unlocked.
    """
    with transaction.atomic():
        lock_pool(allocation.pool)
        running = Allocation.objects.filter(state=Allocation.State.RUNNING)
        running.filter(pk=allocation.pk).update(state=Allocation.State.CANCELLED)
    unwanted = allocation.briefs.exclude(pk__in=running.filter(pool=allocation.pool).values("briefs"))
    for job in Job.objects.filter(head_count__brief__in=unwanted, state__in=Job.UNFINISHED):
        request_stop(job)


def delete_allocation(allocation: Allocation) -> None:
    if allocation.loans.exists():
        raise RefusalError(_("People are on loan under this plan. Withdraw the loans first."))
    cancel_allocation(allocation)
    with transaction.atomic():
        lock_pool(allocation.pool)
        allocation.delete()
        allocation.pool.briefs.filter(allocations=None).delete()


def delete_pool(pool: Pool) -> None:
    """Deletes a pool. Its past loans stay, as the record of where people worked."""
    for allocation in pool.allocations.filter(state=Allocation.State.RUNNING):
        cancel_allocation(allocation)
    with transaction.atomic():
        loans = Loan.objects.filter(allocation__pool=pool).select_related("to_unit__hospital")
        if any(loan.last_day >= loan.to_unit.hospital.today() for loan in loans):
            raise RefusalError(_("People are on loan within this pool. Withdraw the loans first."))
        loans.update(allocation=None)
        pool.delete()


def lock_pool(pool: Pool) -> None:
    """Locks the pool. Its allocations share their head counts, so they must advance one at a time."""
    Pool.objects.select_for_update(no_key=True).filter(pk=pool.pk).first()


def _figures(hospital: NetworkHospital) -> dict[str, object]:
    return {
        field.name: getattr(hospital, field.name) for field in fields(hospital) if field.name != "problem"
    }


def _brief(pool: Pool, hospital: NetworkHospital, options: RunOptions) -> Brief:
    terms = {
        "fingerprint": hospital.fingerprint,
        "solver": options.solver,
        "settings": dict(options.settings),
        "time_limit": options.time_limit,
    }
    key = hashlib.sha256(json.dumps(terms, sort_keys=True).encode()).hexdigest()
    return pool.briefs.get_or_create(
        key=key, defaults={**terms, "problem": problem_to_dict(hospital.problem)}
    )[0]


def _advance(allocation: Allocation, retry: bool = False) -> None:
    answered = set(allocation.answered)
    wanted: dict[RosterTask, None] = {}
    for number, question in enumerate(study_of(allocation).questions(solved_scores(allocation))):
        if number in answered or len(wanted) >= MOST_JOBS_AT_ONCE:
            continue
        try:
            question()
            answered.add(number)
        except UnsolvedError as unsolved:
            wanted |= dict.fromkeys(unsolved.tasks)
    allocation.answered = sorted(answered)
    allocation.state = Allocation.State.RUNNING if wanted else Allocation.State.FINISHED
    allocation.save(update_fields=["answered", "state"])
    _queue(allocation, wanted, retry)


def _queue(allocation: Allocation, tasks: Iterable[RosterTask], retry: bool) -> None:
    """Give each task a job, unless it has one. A failed job is replaced only on a `retry`."""
    briefs = {brief.fingerprint: brief for brief in allocation.briefs.defer("problem")}
    jobs = {each.task: each.job for each in head_counts(allocation).filter(hard=None).select_related("job")}
    for task in tasks:
        job, brief = jobs.get(task), briefs[task.fingerprint]
        dropped = job is None or job.state == Job.State.CANCELLED or job.stop == Job.Stop.CANCEL
        if dropped or (retry and job and job.state == Job.State.FAILED):
            HeadCount.objects.update_or_create(
                brief=brief,
                heads=task.heads,
                seed=task.seed,
                hard_only=task.hard_only,
                defaults={"job": enqueue("allocation", allocation.created_by, Lane.BULK, brief.time_limit)},
            )
