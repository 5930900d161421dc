"""What the solver commands show on a terminal."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from solvers.check import Report
from solvers.result import Progress

LISTED_VIOLATIONS = 200
PHASES = {"preparing": "Preparing the solver (slow only the first time)", "explaining": "Finding out why"}


class ProgressBar:
    """A progress bar on standard error, if that is a terminal.

    Ctrl-C stops the search and keeps its best roster.
    """

    def __init__(self, time_limit: float | None) -> None:
        shape = "{desc} {bar} {n:.0f}/{total:.0f} s" if time_limit else "{desc}  {n:.0f} s"
        self._bar = tqdm(total=time_limit, bar_format=shape, file=sys.stderr, disable=None, leave=False)
        self.interrupted = threading.Event()

    def show(self, progress: Progress) -> None:
        text = PHASES.get(progress.phase, "Searching")
        if progress.penalty is not None:
            text += f": hard {progress.hard}, penalty {number(progress.penalty)}"
        if progress.bound:
            text += f", bound {number(progress.bound)}"
        self._bar.n = min(progress.seconds, self._bar.total or progress.seconds)
        self._bar.set_description_str(text)

    @contextmanager
    def running(self) -> Iterator[None]:
        in_main_thread = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, lambda *_: self.interrupted.set()) if in_main_thread else None
        try:
            yield
        finally:
            self._bar.close()
            if previous is not None:
                signal.signal(signal.SIGINT, previous)


def number(value: float) -> str:
    return f"{value:,.3f}".rstrip("0").rstrip(".")


def report_lines(report: Report, hard_only: bool = False) -> Iterator[str]:
    yield f"Hard {report.hard}, penalty {number(report.penalty)}"
    shares = report.penalty_by_rule
    for title, amount in report.by_rule.items():
        yield f"  {title}: {amount}" + (f" (penalty {number(shares[title])})" if title in shares else "")
    listed, more = report.first_violations(LISTED_VIOLATIONS, hard_only)
    for violation in listed:
        yield f"{'HARD' if violation.hard else 'soft'}  {violation.message}"
    if more:
        yield f"... and {more} more"


def score_json(report: Report) -> dict[str, object]:
    return {"hard": report.hard, "penalty": report.penalty, "by_rule": report.by_rule}
