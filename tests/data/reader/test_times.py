"""Weeks, months, quarters and years; blanks; and tiers."""

import re

import pytest

from fracepi import InputError
from tests.readings import found

MONTHS = {"2023-12-31": 5, "2024-01-31": 8, "2024-02-29": 4}


def column(header, times):
    return "\n".join([header, *(f"{time},{value}" for time, value in zip(times, (5, 8, 4), strict=True))])


@pytest.mark.parametrize(
    "content",
    [
        column("date,n", ["2023-12", "2024-01", "2024-02"]),
        column("date,n", ["12/2023", "1/2024", "2/2024"]),
        column("date,n", ["Dec-23", "Jan-24", "Feb-24"]),
        column("period,n", ["2023M12", "2024M01", "2024M02"]),
        column("Monat,n", ["Dezember 2023", "Januar 2024", "Februar 2024"]),
        column("month,n", ["202312", "202401", "202402"]),
        column("Year,Month,n", ["2023,December", "2024,January", ",February"]),
        column("Year,Month,n", ["2023.0,12.0", "2024.0,1.0", "2.024E+03,2.0"]) + "\nTotal,15,17",
        column("Year,Month,n", ["2023,12", "2024,1", "2024,2"]).replace(",", ", "),
        column("Monat,Jahr,n", ["12,2023", "01,2024", "02,2024"]),
        column("Region,Time,n", ["A,2023-12", "A,2024-01", "A,2024-02"]),
        column("Season,Month,n", ["2023/24,Dec", "2023/24,Jan", "2023/24,Feb"]),
        "Year,Jan,Feb,Mar,Apr,Nov,Dec,Total\n2023,,,,,,5,5\n2024,8,4,,,,,12",
        "Made up\n,2023,2024\nJanuary,,8\nFebruary,,4\nDecember,5,\nTotal,5,12",
        "place,2023-12,2024-01,2024-02\nhere,5,8,4",
    ],
)
def test_a_month_is_dated_by_its_last_day(read, content):
    assert found(read(content)) == MONTHS


@pytest.mark.parametrize(
    ("content", "last"),
    [
        (column("Year,n", [2021, 2022, 2023]), "2023-12-31"),
        ("place,2021,2022,2023\nhere,5,8,4", "2023-12-31"),
        (column("period,n", ["2023-Q3", "2023-Q4", "2024-Q1"]), "2024-03-31"),
        (column("year,quarter,n", ["2023,3", "2023,4", "2024,1"]), "2024-03-31"),
    ],
)
def test_years_and_quarters(read, content, last):
    assert list(found(read(content)).items())[-1] == (last, 4)


@pytest.mark.parametrize(
    ("header", "times", "options", "last"),
    [
        ("year,week,n", ["2024,1", "2024,2", "2024,3"], {}, "2024-01-21"),
        ("year,week,n", ["2024,1", "2024,2", "2024,3"], {"weeks": "mmwr"}, "2024-01-20"),
        ("epiweek,n", [202401, 202402, 202403], {}, "2024-01-20"),
        ("year,week,n", ["2014,52", "2014,53", "2015,1"], {}, "2015-01-10"),
        ("year,week,n", ["2015,52", "2015,53", "2016,1"], {}, "2016-01-10"),
        ("year,week,n", ["2015,51", "2015,52", "2016,1"], {}, "2016-01-09"),
        ("Season,Week,n", ["2020-21,52", "2020-21,53", "2020-21,1"], {}, "2021-01-10"),
        ("Season,Week,n", ["2019/20,38", "2019/20,39", "2020/21,40"], {}, "2020-10-04"),
        ("Meldewoche,Meldejahr\n,2020,2021", ["01,", "02,", "03,"], {}, "2021-01-24"),
        ("Week,2020,2021", ["1,", "2,", "3,"], {}, "2021-01-24"),
        ("MMWR year,MMWR week,n", ["2020,W52", "2020,W53", "2021,W01"], {}, "2021-01-09"),
    ],
)
def test_weeks_are_iso_unless_the_heading_a_week_53_or_the_user_says_mmwr(read, header, times, options, last):
    assert list(found(read(column(header, times), **options)))[-1] == last


def test_the_first_of_each_month_needs_no_date_order(read):
    assert list(found(read(column("Month,n", ["01/11/2023", "01/12/2023", "01/01/2024"]))))[1] == "2023-12-01"


def test_months_without_a_year_are_not_taken_for_days(read):
    with pytest.raises(InputError, match="add a column with the year"):
        read(column("month,n", [1, 2, 3]))


def test_blanks_and_absent_rows_can_be_zero_but_what_is_marked_as_missing_is_not(read):
    content = "week,place,n\n2024-W01,A,\n2024-W02,A,3\n2024-W03,A,NA\n2024-W05,A,-\n2024-W06,B,1\n"
    assert "--blank zero" in " ".join(read(content, "A").advice)
    assert list(found(read(content, "A", blank="zero")).items()) == [
        ("2024-01-07", 0),
        ("2024-01-14", 3),
        *((day, 0) for day in ("2024-01-28", "2024-02-04", "2024-02-11")),
    ]
    assert read("illness,2024-W01,2024-W02\nA,1,2\nB,,\n", "B", blank="zero").values == (0, 0)


@pytest.mark.parametrize(
    ("header", "places", "message"),
    [
        ("country,areaName,areaType", ["X,Shire,utla", "X,Town,ltla"], "several tiers ('areaType')"),
        ("country,area,admin", ["X,X,county", "X,X,district"], "several tiers ('admin')"),
        ("country,area code", ["X,E06", "X,E10"], "one place listed twice"),
    ],
)
def test_a_place_is_never_added_to_itself(read, header, places, message):
    rows = (f"{place},2021-03-0{day},{10 + day}" for place in places for day in (1, 2, 3))
    with pytest.raises(InputError, match=re.escape(message)):
        read("\n".join([f"{header},date,cases", *rows]), "X")
