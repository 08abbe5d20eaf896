"""Made-up tables in the shapes that people bring."""

import re
import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from fracepi import InputError
from fracepi.data.sources import File
from tests.readings import found

DATES = [date(2020, 3, 28) + timedelta(days=k) for k in range(8)]
VALUES = [850, 990, 1204, 15300, 154175, 1234567, 7, 0]
CLEAN = dict(zip(map(str, DATES), VALUES, strict=True))
DAYS, NUMBERS, ONES = (",".join(map(str, row)) for row in (DATES, VALUES, [1] * 8))


def table(spell=str, number=str, separator=",", header=("date", "cases"), rows=None):
    body = [[spell(day), number(value)] for day, value in rows or zip(DATES, VALUES, strict=True)]
    return "".join(
        separator.join(f'"{c}"' if separator in c else c for c in row) + "\n" for row in [header, *body] if row
    )


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d",
        "%d.%m.%Y",
        "%d.%m.%y",
        "%d/%m/%Y",
        "%m/%d/%y",
        "%Y/%m/%d",
        "%Y%m%d",
        "%d-%b-%y",
        "%B %d, %Y",
        "%A, %d %B %Y",
        "%a %d.%m.%Y",
        "%Y-%m-%dT18:00:00Z",
        "%m/%d/%Y 12:00:00 AM",
        "%Y年%m月%d日",
        "%G-W%V-%u",
    ],
)
def test_any_separator_and_date_spelling(read, separator, spelling):
    assert found(read(table(lambda day: day.strftime(spelling).upper(), separator=separator))) == CLEAN


@pytest.mark.parametrize(
    "months", [("März", "April"), ("mars", "avr."), ("de marzo de", "de abril de"), ("MARZO", "APRILE")]
)
def test_month_names_in_other_languages(read, months):
    assert found(read(table(lambda day: f"{day.day} {months[day.month - 3]} 2020"))) == CLEAN


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("thousands", "decimals"),
    [(",", ""), (".", ""), (" ", ""), ("\u202f", ",0"), ("'", ".0"), (".", ",00"), (",", ".00")],
)
def test_any_thousands_and_decimal_mark(read, separator, thousands, decimals):
    assert (
        found(read(table(number=lambda v: f"{v:,}".replace(",", thousands) + decimals, separator=separator))) == CLEAN
    )


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_ending(read, encoding, newline):
    text = table(header=("Datum", "Fälle", "Größe"), number=lambda v: f"{v}").replace("\n", newline)
    assert found(read(text.encode(encoding), column="FÄLLE")) == CLEAN


def test_titles_footers_empty_rows_and_newest_first_are_read_and_reported(read):
    body = table(rows=list(zip(DATES, VALUES, strict=True))[::-1]).replace("\n2020-03-30", "\n,\n\n2020-03-30")
    reading = read(f"sep=,\nCases in 2020,\nStand: 12.03.2021\n\n{body}Total,99\nSource: made up\n")
    assert found(reading) == CLEAN
    assert reading.notes == (
        "3 title rows above the table skipped (lines 1, 2, 3).",
        "2 rows without a date skipped (lines 16, 17).",
    )


def test_the_point_in_scientific_notation_is_no_thousands_mark(read):
    assert read("date,cases\n2020-03-20,1.518E+03\n2020-03-21,1555\n").values == (1518, 1555)


def test_totals_under_a_short_table_are_footers(read):
    assert read("date,n\n2020-03-20,5\n2020-03-21,6\nTotal,11\n,11\n").values == (5, 6)


def test_missing_values_and_exact_repeats_are_reported(read):
    reading = read(table() + "2020-04-05,NA\n2020-04-06,.\n2020-04-04,0\n")
    assert found(reading) == CLEAN
    assert [note.split(" (")[0] for note in reading.notes] == [
        "2 missing values left out",
        "1 exact repeat of an earlier row counted once",
    ]


@pytest.mark.parametrize(
    "content",
    [
        table(header=()),
        table(separator=" ").replace(" ", "   "),
        table(lambda day: str((day - date(1899, 12, 30)).days)),
        "cases,year,month,day\n"
        + "".join(f"{v},{d.year},{d.month},{d.day}\n" for d, v in zip(DATES, VALUES, strict=True)),
        ",date,cases\n" + "".join(f"{k},{d},{v}\n" for k, (d, v) in enumerate(CLEAN.items())),
        '"date","cases"\n' + "".join(f'"{k}","{d}",{v}\n' for k, (d, v) in enumerate(CLEAN.items(), 1)),
        "date,note,cases\n" + "".join(f"{d},{'late' * (v == 990)},{v}\n" for d, v in CLEAN.items()),
        f"date,{','.join(CLEAN)}\ncases,{','.join(map(str, VALUES))}\n",
        f"{','.join(CLEAN)}\n{','.join(map(str, VALUES))}\n",
    ],
    ids=[
        "no header",
        "spaces",
        "excel serials",
        "date in parts",
        "pandas index",
        "R row names",
        "notes",
        "transposed",
        "two rows",
    ],
)
def test_other_layouts(read, content):
    assert found(read(content)) == CLEAN


@pytest.mark.parametrize(
    "content",
    [
        "Datum,n\n2020-W52,1\n2020-W53,2\n2021-W01,3\n",
        "year_week,n\n2020-52,1\n2020-53,2\n2021-01,3\n",
        "Year,Week,n\n2020,52,1\n,53,2\n2021,1,3\n",
        "Jahr;KW;n\n2020;52;1\n2020;53;2\n2021;1;3\n",
    ],
)
def test_iso_weeks_are_dated_by_their_sunday(read, content):
    assert found(read(content)) == {"2020-12-27": 1, "2021-01-03": 2, "2021-01-10": 3}


@pytest.mark.parametrize(
    "content",
    [
        "day,cases\n1,5\n2,8\n3,4\n",
        "1\t5\n2\t8\n3\t4\n",
        "cases;Tag\n5;1\n8;2\n4;3\n",
        "region,Day 1,Day 2,Day 3\nA,5,8,4\n",
    ],
)
def test_day_numbers_without_dates(read, content):
    assert found(read(content)) == {"1": 5, "2": 8, "3": 4}


WIDE = """Province/State,Country/Region,Lat,Long,1/30/20,1/31/20,2/1/20
North,Partland,1.5,2.5,1,2,3
South,Partland,1.5,2.5,10,20,30
Isle,Mainland,1.5,2.5,5,5,5
,Mainland,1.5,2.5,100,200,300
,"Comma, South",1.5,2.5,7,8,9
"""


@pytest.mark.parametrize(
    ("region", "last"), [("partland", 33), ("Mainland", 300), ("Isle", 5), ("Comma, South", 9), ("North, Partland", 3)]
)
def test_a_region_is_its_own_row_or_else_the_sum_of_its_places(read, region, last):
    assert found(read(WIDE, region))["2020-02-01"] == last


LONG = "date,code,country,age,cases\n" + "".join(
    f"2020-03-{day},{code},{country},{age},{value + day}\n"
    for day in (20, 21)
    for code, country in (("NA", "Namibia"), ("XX", "Other"))
    for age, value in (("00+", 300), ("00-59", 200), ("60+", 100))
)


def test_a_total_among_its_parts_is_never_added_to_them(read):
    assert found(read(LONG, "NA, 00+")) == {"2020-03-20": 320, "2020-03-21": 321}
    with pytest.raises(InputError, match="'Namibia' matches 3 series"):
        read(LONG, "Namibia")
    with pytest.raises(InputError, match="looks like the total"):
        read(WIDE + "Whole,Partland,0,0,11,22,33\n", "Partland")


def long_table(header, labels, spell=lambda k, label: label):
    """A block of rows for each label. The first label has VALUES, and each later one has one more."""
    rows = (
        f"{spell(k, name)},{day},{value + more}\n"
        for more, name in enumerate(labels)
        for k, (day, value) in enumerate(CLEAN.items())
    )
    return f"{header},date,cases\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("content", "region", "column"),
    [
        (long_table("region", ["North", "South"], lambda k, name: "" if k else name), "North", None),
        (long_table("region", ["North"], lambda k, name: "" if k else name), "North", None),
        (long_table("department", ["75", "13"]), "75", None),
        (long_table("dep,sex", ["01,0", "01,1", "2A,0", "2A,1"]), "01, 0", None),
        (long_table("reported", ["2021-01-05"]), None, None),
        (long_table("country,state", ["Georgia,", "US,Georgia", "US,Texas"]), "Georgia", None),
        (long_table("county,state", ["King,Washington", "Washington,Oregon"]), "state: Washington", None),
        (long_table("regiao,estado,municipio", ["Sul,PR,", "Sul,PR,Londrina", "Sul,SC,"]), "PR", None),
        ("date,A,B\n" + "".join(f"{d},1,{v}\n" for d, v in CLEAN.items()), "B", None),
        ("Date,A,,B,\n,Cases,Dead,Cases,Dead\n" + "".join(f"{d},1,2,{v},3\n" for d, v in CLEAN.items()), "B", "Cases"),
        ("年,月,日,n\n" + "".join(f"{d.replace('-', ',')},{v}\n" for d, v in CLEAN.items()), None, None),
        ("date,age,n\n" + "".join(f"{d},young,1\n,old,{v}\n" for d, v in CLEAN.items()), "old", None),
        (
            "date,country,state,n\n" + "".join(f"{d},A,x,-1\n{d},,y,{v + 1}\n{d},B,z,7\n" for d, v in CLEAN.items()),
            "A",
            None,
        ),
        (f"Region,What,{DAYS}\nA,dead,{ONES}\n,ill,{NUMBERS}\nB,dead,{ONES}\n,ill,{ONES}\n", "A", "ill"),
        (f"State,Country,{DAYS}\nIsle,A,{ONES}\n,A,{NUMBERS}\n,B,{ONES}\n", "A", None),
        (f"Cases\nRegion,{DAYS}\nA,{NUMBERS}\n\nDeaths\nRegion,{DAYS}\nA,{ONES}\n", "A", None),
        (f"Region,{DAYS} (provisional)\nA,{NUMBERS}\n", "A", None),
        ("published,date,n\n" + "".join(f"{d + timedelta(days=2)},{d},{CLEAN[str(d)]}\n" for d in DATES), None, None),
        (table() + "2020-04-05,:\n2020-04-06,#DIV/0!\n2020-04-07,n.d.\n", None, None),
    ],
    ids=[
        "merged labels",
        "one merged label",
        "numbers as codes",
        "coded sex",
        "report date first",
        "country or state",
        "named column",
        "own row",
        "regions as columns",
        "two heading rows",
        "Japanese",
        "merged dates",
        "merged countries",
        "merged and wide",
        "a state before its country",
        "two wide tables",
        "a remark on a date",
        "two columns of dates",
        "marks for missing",
    ],
)
def test_labels_and_headings_as_offices_write_them(read, content, region, column):
    assert found(read(content, region, column)) == CLEAN


def test_an_empty_province_is_the_country_and_not_the_province_above(read):
    rows = "".join(f"{day},Isle,A,1\n{day},,A,{value}\n" for day, value in CLEAN.items())
    assert found(read(f"date,province,country,cases\n{rows}", "A")) == CLEAN


def test_a_name_in_two_columns_is_asked_about(read):
    with pytest.raises(InputError, match="'county: Washington' or 'state: Washington'"):
        read(long_table("county,state", ["King,Washington", "Washington,Oregon"]), "Washington")


def test_a_second_table_is_never_mixed_into_the_first(read):
    below = read(table() + "\ndate,deaths\n2020-04-05,1\n")
    assert (found(below), below.notes) == (CLEAN, ("2 rows of a second table skipped (lines 11, 12).",))
    assert read(table() + "date,cases\n2020-04-05,1\n").values == (*VALUES, 1)
    beside = "date,cases,,date,deaths\n2020-03-01,5,,2020-03-11,1\n2020-03-02,7,,2020-03-12,2\n"
    assert read(beside, column="cases").values == (5, 7)
    assert read(beside.replace("03-1", "03-0"), column="deaths").values == (1, 2)
    with pytest.raises(InputError, match="'deaths' belongs to a second table"):
        read(beside, column="deaths")
    assert found(read(beside, date_column="date (column 4)")) == {"2020-03-11": 1, "2020-03-12": 2}
    with pytest.raises(InputError, match="'cases'"):
        read(beside, column="cases", date_column="date (column 4)")


def test_another_column_of_dates_can_be_chosen(read):
    content = "date,Onset,cases\n2020-03-05,2020-03-01,5\n2020-03-06,2020-03-03,7\n"
    assert found(read(content)) == found(read(content, date_column="date")) == {"2020-03-05": 5, "2020-03-06": 7}
    assert "under 'date'. Another column can be chosen" in read(content).notes[0]
    assert found(read(content, date_column="onset")) == {"2020-03-01": 5, "2020-03-03": 7}
    with pytest.raises(InputError, match="Did you mean 'Onset'"):
        read(content, date_column="Onsett")
    with pytest.raises(InputError, match="no columns of dates"):
        read(f"place,{DAYS}\nhere,{NUMBERS}\n", date_column="date")


@pytest.mark.parametrize(
    ("rows", "column", "refusal"),
    [
        (["980,4", "1,204,5"], "cases", "Line 3: 1,204 looks like one number"),
        (["980,4,", "1,204,5,"], "deaths", "Line 3: 1,204 looks like one number"),
        (["1,204,5", "980,4"], "cases", "Line 2: 1,204 looks like one number"),
        (["900,000", "1,204,000"], "cases", "Line 3: 1,204 looks like one number"),
        (["1,950", "2,034"], "cases", "Line 3: 2,034 looks like one number"),
    ],
)
def test_unquoted_thousands_cannot_hide_in_a_spare_column(read, rows, column, refusal):
    with pytest.raises(InputError, match=refusal):
        read(f"date,cases,deaths,note\n{DATES[0]},{rows[0]}\n{DATES[1]},{rows[1]}\n", column=column)


@pytest.mark.parametrize("rows", [["9", "12,345"], ["9,", "12,345"], ["9,120", "12,345"], ["9,001", "12,001"]])
def test_a_neighbour_of_three_digits_is_no_sign_of_thousands(read, rows):
    content = f"date,cases,tests\n{DATES[0]},{rows[0]}\n{DATES[1]},{rows[1]}\n"
    assert read(content, column="cases").values == (9, 12)


def test_a_file_opens_on_its_total(tmp_path):
    (tmp_path / "ages.csv").write_text("date,age,cases\n2020-03-01,young,2\n2020-03-01,Total,5\n")
    assert File(tmp_path / "ages.csv", "ages.csv").choices().region == "Total"


def test_a_label_that_first_appears_late_still_tells_series_apart(read):
    early = "".join(f"{date(2019, 1, 1) + timedelta(days=k)},,A,1\n" for k in range(400))
    assert found(read(f"date,province,country,cases\n{early}2019-01-01,Isle,A,5\n", "Isle")) == {"2019-01-01": 5}


def test_a_workbook_with_a_cover_sheet_and_dates_typed_as_text(read):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read me"])
    sheet = workbook.create_sheet("Fälle")
    for row in [[], ["Stand: 12.03.2021"], ["Datum", "Fälle", None, "Anteil"]]:
        sheet.append(row)
    for k, (day, value) in enumerate(zip(DATES, VALUES, strict=True)):
        sheet.append([f"{day:%d.%m.%Y}" if k % 3 else datetime(*day.timetuple()[:3]), value, None, 0.5])
    assert found(read(workbook, column="Fälle")) == found(read(workbook, column="Fälle", sheet="fälle")) == CLEAN


def test_ambiguous_dates_and_numbers_are_asked_about(read):
    dates, numbers = "date,n\n03/04/2020,1\n04/04/2020,2\n", "date\tn\n2020-04-03\t1.234\n2020-04-04\t2.345\n"
    with pytest.raises(InputError, match=re.escape("Is 03/04/2020 in April or March? Choose a date order.")):
        read(dates)
    with pytest.raises(InputError, match="Choose the decimal mark"):
        read(numbers)
    assert list(found(read(dates, date_order="mdy"))) == ["2020-03-04", "2020-04-04"]
    assert read(numbers, decimal=",").values == (1234, 2345)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("cases\n5\n6\n7\n", "single column"),
        ("name,age\nAda,36\nBob,71\n", "No dates were found"),
        ("date,n\n26-Apr,5\n27-Apr,6\n", "has no year"),
        (table() + "2020-02-30,5\n", "Line 10: '2020-02-30' is not a real date"),
        (table() + "2020-04-0x,5\n", "Line 10: '2020-04-0x' is not a date"),
        (table() + "2020-04-05,many\n", "Line 10: 'many' is not a number"),
        (table() + "2020-04-05,1,234\n", "Line 10 has more cells"),
        (table() + "2020-04-04,9\n", "Lines 9 and 10 give different values"),
        (table().replace(",990", ',"990'), "quotation mark"),
        ("date,a,b\n2020-01-01,1,2\n2020-01-02,1,2\n", "Choose a column: 'a' or 'b'"),
        ("week,n\n51,5\n52,8\n1,12\n2,20\n", "Line 4: the week numbers pass the turn of a year"),
        (f"Region,{DAYS.replace('03-30', '03-3O')}\nA,{NUMBERS}\n", "the heading '2020-03-3O' is not a date"),
        ("Region,2020-03-28,,2020-03-29,\n,dead,ill,dead,ill\nA,1,850,1,990\n", "column 3 has numbers but no date"),
        ("date,n,n\n2020-01-01,1,2\n2020-01-02,1,2\n", "'n (column 2)' or 'n (column 3)'"),
        (WIDE, "Choose a region"),
        (bytes(range(256)) * 9, "not a text table"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "damaged workbook"),
        (b"PK\x03\x04" + bytes(99), "damaged workbook"),
        ("x" * 2_000_000, "longer than"),
    ],
    ids=range(20),
)
def test_bad_files_name_their_cause(read, content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(content)


def test_oversize_files_and_workbooks_are_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(251_000_000)
    with zipfile.ZipFile(tmp_path / "bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(60_000_000))
    for name, message in (("big.csv", "the limit is 250 MB"), ("bomb.xlsx", "unpacks to 60 MB")):
        with pytest.raises(InputError, match=message):
            File(tmp_path / name, name).read(None, None)


def test_the_command_prints_iso_dates_oldest_first_and_keeps_notes_apart(cli, tmp_path):
    (tmp_path / "r.csv").write_text("Datum;R\n07.03.2020;2,5\n06.03.2020;-3\nQuelle: erfunden\n")
    assert cli("data", tmp_path / "r.csv")[:2] == (0, "date,value\n2020-03-06,-3\n2020-03-07,2.5\n")


def test_an_accent_stored_apart_from_its_letter_makes_no_second_region(read):
    assert read("date,region,cases\n2020-03-01,Süd,1\n2020-03-02,Su\u0308d,2\n").values == (1, 2)


def test_week_codes_that_pandas_wrote_as_floats_are_weeks(read):
    assert (
        read("datum,cases\n202313.0,1\n202314.0,2\n202315.0,3\n").days
        == read("week,n\n202313,1\n202314,2\n202315,3").days
    )
