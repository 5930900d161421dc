import pytest

from solvers.errors import ProblemError
from solvers.formats.answers_file import answers_from_dict, read_answers


def pair(above, below, corner=1):
    return {"items": ["a", "b"], "answers": [[[1, 1], [1, 1]], [[corner, above], [below, 1]]]}


@pytest.mark.parametrize(
    ("above", "below", "exact"),
    [(3, 0.33, 3), (0.33, 3, 1 / 3), ("1/7", "7", 1 / 7), (8, 0.13, 8), (6, 0.16, 6), (" 1 / 4", 4, 1 / 4)],
)
def test_fractions_and_rounded_reciprocals_are_read_exactly(above, below, exact):
    matrix = answers_from_dict(pair(above, below)).matrices[1]
    assert [matrix[0, 1], matrix[1, 0]] == pytest.approx([exact, 1 / exact])


@pytest.mark.parametrize("value", [0, -3, "three", "1/0", "", None, True, [3], float("nan"), "inf", 10**400])
def test_a_cell_that_is_no_positive_number_is_named(value):
    with pytest.raises(ProblemError, match="answer 2, row 1, column 2"):
        answers_from_dict(pair(value, 1))


@pytest.mark.parametrize(("above", "below"), [(3, 3), (3, 0.3), (9, 0.12), (2, 0.52), (0.5, 0.5)])
def test_a_cell_that_is_not_the_reciprocal_is_named(above, below):
    with pytest.raises(ProblemError, match=r"answer 2, row 2, column 1.*reciprocal"):
        answers_from_dict(pair(above, below))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (pair(1, 1, corner=2), "row 1, column 1.*must be 1"),
        ({"items": ["a", "b"], "answers": [[[1, 1], [1]]]}, "answer 1, row 2.*square"),
        ({"items": ["a", "b"], "answers": [[[1, 1]]]}, "answer 1.*square"),
        ({"items": ["a", "b"], "answers": []}, "answers"),
        ({"items": list("abcdefghijk"), "answers": []}, "2 to 10"),
        ({"answers": []}, "items"),
        ([], "object"),
    ],
)
def test_a_wrong_shape_is_refused(data, message):
    with pytest.raises(ProblemError, match=message):
        answers_from_dict(data)


@pytest.mark.parametrize("content", [b"", b"{", b"\xff\xfe\xfd", b"[" * 100_000])
def test_a_file_that_is_not_json_is_refused(tmp_path, content):
    (tmp_path / "answers.json").write_bytes(content)
    with pytest.raises(ProblemError, match=r"answers\.json"):
        read_answers(tmp_path / "answers.json")
