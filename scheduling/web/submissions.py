"""Stores recent form submissions, so that a repeat gets the first response and is not carried out again."""

import datetime as dt

from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from scheduling.models.installation import Submission

KEPT_FOR = dt.timedelta(minutes=10)


def earlier_submission(key: str) -> Submission | None:
    return Submission.objects.filter(pk=key, expires_at__gt=timezone.now()).first()


def begin_submission(key: str, browser: str) -> bool:
    """Records a submission, and returns whether it is the first with its key and so should be carried out.

    The browser's earlier responses are forgotten, so that switching a rule off, on and off again counts as
    three submissions.
    """
    now = timezone.now()
    moved_on = Q(browser=browser, answer__isnull=False) & ~Q(pk=key)
    try:
        with transaction.atomic():
            Submission.objects.filter(moved_on | Q(expires_at__lte=now)).delete()
            Submission.objects.create(key=key, browser=browser, expires_at=now + KEPT_FOR)
    except IntegrityError:
        return False
    return True


def keep_answer(key: str, answer: bytes) -> None:
    Submission.objects.filter(pk=key).update(answer=answer, expires_at=timezone.now() + KEPT_FOR)


def forget_submission(key: str) -> None:
    Submission.objects.filter(pk=key).delete()
