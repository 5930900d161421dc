"""The network file (docs/allocation.md): the hospitals' figures, and a problem file for each."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from annotated_types import Interval, Len

from solvers import limits
from solvers.allocation.network import (
    MOST_FLEXIBLE_PERCENT,
    MOST_PATIENTS,
    Network,
    NetworkHospital,
    with_flexible_share,
)
from solvers.formats.problem_file import read_problem
from solvers.formats.records import load_record
from solvers.formats.text import decode, parse_json, read_bytes
from solvers.problem import Name, ProblemError

MOST_HOSPITALS = 200


@dataclass(frozen=True)
class HospitalEntry:
    """One hospital as the network file states it.

    Attributes:
        name: A name that no other hospital in the file has.
        monthly_patients: How many patients the hospital sees in a month.
        patients_per_group_day: How many patients one day's staff see together.
        staff_per_day: How many people are on duty each day.
        problem: The path of its problem file, relative to the network file's folder.
    """

    name: Name
    monthly_patients: Annotated[float, Interval(gt=0, le=MOST_PATIENTS)]
    patients_per_group_day: Annotated[float, Interval(gt=0, le=MOST_PATIENTS)]
    staff_per_day: Annotated[int, Interval(ge=1, le=limits.STAFF)]
    problem: Name


@dataclass(frozen=True, kw_only=True)
class NetworkEntry:
    """The fields of a network file.

    Attributes:
        format: The version of the format, which is 1.
        name: The name to show.
        total: The number of people in the pool; None to derive it from the need and `flexible_percent`.
        flexible_percent: The percentage of the whole pool that is flexible.
        working_days: How many days one person works in a month.
        hospitals: The hospitals.
    """

    format: Literal[1] = 1
    name: str = ""
    total: Annotated[int, Interval(ge=0)] | None = None
    flexible_percent: Annotated[float, Interval(ge=0, le=MOST_FLEXIBLE_PERCENT)] = 25
    working_days: Annotated[float, Interval(gt=0, le=limits.DAYS)]
    hospitals: Annotated[tuple[HospitalEntry, ...], Len(1, MOST_HOSPITALS)]


class NetworkFile(NamedTuple):
    """What was read from a network file.

    Attributes:
        network: The hospitals that share their staff.
        total: The size of the pool: the file's own, or else the need with its flexible share.
        sources: Every file that was read.
    """

    network: Network
    total: int
    sources: set[Path]


def read_network(path: str | Path) -> NetworkFile:
    """Reads a network file, and the problem file of each of its hospitals.

    Args:
        path: The file's path.

    Raises:
        ProblemError: If one of the files cannot be read or is not valid.
    """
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


def _hospitals(entry: NetworkEntry, folder: Path) -> tuple[NetworkHospital, ...]:
    hospitals: dict[str, NetworkHospital] = {}
    for index, each in enumerate(entry.hospitals):
        if not each.name.strip() or each.name in hospitals:
            raise ProblemError(f"hospitals[{index}].name: {each.name!r} is blank, or is used twice")
        try:
            problem = read_problem(folder / each.problem)
        except ProblemError as error:
            raise ProblemError(f"hospitals[{index}].problem: {error}") from None
        hospitals[each.name] = NetworkHospital(
            each.name, each.monthly_patients, each.patients_per_group_day, each.staff_per_day, problem
        )
    return tuple(hospitals.values())
