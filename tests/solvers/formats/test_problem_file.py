import copy
import json

import numpy as np
import pytest

from solvers import limits
from solvers.errors import ProblemError
from solvers.formats.problem_file import (
    parse_problem,
    problem_from_dict,
    problem_text,
    problem_to_dict,
    read_problem,
)
from solvers.rules import Cover, Pattern
from solvers.tables.build import build_tables
from tests.solvers.problems import random_problem, ward

GOOD = problem_to_dict(ward([Cover(label="cover", of="D", min=1), Pattern(sequence=["N", "D"], weight=2)], 2))
INSTANCE = """# a comment
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,480,E
SECTION_STAFF
A,E=7|L=2,2400,960,5,2,2,1
SECTION_DAYS_OFF
A,3
SECTION_COVER
0,E,1,100,1
"""


def changed(path, value):
    data = holder = copy.deepcopy(GOOD)
    for step in path[:-1]:
        holder = holder[step]
    if value is ...:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return data


def in_cycles(per):
    return {"rule": "total", "of": "D", "per": per}


@pytest.mark.parametrize("seed", range(30))
def test_a_written_problem_reads_back_the_same(seed):
    problem = random_problem(seed)
    assert parse_problem(problem_text(problem)) == problem


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_open_as_windows_editors_save_them(encoding):
    text = json.dumps(changed(["staff", 0, "name"], "陳怡君"), indent=1, ensure_ascii=False)
    assert parse_problem(text.replace("\n", "\r\n").encode(encoding)).staff[0].name == "陳怡君"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 2, "format: this version reads format 1"),
        (["start"], ..., "start: this field is required"),
        (["start"], "2024-02-30", "start: must be a valid date"),
        (["days"], 0, "days: must be greater than or equal to 1"),
        (["days"], 10**9, "days: must be less than or equal to 732"),
        (["staff"], [], "staff: there must be at least one person"),
        (["staff"], [{"name": "x"}] * (limits.STAFF + 1), "staff: 5,001 is over the limit of 5,000"),
        (["staff", 1, "name"], "A", "staff[1].name: 'A' is used twice"),
        (["staff", 0, "history"], ["Q"], "staff[0].history: 'Q' is not a duty"),
        (["shifts", 0, "start"], "25:00", "shifts[0].start: '25:00' is not a time"),
        (["duties", 0, "shift"], "Q", "duties[0].shift: there is no shift 'Q'"),
        (["duties", 0, "code"], "work", "duties[0].code: 'work' has a meaning of its own"),
        (["rules", 0, "rule"], "covers", "rules[0].rule: must be one of cover, request"),
        (["rules", 0, "of"], "Q", "rules[0].of: 'Q' is not a duty"),
        (["rules", 0, "staff"], "Zed", "rules[0].staff: no person or group is called 'Zed'"),
        (["rules", 0, "days"], "Monday", "rules[0].days: 'Monday' is not a date"),
        (["rules", 0, "max"], 0, "rules[0].min: 1 is more than max, 0"),
        (["rules", 0, "wieght"], 3, "rules[0].wieght: there is no such field; did you mean weight?"),
        (["rules", 1, "sequence", 1], "Q", "rules[1].sequence[1]: 'Q' is not"),
        (["rules", 1, "weight"], -1, "rules[1].weight: must be greater than or equal to 0"),
        (["rules", 1, "weight"], 0.0001, "rules[1].weight: 0.0001 has more than three decimals"),
        (["rules", 1, "weight"], 1e-8, "rules[1].weight: 1e-08 has more than three decimals"),
        (["rules", 1, "weight"], 1.00000001, "rules[1].weight: 1.00000001 has more than three decimals"),
        (["rules", 1, "weight"], float("nan"), "rules[1].weight: must be"),
        (["rules", 1], {"rule": "request"}, "rules[1].want: a request needs either want or avoid"),
        (["rules", 1], {"rule": "total", "of": "D", "per": "month"}, "rules[1].per: must be roster, week, "),
        (
            ["rules", 1],
            {"rule": "total", "of": "D", "unit": "hours"},
            "rules[1].unit: must be 'days', 'minutes'",
        ),
        (["week_start"], "Sunday", "week_start: 'Sunday' is not one of Mon to Sun"),
        (["shifts", 0, "unpaid_minutes"], 481, "shifts[0].unpaid_minutes: must be at most its minutes, 480"),
        (["shifts", 0, "unpaid_minutes"], -1, "shifts[0].unpaid_minutes: must be greater than or equal to 0"),
        (["shifts", 0, "kind"], "study", "shifts[0].kind: must be 'work', 'other' or 'standby'"),
        (["rests", 0, "shift"], "Q", "rests[0].shift: there is no shift 'Q'"),
        (["duties", 0, "parts"], ["N", "Q"], "duties[0].parts: 'Q' is not a rest or a duty of one part"),
        (["duties", 0, "parts"], ["N", "D"], "duties[0].parts: 'D' is not a rest or a duty of one part"),
        (["duties", 0, "parts"], ["N", "N"], "duties[0].parts[1]: 'N' is used twice"),
        (["staff", 0, "future"], ["Q"], "staff[0].future: 'Q' is not a duty"),
        (["staff", 0, "elsewhere"], [["2024-01-02", "Q"]], "staff[0].elsewhere: 'Q' is not a duty"),
        (["staff", 0, "elsewhere"], [["2024-01-08", "D"]], "staff[0].elsewhere: 2024-01-08 is not in the"),
        (["rules", 0, "of"], "only Q", "rules[0].of: 'only Q' is not a duty"),
        (["rules", 1], in_cycles({"days": 14}), 'rules[1].per: a cycle must be like {"days": 14, "from"'),
        (["rules", 1], in_cycles({"days": 0, "from": "2024-01-01"}), "rules[1].per.days: must be greater"),
        (["rules", 1], in_cycles({"days": 14, "from": "soon"}), "rules[1].per.from: must be a valid date"),
        (["name"], "a\x00b", "'name': holds a character that is not text"),
    ],
)
def test_a_bad_field_is_named_with_its_cause(path, value, message):
    with pytest.raises(ProblemError) as refusal:
        parse_problem(json.dumps(changed(path, value)))
    assert str(refusal.value).startswith(message)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[]", "one JSON object"),
        (b'{\n"days": }', "line 2, column 9"),
        (b'{"days": 1, "days": 2}', "days: the field stands twice"),
        (b'{"name": "caf\xe9"}', "not UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
        (
            INSTANCE.replace("A,3", "B,3").encode(),
            "line 10, in SECTION_DAYS_OFF: 'B' is not in SECTION_STAFF",
        ),
        (INSTANCE.replace("0,E,1,100,1", "9,E,1,100,1").encode(), "line 12, in SECTION_COVER: '9' is not"),
        (INSTANCE.replace(",2400,", ",").encode(), "line 8, in SECTION_STAFF: has 7 fields"),
    ],
    ids=range(9),
)
def test_a_bad_file_gets_one_message(content, message):
    with pytest.raises(ProblemError, match=message):
        parse_problem(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(ProblemError, match=r"nowhere\.json: cannot read"):
        read_problem(tmp_path / "nowhere.json")


def test_a_benchmark_instance_starts_on_a_monday():
    problem = parse_problem(INSTANCE)
    assert (problem.start.isoformat(), problem.days, problem.codes) == ("2024-01-01", 7, ("off", "E", "L"))


def test_any_value_in_any_field_is_either_solvable_or_refused_in_words():
    def paths(value, path=()):
        inside = (
            value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
        )
        return [found for key, item in inside for found in ([*path, key], *paths(item, (*path, key)))]

    junk = [..., None, True, -1, 1.5, 1e99, 10**30, "", "not ", "9999-12-31", [], [[]], [1], {}, {"a": 1}]
    refused = 0
    for path in paths(GOOD):
        for index in np.random.default_rng(len(path)).permutation(len(junk)):
            try:
                build_tables(problem_from_dict(changed(path, junk[index])))
            except ProblemError:
                refused += 1
    assert refused > 400
