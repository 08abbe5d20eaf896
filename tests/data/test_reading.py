from datetime import date

import numpy as np
import pytest

from fracepi import InputError
from fracepi.data.flags import flags
from fracepi.data.reading import Reading, to_series
from fracepi.data.waves import waves

FIRST = date(2020, 3, 1).toordinal()


def reading(values, step=1):
    return Reading(
        name="Made up",
        column="",
        days=tuple(range(FIRST, FIRST + step * len(values), step)),
        values=values,
        dated=True,
    )


def test_the_mean_is_centred_and_uses_days_outside_the_window():
    series = to_series(reading(range(20)), "active", "2020-03-06", "2020-03-08", smooth=True)
    assert (series.start, series.values) == (date(2020, 3, 6), (5, 6, 7))


def test_weekly_new_cases_cover_the_week_before_them():
    series = to_series(reading([7, 14, 21], step=7), "new")
    assert (series.start, series.first_day, series.step) == (date(2020, 2, 23), 7, 7)


def test_a_weekly_report_that_came_a_day_late_is_still_weekly():
    weekly = reading([7] * 6, step=7)
    series = to_series(weekly.replace(days=[day + (k == 2) for k, day in enumerate(weekly.days)]), "new")
    assert (series.step, series.values) == (7, (7,) * 6)
    assert series.note.startswith("1 weekly value moved")


def test_an_empty_window_says_where_the_data_are():
    with pytest.raises(InputError, match="from 1 Mar 2020 to 3 Mar 2020"):
        to_series(reading([1, 2, 3]), "active", "2021-01-01")


def test_falls_jumps_and_frozen_stretches_are_flagged_and_kept():
    values = [*range(100, 300, 10), 285, *range(5000, 5100, 10), *[5100] * 8]
    series = to_series(reading(values), "cumulative")
    assert [flag.split()[:3] for flag in flags(series)] == [
        ["The", "total", "falls"],
        ["1", "sudden", "jump,"],
        ["Frozen", "at", "5,100"],
    ]
    assert list(series.values) == values
    assert flags(to_series(reading(range(100, 400, 10)), "cumulative")) == []


@pytest.mark.parametrize("kind", ["new", "cumulative"])
def test_waves_run_from_trough_to_trough_and_a_dip_is_no_trough(kind):
    days = np.arange(300)
    daily = np.where(days < 100, np.sin(np.pi * days / 100) ** 2, 3 * np.sin(np.pi * (days - 100) / 200) ** 2)
    daily[190:210] *= 0.8
    found = waves(reading((daily.cumsum() if kind == "cumulative" else daily).tolist()), kind)
    assert np.array(found) - FIRST == pytest.approx(np.array([[0, 100], [105, 299]]), abs=3)
    assert waves(reading(daily[:100].tolist()), "new") == []


def test_an_accented_region_is_found_under_an_ascii_locale(cli, tmp_path):
    (tmp_path / "d.csv").write_text("date,region,cases\n2020-03-01,Nord,2\n2020-03-01,Süd,5\n", encoding="utf-8")
    typed = "Süd".encode().decode("ascii", "surrogateescape")
    assert cli("data", tmp_path / "d.csv", "--region", typed)[:2] == (0, "date,value\n2020-03-01,5\n")
