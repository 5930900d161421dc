from scheduling.imports.services import demand


def test_an_answer_still_counts_when_its_question_is_translated_meanwhile(send, unit, monkeypatch):
    preview = send("demand", [["Shift", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], ["D", *[4] * 7]])
    monkeypatch.setattr(demand, "_", lambda text: f"Übersetzt: {text}")
    preview.imported({"A single number means": demand.EXACTLY})
    line = unit.demand_settings.get().lines.get(weekday=0, minimum=4)
    assert line.maximum == 4
