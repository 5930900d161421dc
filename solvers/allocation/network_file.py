"""The network file (docs/allocation.md): the hospitals' figures, and a problem file for each."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from annotated_types import Interval, Len

from solvers import limits
from solvers.allocation.network import (
    MOST_FLEXIBLE_PERCENT,
    MOST_PATIENTS,
    Hospital,
    Network,
    with_flexible_share,
)
from solvers.formats.problem_file import read_problem
from solvers.formats.records import load_record
from solvers.formats.text import decode, parse_json, read_bytes
from solvers.problem import Name, ProblemError

MOST_HOSPITALS = 200


@dataclass(frozen=True)
class HospitalEntry:
    name: Name
    monthly_patients: Annotated[float, Interval(gt=0, le=MOST_PATIENTS)]
    patients_per_group_day: Annotated[float, Interval(gt=0, le=MOST_PATIENTS)]
    staff_per_day: Annotated[int, Interval(ge=1, le=limits.STAFF)]
    problem: Name


@dataclass(frozen=True, kw_only=True)
class NetworkEntry:
    format: Literal[1] = 1
    name: str = ""
    total: Annotated[int, Interval(ge=0)] | None = None
    flexible_percent: Annotated[float, Interval(ge=0, le=MOST_FLEXIBLE_PERCENT)] = 25
    working_days: Annotated[float, Interval(gt=0, le=limits.DAYS)]
    hospitals: Annotated[tuple[HospitalEntry, ...], Len(1, MOST_HOSPITALS)]


class NetworkFile(NamedTuple):
    network: Network
    total: int  # the file's own, or else the need with its flexible share
    sources: set[Path]  # every file that was read


def read_network(path: str | Path) -> NetworkFile:
    folder = Path(path).parent
    try:
        data = parse_json(decode(read_bytes(path)))
        if not isinstance(data, dict):
            raise ProblemError("a network file must be one JSON object, with working_days and hospitals")
        entry = load_record(NetworkEntry, data)
        network = Network(entry.name, entry.working_days, _hospitals(entry, folder))
    except ProblemError as error:
        raise ProblemError(f"{path}: {error}") from None
    total = with_flexible_share(sum(network.needs), entry.flexible_percent)
    sources = {Path(path).resolve(), *((folder / each.problem).resolve() for each in entry.hospitals)}
    return NetworkFile(network, total if entry.total is None else entry.total, sources)


def _hospitals(entry: NetworkEntry, folder: Path) -> tuple[Hospital, ...]:
    hospitals: dict[str, Hospital] = {}
    for index, each in enumerate(entry.hospitals):
        if not each.name.strip() or each.name in hospitals:
            raise ProblemError(f"hospitals[{index}].name: {each.name!r} is blank, or is used twice")
        try:
            problem = read_problem(folder / each.problem)
        except ProblemError as error:
            raise ProblemError(f"hospitals[{index}].problem: {error}") from None
        hospitals[each.name] = Hospital(
            each.name, each.monthly_patients, each.patients_per_group_day, each.staff_per_day, problem
        )
    return tuple(hospitals.values())
