"""A sum is held against the model's sum over the same days."""

import numpy as np
import pandas as pd
import pytest

import fracepi
from fracepi import InputError, Scenario
from fracepi.data.headings import days_summed, people_per
from fracepi.data.periods import as_reported
from fracepi.inference.fit.plan import with_sums
from fracepi.scenario.merging import merged
from fracepi.scenario.presets import preset
from fracepi.solver.observation import against_data, observed_curve
from tests.reference import FIXTURES
from tests.synthetic import epidemic

DAILY = epidemic(200, 240).cases
UNEVEN = DAILY.index[np.resize([2, 5, 3, 6, 1], 70).cumsum()]


def summed(daily, ends):
    return daily.cumsum()[ends].diff().dropna()


@pytest.mark.parametrize(
    ("data", "period", "quantity"),
    [
        (DAILY, "day", "New cases a day"),
        (DAILY.resample("W").sum(), "week", "New cases a week"),
        (DAILY.resample("ME").sum(), "month", "New cases a month"),
        (DAILY.resample("MS").sum(), "month", "New cases a month"),
        (DAILY.resample("QS").sum(), "quarter", "New cases a quarter"),
        (summed(DAILY, UNEVEN), "irregular", "New cases since the report before"),
        (
            DAILY.rolling(14).sum().rename("14-day cases per 100k"),
            "irregular",
            "New cases in 14 days per 100,000 people",
        ),
    ],
)
def test_a_series_knows_its_period(data, period, quantity):
    series = fracepi.read_data(data)
    assert (series.period, series.quantity) == (period, quantity)


def test_a_period_dated_by_its_first_day_moves_to_its_last_and_a_missing_one_is_a_gap():
    monthly = DAILY.resample("MS").sum()
    assert fracepi.read_data(monthly.drop(monthly.index[2])).to_frame().value.isna().to_dict() == {
        end: k == 2 for k, end in enumerate(DAILY.resample("ME").sum().index)
    }
    weekly = DAILY.resample("W").sum()
    from_monday = weekly.shift(-6, "D").rename_axis("week starting")
    assert fracepi.read_data(from_monday).to_frame().equals(fracepi.read_data(weekly).to_frame())


@pytest.mark.parametrize("ends", [UNEVEN, DAILY.resample("ME").sum().index[:-1]], ids=["uneven", "months"])
def test_the_models_own_sums_miss_by_nothing(ends):
    scenario = preset("care/covid-19").replace(data=fracepi.read_data(DAILY))
    daily = pd.Series(observed_curve(scenario, days=240)[1:], DAILY.index)
    series = fracepi.read_data(summed(daily, ends), kind="new")
    series = series.replace(first_day=series.first_day + (series.start - scenario.start).days, start=scenario.start)
    days, values = series.points()
    assert against_data(scenario.replace(data=series), series)[0][days[1:]] == pytest.approx(values[1:])


@pytest.mark.parametrize(
    ("data", "within"),
    [
        (summed(DAILY, UNEVEN), 0.02),
        (DAILY.resample("ME").sum()[:-1], 0.08),
        (DAILY.rolling(7).sum().rename("cases_7_days"), 0.02),
        ((DAILY / 200).rename("cases per 100,000"), 0.001),
    ],
    ids=["uneven", "months", "rolling", "rate"],
)
def test_tracking_finds_the_same_course_in_any_of_them(data, within):
    rt, from_days = (fracepi.track(one, 2e7).to_frame().rt for one in (data, DAILY))
    assert (rt / from_days - 1).abs().median() < within


def test_only_reports_that_make_up_for_days_without_one_become_sums():
    workdays = DAILY.index[DAILY.index.day_of_week < 5]
    made_up_for = summed(DAILY, workdays)
    for data in (made_up_for, made_up_for.asfreq("D", fill_value=0)):
        assert set(as_reported(fracepi.read_data(data))[0].spans) == {1, 3}
    for data in (DAILY, DAILY.rolling(7).mean()[workdays].dropna(), (DAILY // DAILY.max())):
        assert as_reported(series := fracepi.read_data(data)) == (series, "")


@pytest.mark.parametrize(
    ("heading", "per", "days"),
    [
        ("Inzidenz_7-Tage", 100_000, 7),
        ("Cumulative_number_for_14_days_of_cases_per_100000", 100_000, 14),
        ("newCasesBySpecimenDateRollingSum", None, 7),
        ("weekly_cases_per_million", 1_000_000, 7),
        ("Fälle je 100.000 Einwohner", 100_000, 1),
        ("rate/100k", 100_000, 1),
        ("7-day average", None, 1),
        ("cases per day", None, 1),
        ("cases aged 5-14", None, 1),
    ],
)
def test_rates_and_rolling_sums_are_known_by_their_heading(heading, per, days):
    assert (people_per(heading), days_summed(heading)) == (per, days)


def test_a_series_of_any_length_is_read_but_a_scenario_holds_ten_years():
    series = fracepi.read_data(pd.Series(5, pd.date_range("2001-01-07", periods=600, freq="W")))
    with pytest.raises(InputError, match="the limit is 3,650"):
        Scenario.from_dict({"model": "sird", "data": series})


def test_the_page_keeps_the_sums_that_a_fit_made():
    before = Scenario.from_dict(
        {"model": "sird", "data": fracepi.read_data(FIXTURES / "inputs/weekly_padded_zeros.csv")}
    )
    after = with_sums(before)[0]
    assert (before.series.period, merged(before, before, after).series.period) == ("day", "week")


def test_uneven_reports_of_a_rising_wave_give_its_doubling_time():
    daily = pd.Series(20 * 2 ** (np.arange(240) / 10), DAILY.index, name="new cases")
    growth = fracepi.fit({"model": "sird"}, summed(daily, UNEVEN[:15]).round()).to_dict()["growth"]
    assert growth["doubling_days"] == pytest.approx(10, rel=0.1)
