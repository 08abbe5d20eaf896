"""Made-up lists of people, in whatever columns a school or a care home keeps. Only counts may leave them."""

import json
from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fracepi
from fracepi import InputError, Scenario
from fracepi.dashboard.views.data.choosing import Choice
from fracepi.data.meaning import meaning_of
from fracepi.data.reader.options import Format
from fracepi.data.reading import to_series
from fracepi.data.roles import read_columns
from fracepi.data.several import together
from fracepi.data.sources import File
from fracepi.scenario.links import from_token, to_token
from tests.readings import found

FIRST = date(2025, 3, 13)
NAMES = ["Name", "Vorname", "Nachname", "Pupil", "First name", "Bewohner/in", "Imię", "Öğrenci", "Wer ist es"]
ONSETS = ["Erkrankungsbeginn", "Datum", "krank seit", "Onset", "Date", "erkrankt am", "Od kiedy"]
BIRTHS = ["geboren am", "Geb.-Datum", "D.O.B.", "Geburtstag", "Date of birth", "Urodzony"]


def word(number):
    return "Q" + "".join("aeiou"[int(digit) % 5] + "zxkvj"[int(digit) // 2] for digit in f"{number:03}")


def spelled(day):
    return f"{day:%d.%m.%Y}"


EXTRAS = {
    "Klasse": lambda k, n: str(5 + n % 6),
    "Class": lambda k, n: f"{5 + n % 6}{'abc'[k % 3]}",
    "Alter": lambda k, n: str(10 + n % 8),
    "Zimmer": lambda k, n: str(100 + n % 40),
    "Fehltage": lambda k, n: str(2 + n % 9),
    "Anzahl Geschwister": lambda k, n: str(n % 5),
    "Temperatur": lambda k, n: f"{38 + n % 3},{n % 10}",
    "Geschlecht": lambda k, n: "mw"[n % 2],
    "Geimpft": lambda k, n: ["ja", "nein"][n % 2],
    "Lehrkraft": lambda k, n: f"Frau {word(900 + n % 3)}",
    "Bemerkung": lambda k, n: f"rief {word(700 + k)} an" if n % 3 == 0 else "",
    "Telefon": lambda k, n: f"0171 55{n:05}",
    "Ort im Haus": lambda k, n: f"Zimmer {n % 30}",
    "Nr.": lambda k, n: str(k + 1),
    "Wohnort": lambda k, n: word(800 + n % 2),
}


@st.composite
def line_lists(draw):
    """The columns by heading, and the cases by day."""
    days = draw(st.lists(st.integers(0, 18), min_size=3, max_size=40))
    own = draw(st.lists(st.integers(0, 9999), min_size=len(days), max_size=len(days)))
    onsets = [FIRST + timedelta(day) for day in days]
    columns = {draw(st.sampled_from(ONSETS)): [*map(spelled, onsets)]}
    for place, title in enumerate(draw(st.sets(st.sampled_from(NAMES), min_size=1, max_size=2).map(sorted))):
        columns[title] = [word(100 * place + k) for k in range(len(days))]
    if draw(st.booleans()):
        born = [date(2011, 1, 13) + timedelta(days=n % 900 + 31 * k) for k, n in enumerate(own)]
        columns[draw(st.sampled_from(BIRTHS))] = [*map(spelled, born)]
    for title in draw(st.sets(st.sampled_from(sorted(EXTRAS)), max_size=5).map(sorted)):
        columns[title] = [EXTRAS[title](k, n) for k, n in enumerate(own)]
    ill = [True] * len(days)
    if draw(st.booleans()):
        ill = [k == 0 or (k > 1 and n % 4 > 0) for k, n in enumerate(own)]
        yes, no = draw(st.sampled_from([("ja", "nein"), ("Yes", "No"), ("1", "0"), ("x", ""), ("Grippe", "nein")]))
        columns[draw(st.sampled_from(["Erkrankt", "Ill", "krank"]))] = [yes if one else no for one in ill]
    counts = Counter(day.isoformat() for day, one in zip(onsets, ill, strict=True) if one)
    return {title: columns[title] for title in draw(st.permutations(list(columns)))}, counts


def saved(folder, columns, with_headings=True, separator=";"):
    rows = [list(columns)] * with_headings + list(zip(*columns.values(), strict=True))
    (path := folder / "list.csv").write_text("\n".join(separator.join(row) for row in rows), encoding="utf-8")
    return path


def links_from(path, rows):
    """By the page's two forms, with whatever they choose by themselves."""
    file = File(path, path.name, Format(rows=rows))
    choice = Choice().among(offered := file.choices())
    reading = file.read(choice.region, choice.column)
    tracked = together(read_columns(lambda name: file.read(choice.region, name), offered, {"cases": choice.column}))
    every = to_series(reading, meaning_of(reading).kind), *tracked.series.values()
    tokens = [to_token(Scenario.from_dict({"model": "sird", "data": series})) for series in every]
    return reading, json.dumps([from_token(token).to_dict()["data"] for token in tokens], ensure_ascii=False)


def assert_no_text_in(link, columns):
    cells = {cell for column in columns.values() for cell in column if len(cell) > 4 and not cell.isdecimal()}
    assert [cell for cell in cells if cell in link] == []
    assert not any(f'"{year}-' in link for year in range(2010, 2020))


@settings(max_examples=400)
@given(made=line_lists(), separator=st.sampled_from(";\t"))
def test_a_line_list_gives_its_counts_or_a_question_and_no_cell_enters_the_link(tmp_path_factory, made, separator):
    columns, counts = made
    path = saved(tmp_path_factory.mktemp("list"), columns, separator=separator)
    try:
        reading, link = links_from(path, None)
    except InputError as error:
        is_asked = "Is each row one person" in str(error)
        reading, link = links_from(path, "cases") if is_asked else pytest.fail(str(error))
    assert {day: count for day, count in found(reading).items() if count} == counts
    assert_no_text_in(link, columns)


@settings(max_examples=150)
@given(made=line_lists(), with_headings=st.booleans())
def test_no_name_enters_the_link_even_if_the_list_is_taken_for_counts(tmp_path_factory, made, with_headings):
    columns = {title: cells for title, cells in made[0].items() if title not in BIRTHS}
    columns["Punkte"] = [str(3 + k) for k in range(len(next(iter(columns.values()))))]
    try:
        _reading, link = links_from(saved(tmp_path_factory.mktemp("list"), columns, with_headings), "counts")
    except InputError:
        return  # nothing is made of it, so nothing leaves
    assert_no_text_in(link, columns)


@pytest.mark.parametrize(
    ("content", "title"),
    [
        ("Datum,Name,Fieber\n2025-03-01,Qana,39\n2025-03-02,Qana,38\n2025-03-03,Qana,37", "Your data"),
        ("Datum,Qana\n2025-03-01,39\n2025-03-02,38", "Your data"),
        ("Datum,Bundesland,Fälle\n2025-03-01,Bayern,39\n2025-03-02,Bayern,38", "Bayern"),
        ("date,new cases\n2025-03-01,39\n2025-03-02,38", "new cases"),
    ],
)
def test_only_a_place_or_a_quantity_becomes_a_title_by_itself(tmp_path, content, title):
    (path := tmp_path / "t.csv").write_text(content, encoding="utf-8")
    assert fracepi.read_data(path).name == title


def test_a_name_that_the_caller_types_is_the_title(tmp_path):
    (path := tmp_path / "t.csv").write_text("date,school,absent\n2025-03-01,Qana,3\n2025-03-01,Qobo,4\n")
    assert fracepi.read_data(path, region="qobo").name == "Qobo"


def test_a_list_without_headings_is_counted(read):
    assert read("Qana Xo;2025-03-03\nQobo Xu;2025-03-05\nQiri Xa;2025-03-05\nQule Xe;2025-03-06").values == (1, 0, 2, 1)


def test_dates_of_birth_alone_are_refused(read):
    with pytest.raises(InputError, match="only dates are dates of birth"):
        read("Name;Geb.-Datum;Klasse\nQana;14.02.2011;7\nQobo;30.06.2011;8\nQiri;01.11.2011;7")


def test_an_early_case_is_named_but_counted(read):
    reading = read("onset\n2025-01-10\n2025-03-03\n2025-03-04\n2025-03-06")
    assert sum(reading.values) == 4
    assert "10 Jan 2025 lies far from the other dates, but was counted" in " ".join(reading.notes)
