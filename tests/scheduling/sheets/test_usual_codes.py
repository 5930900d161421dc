"""What the table of usual codes says of a sheet's codes, and which remarks are spells of leave."""

import pytest

from scheduling.sheets.page import Page
from scheduling.sheets.reading.found import CellText, FoundPerson, FoundRoster
from scheduling.sheets.reading.remarks import find_spells
from scheduling.sheets.reading.usual_codes import UsualCodes
from tests.scheduling.sheets.support import MARCH


@pytest.mark.parametrize(
    ("title", "codes", "meanings"),
    [
        ("Dienstplan März", "F1 S1 N1 U (/) Feiertag *", "daytime daytime night annual off holiday ?"),
        ("March rota", "F S N U K", "daytime daytime night annual sick"),
        ("", "D E N", "daytime daytime night"),
        ("Name", "D N", "daytime night"),
        ("March rota", "E L N U F AL AL? X", "daytime daytime night ? ? annual ? ?"),
        ("Cuadrante de marzo", "M T N L V D", "daytime daytime night off annual ?"),
        ("Turni marzo", "M P N R F", "daytime daytime night off annual"),
        ("Escala março", "M T N F", "daytime daytime night off"),
        ("Grafik listopad", "R D DN U L4", "daytime daytime night annual sick"),
        ("Jadwal dinas", "P M L S", "daytime night off ?"),
        ("三月勤務表", "日 夜 休 有休", "daytime night off annual"),
        ("", "F", "?"),
        ("", "U L", "? ?"),
    ],
)
def test_a_code_is_read_in_the_sheets_language(title, codes, meanings):
    usual = UsualCodes(codes.split(), [title])
    found = [usual.find(code).meaning for code in codes.split()]
    assert " ".join(meaning.value if meaning else "?" for meaning in found) == meanings


@pytest.mark.parametrize(
    ("cells", "readings"),
    [
        ({5: "AL (annual leave 05.03-12.03)", 12: "AL"}, [(5, 12, 8)]),
        ({5: "AL 3/5 - 3/12"}, [(5, 12, 8)]),
        ({5: "AL 5-12 March", 6: "→"}, [(5, 12, 8)]),
        ({5: "AL from 2027-03-05 to 2027-03-12"}, [(5, 12, 8)]),
        ({5: "AL bis 12.03.", 15: "N"}, [(5, 12, 8)]),
        ({1: "AL 22.02.-03.03."}, [(1, 3, 3)]),
        ({29: "AL 29.03-04.04"}, [(29, 31, 3)]),
        ({15: "AL 5 days", 19: "AL"}, [(15, 19, 5)]),
        ({15: "AL 3 days", 16: "AL 3 days", 17: "AL 3 days"}, [(15, 17, 3)]),
        ({18: "AL 5 days"}, [(18, 22, 5), (18, 24, 7), (18, 18, 1)]),
        ({15: "AL 5 days", 17: "AL"}, [(15, 19, 5), (15, 17, 3), (15, 15, 1)]),
        ({5: "AL 05.03-12.03", 8: "N"}, [(5, 12, 7), (5, 5, 1)]),
        ({8: "AL 8-12"}, [(8, 12, 5), (8, 8, 1)]),
        ({5: "AL (Spain)", 9: "AL"}, [(5, 9, 5), (5, 5, 1)]),
        ({5: "AL (Spain)"}, []),
        ({5: "AL 20.03-22.03"}, []),
        ({5: "AL pm", 9: "AL"}, []),
        ({5: "AL", 9: "AL"}, []),
    ],
)
def test_a_remark_has_one_reading_only_where_the_sheet_bears_it_out(cells, readings):
    person = FoundPerson(
        CellText("Ann", 1, 0), {MARCH[day - 1]: CellText(text, 1, day) for day, text in cells.items()}
    )
    spells = find_spells(FoundRoster(Page("", []), MARCH[0], 31, [person]), "AL".__eq__, "AL".__eq__)
    assert [(days[0].day, days[-1].day, len(days)) for spell in spells for days in spell.readings] == readings
    assert all(spell.is_certain == (len(readings) == 1) for spell in spells)
