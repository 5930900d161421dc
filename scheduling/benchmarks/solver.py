"""The default solver beside a plain CP-SAT model, with every roster recounted by an independent referee.

All three are run as commands, one after another. The data folder holds the cases and both tools.
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import fmean, median
from typing import Any, NamedTuple, TextIO

import psutil

from scheduling.benchmarks.processes import IMPORT_ROOT, PROGRAM
from scheduling.benchmarks.tables import table_head, table_line
from solvers.errors import ProblemError

GROUPS = ("imaging", "cases", "wards", "unlimited", "classic", "inrc2", "eight-weeks", "instances", "long")
INRC_BEST = {"n030": 1670, "n035": 1360, "n070": 2380, "n120": 2020}
EIGHT_WEEKS_BEST = {"n040": 2315, "n100": 2030}
WARDS_BEST = {
    "acute-christmas": 0,
    "acute-32": 17.25,
    "acute-64": 0,
    "doctors-12": 0,
    "imaging-four-weeks": 0,
}
SLICE = {"imaging-01", "imaging-fair", "ward-87", "n070", *(f"Instance{n}" for n in (8, 13, 14, 15, 19, 22))}
COLUMNS = (
    "Case",
    "Limit s",
    "Best known",
    "Ours",
    "Gap",
    "Worst",
    "Bound",
    "Valid at s",
    "Took s",
    "Command s",
    "MB",
)
PEER_COLUMNS = ("Peer", "Peer s", "Peer MB")
PEER_GRACE_SECONDS = 30  # beyond its time limit, which it ignores while it builds its model
PEER_MOST_BYTES = 16e9


class Case(NamedTuple):
    name: str
    path: Path
    limit: int | None
    best: float


class Measurement(NamedTuple):
    printed: dict[str, Any]  # empty if the command was cut off
    wall_seconds: float
    megabytes: float

    @property
    def penalty(self) -> float | None:
        return self.printed["penalty"] if self.printed.get("hard") == 0 else None


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--data", type=Path, default=Path("../shared"), help="with cases/, benchmarks/, tools/"
    )
    parser.add_argument(
        "--only", action="append", metavar="NAME", help=f"a case, or one of {', '.join(GROUPS)}"
    )
    parser.add_argument("--slice", action="store_true", help="ten cases for tuning, without the peer")
    parser.add_argument("--no-peer", action="store_true")
    parser.add_argument("--seed", type=int, default=0, help="the first")
    parser.add_argument(
        "--seeds", type=int, default=1, help="how many; a row has their median and their worst"
    )


def run(options: Mapping[str, Any], out: TextIO) -> None:
    data, with_peer = options["data"].resolve(), not (options["no_peer"] or options["slice"])
    if not (data / "tools" / "referee.py").is_file():
        raise ProblemError(f"--data {data}: has no tools/referee.py")
    wanted = SLICE if options["slice"] else set(options["only"] or GROUPS)
    columns = COLUMNS + PEER_COLUMNS * with_peer
    out.write(table_head(columns) + "\n")
    summaries = []
    for group, cases in _cases(data).items():
        rows = []
        for case in (case for case in cases if wanted & {group, case.name}):
            seeds = range(options["seed"], options["seed"] + max(1, options["seeds"]))
            ours = sorted((_ours(case, data, seed) for seed in seeds), key=partial(_gap, case))
            peer = _peer(case, data, options["seed"]) if with_peer and case.limit else None
            rows.append((case, ours[len(ours) // 2], peer))
            cells = _cells(case, ours, peer)
            out.write(table_line([*cells, *[""] * len(PEER_COLUMNS)][: len(columns)]) + "\n")
            out.flush()
        summaries += [f"{group}: {'; '.join(_summary(rows))}"] if rows else []
    out.write("\n" + "\n".join(summaries) + "\n")


def _cases(data: Path) -> dict[str, list[Case]]:
    def own(name: str, limit: int, best: float = 0) -> Case:
        return Case(name, data / "cases" / f"{name}.json", limit, best)

    with (data / "benchmarks/curtois/best-known.csv").open() as file:
        records = {f"Instance{line['instance']}": int(line["best_known"]) for line in csv.DictReader(file)}
    instances = [
        Case(name, data / f"benchmarks/curtois/{name}.txt", 60, best) for name, best in records.items()
    ]
    competition = sorted(data.glob("benchmarks/inrc2/*.json"))
    wards = [Case(name, data / f"wards/{name}.json", 5, best) for name, best in WARDS_BEST.items()]
    eight_weeks = sorted(data.glob("benchmarks/inrc2-eight-weeks/*.json"))
    return {
        "imaging": [own(f"imaging-{number:02}", 60) for number in range(1, 11)],
        "cases": [
            *(own(name, 3) for name in ("imaging-fair", "imaging-busy", "imaging-large", "nursery")),
            own("ward-30", 10, 57),
            own("ward-300", 60, 706),
            Case("ward-87", data / "real/ward-87.json", 30, 10_550.017),
        ],
        "wards": wards,
        "unlimited": [case._replace(limit=None) for case in wards],
        "classic": [Case("ikegami", data / "benchmarks/classic/ikegami-3-shift.json", 30, 3)],
        "inrc2": [Case(path.name[:4], path, 60, INRC_BEST[path.name[:4]]) for path in competition],
        "eight-weeks": [
            Case(path.name[:6], path, 60, EIGHT_WEEKS_BEST[path.name[:4]]) for path in eight_weeks
        ],
        "instances": instances[:19],
        "long": [case._replace(limit=300) for case in instances[19:]],
    }


def _ours(case: Case, data: Path, seed: int) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        roster = Path(folder) / "roster.csv"
        limits = ("--seed", seed, *(("--time-limit", case.limit) if case.limit else ()))
        solved = _measure([*PROGRAM, "solve", case.path, *limits, "--out", roster, "--json"])
        recount = _measure([sys.executable, data / "tools/referee.py", case.path, roster]).printed
    if (
        recount["hard"] != solved.printed["hard"]
        or abs(recount["penalty"] - solved.printed["penalty"]) > 1e-4
    ):
        raise RuntimeError(f"{case.name}: the referee counts {recount}, but solve printed {solved.printed}")
    return solved


def _peer(case: Case, data: Path, seed: int) -> Measurement:
    command = [
        sys.executable,
        data / "tools/peer_cpsat.py",
        case.path,
        "--time-limit",
        case.limit,
        "--seed",
        seed,
    ]
    return _measure(command, (case.limit or 0) + PEER_GRACE_SECONDS, PEER_MOST_BYTES)


def _measure(
    command: Sequence[object], seconds: float = float("inf"), most_bytes: float = float("inf")
) -> Measurement:
    """Runs a command that prints one JSON object, and samples its resident memory."""
    began, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(
            list(map(str, command)), stdout=output, stdin=subprocess.DEVNULL, cwd=IMPORT_ROOT
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            if time.perf_counter() - began > seconds or peak > most_bytes:
                process.kill()
            time.sleep(0.05)
        output.seek(0)
        return Measurement(json.loads(output.read() or "{}"), time.perf_counter() - began, peak / 1e6)


def _gap(case: Case, outcome: Measurement) -> float:
    if outcome.penalty is None:
        return float("inf")
    return (outcome.penalty - case.best) / (case.best or 1)


def _cells(case: Case, by_gap: list[Measurement], peer: Measurement | None) -> Iterator[str]:
    """The median and the worst penalty, and the worst of every other figure."""

    def figure(value: float | None) -> str:
        return "none" if value is None else f"{value:,.3f}".rstrip("0").rstrip(".")

    middle = by_gap[len(by_gap) // 2]
    bounds, valid = ([each.printed[name] for each in by_gap] for name in ("bound", "valid_seconds"))
    yield from (case.name, figure(case.limit), figure(case.best), figure(middle.penalty))
    yield from (f"{_gap(case, middle):.1%}", figure(by_gap[-1].penalty))
    yield figure(None if None in bounds else min(bounds))
    yield "never" if None in valid else f"{max(valid):.2f}"
    yield f"{max(map(_seconds, by_gap)):.2f}"
    yield f"{max(each.wall_seconds for each in by_gap):.1f}"
    yield f"{max(each.megabytes for each in by_gap):,.0f}"
    if peer is not None:
        yield from (figure(peer.penalty), f"{_seconds(peer):.1f}", f"{peer.megabytes:,.0f}")


def _seconds(outcome: Measurement) -> float:
    return outcome.printed.get("seconds", outcome.wall_seconds)


def _summary(rows: list[tuple[Case, Measurement, Measurement | None]]) -> Iterator[str]:
    gaps = [_gap(case, ours) for case, ours, _ in rows]
    yield f"{sum(gap <= 0 for gap in gaps)} of {len(rows)} at the best known"
    yield f"mean gap {fmean(gaps):.2%}, largest {max(gaps):.2%}"
    if peers := [(case, ours, peer) for case, ours, peer in rows if peer is not None]:
        worse = sum(_gap(case, ours) > _gap(case, peer) for case, ours, peer in peers)
        yield f"worse than the peer on {worse}"
        sooner = median(_seconds(peer) / _seconds(ours) for _, ours, peer in peers)
        yield f"done {sooner:.1f} times sooner than the peer (median)"
