import re

import pytest

import fracepi
from fracepi import InputError, Scenario
from fracepi.scenario.links import from_token, to_token
from tests.readings import found

COUNTS = {"2021-03-01": 1, "2021-03-02": 0, "2021-03-03": 2, "2021-03-04": 3}
DAYS = [day for day, count in COUNTS.items() for _ in range(count)]
WARD = """Outbreak on ward 7
name,date of birth,age,sex,ward,ct,onset,admitted,died
Ada Quill,1951-07-19,69,f,East,21.5,2021-03-01,2021-03-03,1
Bo Reed,1983-02-11,38,m,East,30.1,2021-03-03,,0
Cy Stone,1990-12-02,30,m,West,18.0,2021-03-03,2021-03-04,0
Di Thorn,1944-05-30,76,f,West,25.2,2021-03-04,2021-03-06,1
Ed Underhill,1977-09-09,43,m,East,27.9,unknown,2021-03-06,0
Flo Vane,2001-01-15,20,f,East,33.3,2021-03-04,,0
Gil Wren,1968-04-04,52,m,West,19.4,2021-03-04,,0
"""


def rows(header, row):
    return "\n".join([header, *(row.format(k=k, day=day, age=20 + 7 * k) for k, day in enumerate(DAYS))])


@pytest.mark.parametrize(
    "content",
    [
        WARD,
        "\n".join(DAYS),
        rows("onset", "{day}"),
        rows("date,outcome", "{day},recovered"),
        rows("case,date", "1{k},{day}"),
        rows("Patient No.;Alter;Meldedatum", "{k};{age};{day}"),
        rows("id,date,lat,long,weight", "{k},{day},5{k}.1,1{k}.2,7{k}"),
        rows('"","date","age"', '"{k}",{day},{age}'),
        rows("id,date,age", "{k},{day} 1{k}:30:00,{age}"),
        rows("N°;Date de début;Âge;Décès", "{k};{day};{age};0"),
        rows("Episode,Admitted,LOS", "10{k},{day},{age}"),
        rows("ID,Onset,Age,Total contacts", "{k},{day},{age},{age}"),
        rows("id,onset,ill", "{k},{day},1").replace("01,1", "01,NA") + "\n9,2021-03-03,0",
    ],
    ids=range(13),
)
def test_a_line_list_is_counted_by_date(read, content):
    reading = read(content)
    assert (found(reading), reading.kind) == (COUNTS, "new")


@pytest.mark.parametrize(
    ("content", "region", "values"),
    [
        ("id,date,value\n1,2021-03-01,5\n2,2021-03-02,7\n3,2021-03-03,9\n", None, (5, 7, 9)),
        ("Report ID,Date,School,Absent\n1,2021-03-01,A,5\n2,2021-03-01,B,6\n3,2021-03-02,A,7\n", "A", (5, 7)),
        ("Outbreak ID,First onset,Number ill\nA1,2021-03-01,5\nA2,2021-03-02,7\nA3,2021-03-04,9\n", None, (5, 7, 9)),
        ("name,date,cases\nLeeds,2021-03-01,3\nYork,2021-03-01,4\nLeeds,2021-03-02,5\n", "Leeds", (3, 5)),
        ("date,age 0-4\n2021-03-01,5\n2021-03-02,7\n", None, (5, 7)),
        ("date,age,cases\n2021-03-01,34,5\n2021-03-02,61,7\n", None, (5, 7)),
        ("onset,cases\n2021-03-01,1\n2021-03-04,1\n2021-03-05,2\n", None, (1, 1, 2)),
        ("date,sex,aantal\n2021-03-01,f,3\n2021-03-01,m,4\n2021-03-02,f,6\n2021-03-03,f,8\n", "f", (3, 6, 8)),
    ],
)
def test_a_table_of_counts_is_none_and_ages_are_no_counts(read, content, region, values):
    assert read(content, region).values == values


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"region": "f"}, [1, 0, 0, 2]),
        ({"region": "Sex: F"}, [1, 0, 0, 2]),
        ({"region": "sex=m, ward=West"}, [0, 0, 1, 1]),
        ({"region": "died: 1"}, [1, 0, 0, 1]),
        ({"column": "died"}, [1, 0, 0, 1]),
        ({"date_column": "admitted"}, [1, 1, 0, 2]),
        ({"column": "admitted"}, [1, 1, 0, 2]),
    ],
)
def test_it_is_filtered_and_counted_by_any_date(read, options, expected):
    assert list(read(WARD, **options).values) == expected


def test_what_is_left_out_or_doubtful_is_reported(read):
    assert "1 row without a date under 'onset' left out (line 7)." in read(WARD).notes
    assert "counted again (line 10)" in " ".join(read(WARD + WARD.splitlines()[2], rows="cases").notes)
    more = "".join(f"\n2021-03-0{day}" for day in range(5, 9))
    mistyped = read("\n".join(["onset", "1900-01-01", "2021-02-30", *DAYS]) + more)
    assert mistyped.values == (*COUNTS.values(), 1, 1, 1, 1)
    assert re.search(r"left out \(line 3\).* Line 2: 1 Jan 1900 lies far", " ".join(mistyped.notes))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "age"}, "'age' holds no counts"),
        ({"date_column": "date of birth"}, "Unknown date column"),
        ({"region": "ward: North"}, "Unknown value to filter by 'ward: North'"),
        ({"region": "f, m"}, "each column by one value"),
    ],
)
def test_what_cannot_be_counted_is_refused(read, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(WARD, **options)


def test_rows_of_several_cases_are_added_up_if_that_is_asked_for(read):
    content = "date,NeuerFall,AnzahlFall\n2021-03-01,0,2\n2021-03-01,0,3\n2021-03-03,0,4\n"
    assert read(content.replace("AnzahlFall", "weight"), rows="cases").values == (2, 0, 1)
    assert read(content, rows="cases").values == (5, 0, 4)


def test_cases_by_week_have_zeros_in_the_weeks_between(read):
    reading = read("id,year,week,age\n1,2020,52,30\n2,2020,52,41\n3,2021,1,17\n")
    assert found(reading) == {"2020-12-27": 2, "2021-01-03": 0, "2021-01-10": 1}


def test_nothing_but_its_counts_enters_a_scenario_or_a_link(tmp_path):
    (path := tmp_path / "list.csv").write_text(WARD)
    scenario = Scenario.from_dict({"model": "sird", "data": fracepi.read_data(path, region="ward: West")})
    assert from_token(to_token(scenario)).to_dict()["data"] == {
        "name": "Part of a line list",
        "kind": "new",
        "values": [0, 0, 1, 2],
        "first_day": 1,
        "start": "2021-02-28",
        "credit": "a line list.",
    }


@pytest.mark.parametrize(("dated_by", "kind"), [("onset", "new"), ("date of death", "new-deaths")])
def test_it_is_tracked_as_what_its_date_counts_and_its_notes_stay_out(tmp_path, cli, dated_by, kind):
    body = (f"{k},2021-03-{1 + k % 30:02},{'fm'[k % 7 > 3]},{k % 2}" for k in range(400))
    (path := tmp_path / "list.csv").write_text("\n".join([f"id,{dated_by},gender,died", *body]))
    flags = "--region", "gender: f", "--region", "died: 1", "--population", "1e7", "-o", tmp_path / "s.json"
    assert "Only rows with 'gender: f' and 'died: 1' count." in cli("track", path, *flags)[2]
    saved = Scenario.load(tmp_path / "s.json")
    assert (saved.series.kind, saved.series.note, saved.more_data) == (kind, "", ())


def test_a_word_among_counts_is_refused_however_late_it_comes(tmp_path):
    (path := tmp_path / "list.csv").write_text("onset,n\n" + "2021-03-01,2\n2021-03-02,1\n" * 200 + "2021-03-03,many\n")
    with pytest.raises(InputError, match="Line 402: 'many' is not a number of cases"):
        fracepi.read_data(path, rows="cases")
