from datetime import date

import numpy as np
import pandas as pd
import pytest

from fracepi import InputError, Scenario, read_data

DAYS = pd.date_range("2020-03-28", periods=6)
VALUES = [850, 1.234, 1204, 15300, 7, 0]
TABLE = pd.DataFrame({"date": DAYS, "cases": VALUES})
LONG = pd.concat([TABLE.assign(region="North", cases=1), TABLE.assign(region="South")])


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (TABLE, {}),
        (TABLE[::-1], {}),
        (TABLE[["cases", "date"]], {}),
        (TABLE.set_index("date"), {}),
        (TABLE.set_index("date", drop=False), {}),
        (TABLE.assign(date=DAYS.strftime("%d.%m.%Y")), {}),
        (TABLE.assign(date=DAYS.date).convert_dtypes(), {}),
        (TABLE.assign(other=3), {"column": "cases"}),
        (TABLE.set_index("date").T, {}),
        (pd.Series(VALUES, DAYS), {}),
        (pd.Series(VALUES, DAYS.tz_localize("Asia/Tokyo")), {}),
        (pd.Series(VALUES, DAYS.to_period("D")), {}),
        (LONG, {"region": "South"}),
        (LONG.set_index(["region", "date"])["cases"], {"region": "South"}),
        (LONG.pivot(index="date", columns="region"), {"region": "South", "column": "cases"}),
    ],
    ids=range(15),
)
def test_a_pandas_object_of_any_usual_shape(source, options):
    series = read_data(source, kind="active", **options)
    assert (series.start, list(series.values)) == (date(2020, 3, 28), VALUES)


@pytest.mark.parametrize(
    "source", [VALUES, np.array(VALUES), pd.Series(VALUES), TABLE[["cases"]], TABLE.assign(date=range(6))], ids=range(5)
)
def test_numbers_without_dates_are_days(source):
    frame = read_data(source, kind="active" if isinstance(source, pd.DataFrame) else None).to_frame()
    assert (frame.index.name, frame["value"].to_dict()) == ("day", dict(enumerate(VALUES)))


def test_a_file_and_its_frame_give_the_same_series_and_the_frame_reads_back(tmp_path):
    table = TABLE.assign(cases=[5, 8, None, -2, 20, 30]).rename(columns={"cases": "new_cases"})
    table.to_csv(tmp_path / "t.csv", index=False)
    from_file, from_frame = read_data(tmp_path / "t.csv"), read_data(table)
    assert from_file.to_dict() == from_frame.to_dict() | {"credit": "the file t.csv."}
    assert (from_frame.kind, from_frame.values) == ("new", (5, 8, None, -2, 20, 30))
    assert from_frame.to_frame().index.tolist() == DAYS.tolist()
    assert read_data(from_frame.to_frame(), kind="new").values == from_frame.values
    assert [note.split()[0] for note in from_frame.notes] == ["1", "If", "The", "Negative", "1"]
    assert "(line 3)" in from_frame.notes[0]


def test_weekly_periods_are_dated_by_their_last_day():
    series = read_data(pd.Series([7, 14, 21], pd.period_range("2020-03-02", periods=3, freq="W")), kind="new")
    assert (series.step, str(series.to_frame().index[0].date())) == (7, "2020-03-08")


@pytest.mark.parametrize("first", ["2020-03-30", date(2020, 3, 30), DAYS[2], np.datetime64("2020-03-30")], ids=range(4))
def test_a_window_takes_any_kind_of_date(first):
    series = read_data(TABLE, first=first, last=DAYS[3], population=np.int64(90_000))
    assert (series.values, series.population) == ((1204, 15300), 90_000)


def test_a_series_becomes_a_scenarios_data_and_survives_its_file(tmp_path):
    scenario = Scenario.from_dict({"model": "sird", "data": read_data(TABLE)})
    scenario.save(tmp_path / "s.json")
    assert Scenario.load(tmp_path / "s.json") == scenario
    assert list(scenario.data.values) == VALUES


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (42, {}, "value of type int"),
        (np.ones((3, 2)), {}, "type ndarray"),
        ([], {}, "empty"),
        (TABLE[:0], {}, "empty"),
        (LONG, {}, "Choose a region"),
        (TABLE.assign(other=3), {}, "Choose a column"),
        (TABLE.assign(cases=[1, 2, np.inf, 4, 5, 6]), {}, "Line 3: 'inf' is not a number"),
        (TABLE, {"kind": "actve"}, "Did you mean 'active'"),
        (TABLE, {"first": "soon"}, "not a date"),
        ("missing.csv", {}, "Cannot read missing.csv"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_names_its_cause(source, options, message):
    with pytest.raises(InputError, match=message):
        read_data(source, **options)
