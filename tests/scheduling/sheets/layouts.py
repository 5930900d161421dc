"""Invents rosters as wards lay them out, each with the grid that it holds."""

import datetime as dt
from calendar import monthrange
from dataclasses import dataclass, field

from scheduling.sheets.files.source import Source
from scheduling.sheets.page import Merge, Page


@dataclass(frozen=True)
class Language:
    """Each field is a comma-separated list. Many of the words are in none of the reader's tables."""

    given: str
    family: str
    title: str
    name: str
    weekdays: str
    codes: str
    posts: str
    counts: str
    groups: str
    key: str
    remarks: str
    list_headings: str
    space: str = " "


LANGUAGES = [
    Language(
        "Anna,Ben,Chloe,Dev,Effie,Femi,Grace,Hal,Imogen,Jo,Kofi,Lorna,May,Niamh,Orla,Peter",
        "Ward,Okafor,Smith,Day,Pryce,Lindo,Brown,Quill,Marsh,Tandy,O'Hare,Vane,Knight,Ash,Roe,Yates",
        "Duty roster {0:%B %Y}", "Name", "Mon,Tue,Wed,Thu,Fri,Sat,Sun",
        "E L N AL,D N OFF,Early Late Night,LD N SD A/L,07:00-15:00 15:00-23:00 23:00-07:00,1 2 3,M9 E14 N1 X",
        "Early Late Night,Clinic_one Theatre_east Recovery,Primary Backup,Bluebell Foxglove Larch,On_call",
        "Total,Patients,On duty,Bodies in,Early cover", "Nurses,Assistants,Upper floor,Lower floor", "Key",
        "Audit,Fire drill,Easter", "Date,Name,Shift",
    ),
    Language(
        "Anke,Bernd,Claudia,Dörte,Enno,Frauke,Gesa,Heike,Ilka,Jürgen,Kai,Lutz,Maren,Nils,Ole,Petra",
        "Müller,Brandt,Öztürk,Voß,Lange,Kranz,Weber,Zander,Haas,Ebert,Jung,Pohl,Rau,Thiel,Ulrich,Sommer",
        "Dienstplan {0:%m/%Y}", "Mitarbeiter", "Mo,Di,Mi,Do,Fr,Sa,So",
        "F S N U,F1 F2 S1 N1 (/),Früh Spät Nacht frei", "Früh Spät Nacht,Ambulanz OP_1 Kreißsaal,Rufdienst",
        "Summe,Besetzung,Anwesend", "Fachkräfte,Schüler,Wohnbereich oben,Wohnbereich unten", "Legende",
        "Ostern,Begehung,Fortbildung", "Datum,Name,Dienst",
    ),
    Language(
        "Ana,Borja,Carmen,Dunia,Eloy,Fermín,Gema,Hugo,Iker,Jimena,Lola,Marta,Nuria,Óscar,Pilar,Quique",
        "García,Ibáñez,Soler,Vega,Prieto,Roldán,López,Cano,Nieto,Rey,Gil,Mora,Pardo,Sanz,Toro,Vidal",
        "Cuadrante {0:%Y-%m}", "Nombre", "L,M,X,J,V,S,D",
        "M T N L,M T N V", "Mañana Tarde Noche,Urgencias Planta Paritorio",
        "Total,Pacientes,Efectivos", "Enfermeras,Auxiliares", "Leyenda", "Fiesta,Curso", "Fecha,Nombre,Turno",
    ),
    Language(
        "Amani,Baraka,Chausiku,Dalila,Eshe,Faraji,Gasira,Hamisi,Imara,Jabari,Kesi,Lulu,Mosi,Neema,Pili,Zuri",
        "Mwangi,Otieno,Kamau,Njoroge,Wafula,Achieng,Mutua,Barasa,Chege,Kiprop,Oduya,Juma,Moraa,Simiyu,Were,Nduta",
        "Ratiba {0:%Y-%m}", "Jina", "Mon,Tue,Wed,Thu,Fri,Sat,Sun",
        "A J U,Asubuhi Jioni Usiku", "Asubuhi Jioni Usiku,Mapokezi Upasuaji",
        "Jumla,Wagonjwa", "WAUGUZI,WASAIDIZI", "Maelezo:", "Sikukuu,Mkutano", "Tarehe,Jina,Zamu",
    ),
    Language(
        "怡君,雅婷,淑芬,美玲,一舟,小禾,明溪,可岚,远帆,知夏,伟,娜,子墨,若水,安然,思齐",
        "陳,林,王,張,李,周,吴,郑,孙,何,欧阳,岑,黄,刘,赵,蓝",
        "{0.year}年{0.month}月 排班表", "姓名", "一,二,三,四,五,六,日",
        "白 小夜 大夜 休,A P N 休", "白班 夜班,值班,门诊 急诊 病房", "合計,上班人數", "甲組,乙組", "說明",
        "清明,评鉴", "日期,姓名,班別", "",
    ),
    Language(
        "花子,太郎,美咲,健,陽菜,翔,結衣,蓮,葵,大輝,凛,悠真,彩,誠,恵,学",
        "佐藤,石田,上野,江口,大西,鈴木,神谷,久保,田中,野村,浜田,堀,三宅,森,山田,和田",
        "{0.year}年{0.month}月 勤務表", "氏名", "月,火,水,木,金,土,日",
        "日 準 深 休,○ ● △ /", "日勤 夜勤,外来 病棟 当直",
        "合計,出勤\n勤務者数,午前\n勤務者数", "Aチーム,Bチーム", "凡例",
        "会議,研修", "日付,氏名,勤務",
    ),
]  # fmt: skip
SPELLINGS = [
    "{0.day}", "{0.day}", "{0:%Y-%m-%d}", "{0:%d/%m/%Y}", "{0:%d.%m.%y}", "{0.month}/{0.day}", "{0:%d.%m.}",
    "{0:%a} {0.day}", "{0:%d %b}", "{0:%B} {0.day}, {0.year}", "{0.month}月{0.day}日",
]  # fmt: skip


@dataclass
class Invented:
    kind: str
    start: dt.date
    grid: list[list[str]]
    rows: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def source(self):
        return Source("", [Page("", self.rows, self.merges)])

    def is_read_as(self, found):
        """Whether everyone has the right shifts on the right days. A list may end before the period does."""

        def by_day(start, rows):
            return {
                name: {start + dt.timedelta(day): code for day, code in enumerate(codes) if code}
                for name, *codes in rows
            }

        return by_day(found.start, found.rows()) == by_day(self.start, self.grid)


class Inventor:
    def __init__(self, rng):
        self.rng = rng
        self.language = rng.choice(LANGUAGES)
        self.start = dt.date(rng.choice([2024, 2027]), rng.randint(1, 12), 1)
        self.spelling = rng.choice(SPELLINGS)
        length = rng.choice([14, 28, *[monthrange(self.start.year, self.start.month)[1]] * 2])
        self.dates = [self.start + dt.timedelta(day) for day in range(length)]
        self.names = self._names(rng.randint(4, 12))
        self.rows, self.merges = [], []
        self.has_weekdays, self.merged = self.chance(0.4), self.chance(0.6)

    def invent(self):
        make = self.rng.choices([self.people_down, self.posts_down, self.shift_list], [6, 3, 1])[0]
        self.rows += [["General Hospital"]] * self.chance(0.3)
        self.rows += [[self.language.title.format(self.start)], *[[]] * self.chance(0.4)]
        kind, grid = make()
        page = Page("", [list(map(str, row)) for row in self.rows], self.merges)
        if make != self.shift_list and self.chance(0.35):
            page = page.transposed()
        return Invented(kind, self.start, grid, page.rows, page.merges)

    def chance(self, share):
        return self.rng.random() < share

    def words(self, topic):
        return getattr(self.language, topic).split(",")

    def one(self, topic):
        return self.rng.choice(self.words(topic))

    def _names(self, count):
        given, family = (self.rng.sample(self.words(half), count) for half in ("given", "family"))
        forms = ["{g} {f}", "{g} {f}", "{g}", "{f}, {g}", "{g[0]}. {f}", "{F} {g}", "Nurse {n}"]
        if not given[0][0].isupper():
            forms = ["{f} {g}", "{f}"] if self.language.space else ["{f}{g}"]
        self.form = self.rng.choice(forms)
        pairs = enumerate(zip(given, family, strict=True), 1)
        return [self.form.format(g=g, f=f, F=f.upper(), n=n) for n, (g, f) in pairs]

    def periods(self):
        """The days of each block, as slices."""
        width = self.rng.choice([7, 16, 31, 31, 31, 31])
        return [slice(first, first + width) for first in range(0, len(self.dates), width)]

    def heading(self, side, days, after=()):
        self.rows.append([*side, *map(self.spelling.format, self.dates[days]), *after])
        if self.has_weekdays:
            self.rows.append(
                [""] * len(side) + [self.words("weekdays")[d.weekday()] for d in self.dates[days]]
            )

    def people_down(self):
        rng, codes = self.rng, self.one("codes").split()
        kind = rng.choice(
            ["plain"] * 5
            + ["blank", "sparse", "two rows", "name below", "name above", "second shift", "spare", "hours"]
        )
        if codes[0].isdigit() and kind != "blank":
            kind = "plain"
        busy = {"blank": 0, "sparse": 0.08}.get(kind, 0.7)
        off = "-" if kind == "spare" else ""
        grid = [
            [n, *(rng.choice(codes) if self.chance(busy) else off for _ in self.dates)] for n in self.names
        ]
        if kind == "plain" and self.chance(0.3):
            rng.choice(grid)[1:] = [""] * len(self.dates)
        halved = self.form == "{g} {f}" and self.chance(0.3)
        name_headings = rng.choice([["First name", "Surname"], ["Name", ""]]) if halved else None
        numbered, graded, summed = self.chance(0.3), self.chance(0.3), self.chance(0.4)
        corner = name_headings or [rng.choice(["", self.language.name])]
        side = ["No."] * numbered + corner + ["Grade"] * graded
        at = int(numbered)
        groups = self.words("groups")[-2:] if self.chance(0.3) else []
        if len(self.words("groups")) > 2 and groups and self.chance(0.5):
            groups = self.words("groups")[:2]
        counts = rng.sample(self.words("counts"), rng.randint(0, 2))
        gap, remarks = self.chance(0.5), self.chance(0.15)

        def labelled(label, cells=()):
            return [*[""] * at, label, *[""] * (len(side) - at - 1), *cells]

        shown = [row[1:] for row in grid]
        for days in self.periods():
            self.heading(side, days, ["Total"] * summed)
            width = len(self.dates[days])
            for number, name in enumerate(self.names):
                if groups and number in (0, 2):
                    self.rows += [[]] * (gap and number > 0) + [labelled(groups[number // 2])]
                label = [number + 1] * numbered + (name.split() if halved else [name])
                label += [rng.choice(["RN", "HCA"])] * graded
                total = [rng.choice([20, 152, "#REF!"])] * summed
                self._person(kind, label, [*shown[number][days]], total, codes, grid[number], days, at)
            self.rows += [[""] * len(side) + ["-"] * width] * (kind == "spare")
            self.rows += [[]] * gap
            for label in counts:
                figures = rng.choice([[0], [5], [3, 4, 5, 6], [4, 5, "#DIV/0!"]])
                self.rows.append(labelled(label, [rng.choice(figures) for _ in range(width)]))
            if remarks:
                self.rows.append(labelled(rng.choice(["", "Notes"]), ["", self.one("remarks")][:width]))
            self.rows += [[]] * self.chance(0.7)
        self._footer(codes, labelled)
        return kind, grid

    def _person(self, kind, label, cells, total, codes, right, days, at):
        nothing, top = [""] * len(label), len(self.rows)
        second = [""] * len(cells)
        if kind in ("name below", "name above"):
            pair = [label, [*nothing, *cells, *total]]
            self.rows += pair if kind == "name above" else pair[::-1]
            return
        self.rows.append([*label, *cells, *total])
        if kind == "hours":
            self.rows.append([*nothing, *(cell and 8 for cell in cells)])
        elif kind == "two rows":
            if self.chance(0.3):
                second[self.rng.randrange(len(cells))] = self.rng.choice(codes)
            self.rows.append([*nothing, *second])
        elif kind == "second shift" and right[0] == self.names[1] and cells[0] in codes[:1]:
            self.rows.append([*nothing, codes[1]])
            right[1 + days.start] += f"+{codes[1]}"
        if kind in ("hours", "two rows") and self.merged:
            self.merges.append(Merge(top, at, top + 1, at))

    def _footer(self, codes, labelled):
        meanings = [f"{7 + 4 * n:02}:00-{11 + 4 * n}:30" for n in range(len(codes))]
        pairs = list(zip(codes, meanings, strict=True))
        self.rows += self.rng.choice(
            [
                [],
                [],
                [[], labelled(self.language.key), *(labelled(code, [meaning]) for code, meaning in pairs)],
                [labelled(f"{code} = {meaning}") for code, meaning in pairs],
                [[], labelled(self.language.title.format(self.start.replace(year=self.start.year + 1)))],
                [[], labelled("Approved by:", ["", "J. Bloggs"]), labelled("#N/A")],
            ]
        )

    def _separator(self):
        choices = [", ", "\n", " / ", "; ", " & ", "、", " "]
        if "," in self.form:
            choices = ["\n", "; ", " / "]
        elif " " in self.form:
            choices.pop()
        return self.rng.choice(choices)

    def _staffed(self):
        """The posts, who has each on each day, and the grid. Some people have two posts on a day."""
        posts = [post.replace("_", " ") for post in self.one("posts").split()]
        most = self.rng.randint(1, max(min(len(self.names) // len(posts), 3), 1))
        doubles = self.chance(0.2)
        grid = {name: [[] for _ in self.dates] for name in self.names}
        on = {post: [] for post in posts}
        for day in range(len(self.dates)):
            free = self.rng.sample(self.names, len(self.names))
            for post in posts:
                team = [free.pop() for _ in range(self.rng.randint(1, most))]
                if doubles and post != posts[0] and self.chance(0.15):
                    team[0] = on[posts[0]][day][0]
                on[post].append(team)
                for name in team:
                    grid[name][day].append(post)
        return on, [[name, *map("+".join, days)] for name, days in grid.items() if any(days)]

    def posts_down(self):
        on, grid = self._staffed()
        separator, own_rows, remarks = self._separator(), self.chance(0.25), self.chance(0.2)
        corner = self.rng.choice(["", self.words("list_headings")[0], self.words("list_headings")[2]])
        for days in self.periods():
            self.heading([corner], days)
            for post, teams in on.items():
                if not own_rows:
                    self.rows.append([post, *map(separator.join, teams[days])])
                    continue
                top, depth = len(self.rows), max(map(len, teams[days]))
                for place in range(depth):
                    self.rows.append(["" if place else post, *([*t, "", ""][place] for t in teams[days])])
                self.merges += [Merge(top, 0, top + depth - 1, 0)] * (self.merged and depth > 1)
            if remarks:
                label = self.rng.choice(["Notes", "Notes", "Misc", "Diary"])
                self.rows.append([label, "", self.one("remarks")][: len(self.dates[days]) + 1])
            self.rows += [[]] * self.chance(0.7)
        return "names in cells", grid

    def shift_list(self):
        on, grid = self._staffed()
        spelling = self.rng.choice(["{0:%Y-%m-%d}", "{0:%d/%m/%Y}", "{0:%d %b %Y}", "{0:%m/%d/%Y}"])
        order = self.rng.choice([(0, 1, 2), (0, 2, 1), (1, 0, 2)])
        separator = self._separator() if self.chance(0.3) else None
        once = order == (0, 2, 1) and self.language.name != "Jina" and self.chance(0.4)
        rows = [self.words("list_headings")]
        for number, day in enumerate(self.dates):
            first = len(rows)
            for post, teams in on.items():
                for place, name in enumerate([separator.join(teams[number])] if separator else teams[number]):
                    date = "" if once and len(rows) > first else spelling.format(day)
                    rows.append([date, name, "" if once and place else post])
        self.rows += [[row[column] for column in order] for row in rows]
        return "list", grid
