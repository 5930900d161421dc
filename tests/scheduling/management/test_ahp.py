import json

import pytest
from django.core.management import CommandError, call_command

GROUP = {
    "items": ["day then evening", "lone day", "lone night", "night, off, day"],
    "answers": [
        [[1, "1/3", "1/5", "1/5"], [3, 1, "1/2", "1/2"], [5, 2, 1, 1], [5, 2, 1, 1]],
        [[1, "1/4", "1/7", "1/5"], [4, 1, "1/3", 1], [7, 3, 1, 2], [5, 1, "1/2", 1]],
        [[1, "1/2", "1/4", "1/6"], [2, 1, "1/2", "1/3"], [4, 2, 1, "1/2"], [6, 3, 2, 1]],
    ],
}


@pytest.fixture
def ahp(tmp_path, capsys):
    def run(data, *options):
        (tmp_path / "answers.json").write_text(json.dumps(data))
        call_command("ahp", tmp_path / "answers.json", *options)
        return capsys.readouterr().out

    return run


def test_a_groups_weights_and_ratio_are_printed_as_json(ahp):
    assert json.loads(ahp(GROUP, "--json")) == {
        "weights": pytest.approx([0.0688, 0.1875, 0.3815, 0.3622], abs=5e-5),
        "consistency_ratio": pytest.approx(0.0026, abs=5e-5),
    }


def test_inconsistent_answers_are_used_and_called_so(ahp):
    circle = {"items": list("abc"), "answers": [[[1, 9, "1/9"], ["1/9", 1, 9], [9, "1/9", 1]]]}
    printed = ahp(circle, "--method", "column")
    assert "0.3333  a" in printed
    assert "inconsistent" in printed


def test_a_bad_cell_exits_2_and_is_named(ahp):
    with pytest.raises(CommandError, match="answer 1, row 2, column 1") as refusal:
        ahp({"items": ["a", "b"], "answers": [[[1, 3], [3, 1]]]})
    assert refusal.value.returncode == 2
