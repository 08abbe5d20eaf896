import io
from datetime import date, timedelta
from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracepi import InputError
from fracepi.data.germany import GERMANY
from fracepi.data.series import Series
from fracepi.inference.forecast.backtest import BASELINE, ORDER_ONE, OURS, TREND, backtest
from fracepi.inference.forecast.captions import caveats
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.members import Member, changes_of
from fracepi.inference.forecast.method import no_change
from fracepi.inference.forecast.scores import MEDIAN, QUANTILES, covered, weighted_interval_score
from fracepi.inference.forecast.settings import CHOSEN
from fracepi.inference.forecast.signs import signs_of
from fracepi.inference.forecast.trend import Growth, Model, at_order_one, averaged, paths_of
from tests.forecasting import forecasts
from tests.synthetic import waves

SATURDAY = date(2020, 2, 29)


def history(values, kind="new", step=1):
    first_day = step if kind == "new" else 0
    return History(Series(kind=kind, values=tuple(values), first_day=first_day, step=step, start=SATURDAY))


def test_the_score_of_a_point_forecast_is_its_absolute_error():
    assert weighted_interval_score(np.full(23, 10.0), np.array(17.0)) == pytest.approx(7)


def test_the_score_by_hand():
    # Quantiles 100·q and a truth of 93: the median misses by 43, and the bands up to 80 % miss too.
    alphas = np.array([0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])
    widths, misses = 100 * (1 - alphas), [0, 0, 0, 3, 8, 13, 18, 23, 28, 33, 38]
    by_hand = (43 / 2 + (alphas / 2 * widths).sum() + sum(misses)) / 11.5
    assert weighted_interval_score(100 * QUANTILES, np.array(93.0)) == pytest.approx(by_hand)
    assert [bool(covered(100 * QUANTILES, np.array(93.0), share)) for share in (0.5, 0.95)] == [False, True]


def test_weeks_run_from_sunday_to_saturday_whatever_the_series_form():
    daily = waves(73)
    forms = [
        history(daily),
        history(np.cumsum([0, *daily]), "cumulative"),
        history(np.reshape(daily[:70], (10, 7)).sum(axis=1), step=7),
    ]
    for form in forms:
        assert form.origins[-1] == 70
        assert form.truth(70) == sum(daily[63:70])
    assert forecasts(forms[0], [70]) == pytest.approx(forecasts(forms[1], [70]))


@pytest.mark.parametrize(("kind", "days"), [("new", 300), ("cumulative", 300), ("active", 300), ("new", 40)])
def test_changing_data_after_an_origin_never_changes_its_forecast(kind, days):
    values = np.cumsum(waves(days)) if kind == "cumulative" else np.array(waves(days))
    values = [None if k % 23 == 5 else value for k, value in enumerate(values)]
    original = history(values, kind)
    for origin in original.origins[:: len(original.origins) // 5]:
        kept = origin + 1 - original.series.first_day
        altered = history(
            [*values[:kept], *(None if k % 3 else 1e7 * k for k in range(days - kept))] + [5.0] * (days > 50), kind
        )
        for method in (forecasts, no_change):
            assert np.array_equal(method(original, [origin]), method(altered, [origin]))
        assert forecasts(original, original.origins)[original.origins.index(origin)] == pytest.approx(
            forecasts(altered, [origin])[0], rel=1e-12
        )


@settings(max_examples=80)
@given(
    st.lists(st.one_of(st.none(), st.just(0), st.integers(-500, 5000), st.floats(0, 1e12)), min_size=16, max_size=90),
    st.sampled_from(["new", "cumulative", "active"]),
    st.sampled_from([1, 3, 7, 14]),
)
def test_quantiles_are_ordered_and_never_negative_with_zeros_gaps_and_corrections(values, kind, step):
    try:
        series = history([1, *values], kind, step)
    except InputError as error:
        assert "too" in str(error)  # noqa: PT017
        return
    quantiles = backtest(series).quantiles
    assert np.isfinite(quantiles).all()
    assert quantiles.min() >= 0
    assert (np.diff(quantiles) >= 0).all()


def test_a_week_without_reports_does_not_forecast_zero():
    paused = history([1000] * 70 + [0] * 7)
    assert forecasts(paused, [77])[0, 0, MEDIAN] == pytest.approx(7000, rel=0.15)


def test_weekdays_that_are_never_reported_add_nothing_to_the_week():
    office_days = history([None, 100, 100, 100, 100, 100, None] * 12)
    assert office_days.truth(77) == 500
    assert forecasts(office_days, [77])[0, :, MEDIAN] == pytest.approx([500] * 4)
    assert any("count as zero" in caveat for caveat in caveats(office_days))


def test_daily_reports_that_turn_weekly_are_followed_to_their_end():
    switched = history([100] * 70 + [*[None] * 6, 700] * 8)
    assert switched.origins[-1] == 126
    assert forecasts(switched, [126])[0, :, MEDIAN] == pytest.approx([700] * 4)


def test_a_level_series_stays_level_and_one_far_above_its_past_is_pulled_back():
    assert forecasts(history([300] * 30, step=7), [210])[0, :, MEDIAN] == pytest.approx([300] * 4)
    jumped = history([30] * 26 + [300] * 4, step=7)
    changes = changes_of(jumped, signs_of(jumped, CHOSEN, 210), partial(averaged, CHOSEN.weights), CHOSEN)
    excess = 23 / 27 * np.log(307 / 37)
    assert changes[-1, Member.TREND] == pytest.approx(-CHOSEN.pull * excess * (np.arange(1, 5) / 4) ** 2)
    assert (np.diff(forecasts(jumped, [210])[0, :, MEDIAN]) < 0).all()


def test_a_member_without_memory_or_depletion_carries_its_growth_on():
    growth = Growth(*np.full((3, 2), [0.3, 0.234]))  # on the grid, and between its points
    expected = np.array([[0.3, 1.2], [0.234, 0.936]])
    assert paths_of(Model("week", 1.0, 1e9), growth)[:, [7, 28]] == pytest.approx(expected, abs=1e-4)
    assert 0 < paths_of(Model("week", 0.5, 1e9), growth)[0, 28] < 0.7


def test_the_order_one_method_differs_in_nothing_but_the_order():
    plain = at_order_one(CHOSEN.weights)
    assert {model.order for model in plain} == {1}
    assert np.sum(list(plain.values()), axis=0) == pytest.approx(np.sum(list(CHOSEN.weights.values()), axis=0))


def test_on_smooth_waves_the_forecast_beats_no_change_and_covers():
    test = backtest(history(waves(700)))
    assert list(test.scores) == [OURS, ORDER_ONE, TREND, BASELINE]
    assert list(test.scores[OURS]) == ["1", "2", "3", "4", "all"]
    assert test.scores[OURS]["all"].relative < 0.8
    assert test.scores[OURS]["all"].cover_95 > 0.9
    assert "beat the no-change baseline" in test.verdict


def test_the_built_in_28_days_are_forecast_in_days_with_a_caveat():
    short = History(GERMANY)
    assert (short.cadence.unit, short.label(short.origins[-1])) == ("day", "2022-05-23")
    assert "only 28 days" in caveats(short)[0]
    assert 11_000 < forecasts(short, short.origins[-1:])[0, 6, MEDIAN] < 15_092


@pytest.mark.parametrize(
    ("series", "message"),
    [
        ({"values": (5,) * 9}, "too few to forecast"),
        ({"values": (5,) * 40, "smoothed": True}, "three later days"),
        ({"values": (5,) * 9, "spans": (91,) * 9}, "too coarse"),
    ],
)
def test_what_cannot_be_forecast_is_refused(series, message):
    with pytest.raises(InputError, match=message):
        History(Series(**series))


def test_the_commands_take_a_wide_file_as_cumulative_and_agree_with_each_other(cli, tmp_path):
    days = [SATURDAY + timedelta(days=k) for k in range(145)]
    totals = np.cumsum(waves(145)).astype(int)
    header = ",".join(f"{day:%m/%d/%y}" for day in days)
    (tmp_path / "w.csv").write_text(f"Country,{header}\nA,{','.join(map(str, totals))}\nB,{','.join(['0'] * 145)}\n")
    code, out, _ = cli("forecast", tmp_path / "w.csv", "--region", "A")
    latest = pd.read_csv(io.StringIO(out))
    assert (code, list(latest), len(latest)) == (0, ["origin", "horizon", "target_end_date", "quantile", "value"], 92)
    assert latest.iloc[-1].tolist()[:4] == ["2020-07-18", 4, "2020-08-15", 0.99]
    assert latest.value[MEDIAN] == pytest.approx(totals[140] - totals[133], rel=0.4)
    code, out, err = cli("backtest", tmp_path / "w.csv", "--region", "A", "--from", "2020-06-01", "--to", "2020-07-18")
    assert pd.read_csv(io.StringIO(out)).tail(92).reset_index(drop=True).equals(latest)
    assert "final figures" in err
    assert cli("backtest", tmp_path / "w.csv", "--region", "A", "--from", "2030-01-01")[0] == 2
    totals[105:] = totals[105:][::-1]  # later data that no longer look like a running total
    (tmp_path / "x.csv").write_text(f"Country,{header}\nA,{','.join(map(str, totals))}\n")
    earlier = ("--region", "A", "--from", "2020-06-06", "--to", "2020-06-06")
    assert cli("backtest", tmp_path / "x.csv", *earlier)[:2] == cli("backtest", tmp_path / "w.csv", *earlier)[:2]
