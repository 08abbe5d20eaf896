import numpy as np
import pandas as pd
import pytest

import fracepi
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.outlook import Outlooks
from tests.synthetic import waves, winters

CASES = winters(7, last="2031-09-28")


def medians(data, **options):
    frame = fracepi.forecast(data, **options).to_frame()
    return frame[frame["quantile"] == 0.5].set_index("target_end_date").value


def overall(data, first):
    return fracepi.backtest(data, first).scores.set_index(["method", "horizon"]).xs("all", level="horizon")


def latest(data):
    history = History(fracepi.read_data(data))
    return Outlooks(history).at(history.origins[-1])


def test_with_earlier_winters_it_beats_no_change_and_the_trend_by_far_and_covers():
    scores = overall(CASES, "2028-10-01")
    assert scores.relative["fracepi"] < 0.5 * min(1, scores.relative["Damped trend"])
    assert 0.9 < scores.cover_95["fracepi"] < 0.99


@pytest.mark.parametrize("origin", ["2028-12-17", "2029-12-16", "2030-12-15"])
def test_the_christmas_dip_is_foreseen_in_whichever_week_it_falls(origin):
    found = medians(CASES, origin=origin)
    assert found.idxmin() == CASES[found.index].idxmin()
    assert found.to_numpy() == pytest.approx(CASES[found.index].to_numpy(), rel=0.2)


def test_the_dip_is_no_trend_and_a_series_without_one_gets_none():
    assert medians(CASES, origin="2030-12-29").iloc[1] > 1.5 * CASES["2030-12-29"]
    assert (np.diff(medians(winters(7, last="2030-12-15", dip=0))) > 0).all()


def test_earlier_years_count_only_where_they_have_told_something():
    wandering = pd.Series(np.reshape(waves(7 * len(CASES)), (-1, 7)).sum(axis=1), CASES.index, name="cases")
    assert latest(CASES).season_share > 0.8
    assert latest(wandering).season_share < 0.3
    assert latest(CASES[-40:]).season_share == 0


def test_daily_data_need_three_earlier_years():
    daily = (CASES / 7).resample("D").bfill().round()
    assert latest(daily[-1000:]).season_share == 0
    assert latest(daily).season_share > 0.5


def test_later_weeks_never_change_a_forecast_however_long_the_series():
    long = winters(13)
    for origin in long.index[[70, 400, -30]]:
        assert medians(long, origin=origin).equals(medians(long[:origin]))


def test_a_rate_is_forecast_alike_in_any_unit():
    per_million = (CASES / 3000).rename("cases per million")
    assert medians(per_million).to_numpy() == pytest.approx(medians(CASES).to_numpy() / 3000, rel=0.1)


def test_no_band_reaches_past_the_population():
    erratic = pd.Series(np.random.default_rng(0).choice([0, 5, 900, 40_000], len(CASES)), CASES.index, name="Inzidenz")
    assert fracepi.backtest(erratic).to_frame().value.max() == 100_000


def test_months_are_forecast_as_months_with_their_season_and_length():
    monthly = (CASES / 7).resample("D").bfill().resample("ME").sum().round()[1:-1]
    forecast, found = fracepi.forecast(monthly), medians(monthly, origin="2030-11-30")
    assert (forecast.unit, list(found.index.strftime("%m-%d"))) == ("month", ["12-31", "01-31", "02-28"])
    assert found.to_numpy() == pytest.approx(monthly[found.index].to_numpy(), rel=0.3)
    steady = pd.Series(100 * monthly.index.day, monthly.index, name="cases")[:10]
    assert medians(steady).to_numpy() == pytest.approx(100 * medians(steady).index.day, rel=0.005)


@pytest.mark.parametrize(("gaps", "days"), [([3, 4], 7), ([2, 5, 3, 6, 1], 7), ([14], 14), ([9, 13, 16], 14)])
@pytest.mark.parametrize("as_total", [False, True])
def test_uneven_reports_of_a_steady_series_forecast_it_steady(gaps, days, as_total):
    spans = np.resize(gaps, 40)
    reports = pd.Series(100 * spans, pd.Timestamp("2021-03-02") + pd.to_timedelta(spans.cumsum(), "D"))
    data = reports.cumsum().rename("total cases") if as_total else reports.rename("new cases")
    assert medians(data).to_numpy() == pytest.approx([100 * days] * 4, rel=0.01)


def test_a_record_worse_than_no_change_is_told_unasked():
    assert not any("no change" in note for note in fracepi.forecast(CASES).notes)
    steps = pd.Series(np.repeat([1000] * 5 + [3000] + [1000] * 4, 4), CASES.index[:40], name="cases")
    assert "worse than assuming no change" in fracepi.forecast(steps).notes[0]
