"""Tracking, on made-up epidemics from a renewal equation that shares nothing with it."""

import re

import numpy as np
import pandas as pd
import pytest

import fracepi
from fracepi import InputError, Scenario, simulate
from fracepi.inference.ensemble import draws_of, read_draws
from fracepi.inference.track.estimates import estimates_of
from fracepi.inference.track.method import again, as_of
from fracepi.scenario.links import from_token, to_token
from tests.synthetic import epidemic

SERIES, PEOPLE = ["cases", "icu", "deaths"], 20_000_000
TRUTH = epidemic(200)
DATA = TRUTH[SERIES].astype(float)


def rt_of(data, population=PEOPLE, **options):
    return fracepi.track(data, population, **options).to_frame().rt


@pytest.fixture(scope="module")
def tracked():
    return fracepi.track(DATA, PEOPLE)


@pytest.mark.parametrize(
    "columns", [SERIES, ["cases"], ["icu"], ["deaths"], ["icu", "deaths"], ["cases", "deaths"]], ids="+".join
)
def test_the_band_holds_the_true_rt_without_being_wide(columns):
    held, errors = [], []
    for seed in range(200, 206):
        truth = epidemic(seed)
        found = fracepi.track(truth[columns], PEOPLE).to_frame(ahead=28)
        assert np.isfinite(found).all(axis=None)
        found = found.loc[truth.index]
        held.append(truth.rt.between(found.rt_low, found.rt_high).mean())
        errors.append((found.rt / truth.rt - 1).abs().median())
        assert (found.rt_high / found.rt).median() < 1.45
    assert np.mean(held) >= 0.88
    assert np.mean(errors) < 0.07


def test_the_frame_is_the_scenarios_own_run(tracked):
    frame, run = tracked.to_frame(), simulate(tracked.scenario).to_frame()
    ends = ("", "_low", "_high")
    assert list(frame) == ["day", *(name + end for name in ("rt", *SERIES) for end in ends)]
    assert frame.index.equals(DATA.index.as_unit(frame.index.unit))
    assert frame.icu.to_numpy() == pytest.approx(run.ICU[frame.day].to_numpy())
    assert frame.deaths.to_numpy() == pytest.approx(run.D.diff()[frame.day].to_numpy())
    assert run.sum(axis=1).to_numpy() == pytest.approx(PEOPLE)
    ours, theirs = (table[SERIES].resample("W").mean() for table in (frame, DATA))
    counting = 1 / np.sqrt(7 * theirs.median())
    assert ((ours / theirs - 1).abs().median() < 0.05 + counting).all()
    pd.testing.assert_frame_equal(
        tracked.to_frame(ahead=28).iloc[:-28].filter(like="cases"), frame.filter(like="cases")
    )


def test_run_on_transmission_stays_while_the_forecast_lets_it_fade(tracked):
    scenario, today = tracked.scenario, tracked.scenario.today
    assert scenario.rates.on(np.array([today, today + 90]))[:, 0] == pytest.approx(scenario.parameters["transmission"])
    ahead = np.log(tracked.to_frame(ahead=28).rt)
    assert abs(ahead.iloc[-1]) < 0.2 * abs(ahead.iloc[-29])


def test_it_survives_its_link_and_its_draws_spread_only_the_last_weeks(tracked):
    scenario, today = tracked.scenario, tracked.scenario.today
    assert from_token(to_token(scenario)) == scenario
    beds = np.array(read_draws(scenario, draws_of(scenario), lambda states, _: states))[
        :, :, scenario.system.names.index("ICU")
    ]
    spread = np.log(beds).std(axis=0)
    assert spread[today - 100] < 1e-12 < spread[today] < spread[today + 28] / 5


def test_three_years_fit_into_a_link():
    assert len(to_token(fracepi.track(epidemic(0, 1100)[SERIES], PEOPLE).scenario)) < 30_000


def _with(change):
    data = DATA.copy()
    change(data)
    return data


def _lose_days(data):
    data.iloc[np.random.default_rng(0).choice(len(data) - 1, 40, replace=False)] = np.nan


def _lose_a_month(data):
    data.iloc[100:118] = np.nan


def _correct(data):
    data.iloc[[50, 130, -2], 0], data.iloc[90, 2] = [-9000, -4000, -6000], -300


def _batch(data):
    data.iloc[[70, -1], 0] += 60_000
    data.iloc[150, 2] += 900


def _report_twice_a_week(data, filler=0):
    on_duty = data.index.day_of_week.isin([data.index[-1].day_of_week, (data.index[-1].day_of_week + 3) % 7])
    for name in ("cases", "deaths"):
        data[name] = data[name].cumsum()[on_duty].diff().reindex(data.index).fillna(filler)


def _leave_blank_between(data):
    _report_twice_a_week(data, np.nan)


def _fall_silent(data):
    data.iloc[-3:, [0, 2]] = 0


def _stop_counting_beds(data):
    data.iloc[120:, 1] = np.nan


@pytest.mark.parametrize(
    "fault",
    [
        _lose_days,
        _lose_a_month,
        _correct,
        _batch,
        _report_twice_a_week,
        _leave_blank_between,
        _fall_silent,
        _stop_counting_beds,
    ],
)
def test_faults_of_reporting_hardly_move_rt(tracked, fault):
    clean = tracked.to_frame().rt
    off = (rt_of(_with(fault)) / clean - 1).abs()
    assert off.index[-1] == DATA.index[-1]
    assert off.median() < 0.02
    assert off.iloc[-1] < 0.1


def test_what_was_set_aside_is_said_and_the_data_are_kept():
    data = _with(lambda data: (_correct(data), _batch(data)))
    found = fracepi.track(data, PEOPLE)
    assert found.scenario.series.values == tuple(data.cases)
    assert "New cases: 3 negative reports" in " ".join(found.notes)
    assert "New cases: 2 days were set aside as late batches" in " ".join(found.notes)


def test_weekly_figures_say_the_same_as_daily_ones(tracked):
    weekly = (
        DATA.iloc[len(DATA) % 7 :]
        .resample(f"W-{DATA.index[-1]:%a}".upper())
        .agg({"cases": "sum", "icu": "last", "deaths": "sum"})
    )
    assert (rt_of(weekly) / tracked.to_frame().rt - 1).abs().median() < 0.02


def test_an_earlier_day_uses_nothing_that_came_later(tracked):
    day, scenario = DATA.index[170], tracked.scenario
    surge = np.where(DATA.index > day, 0.3 * PEOPLE / DATA.cases[day:].sum(), 1)
    other = fracepi.track(DATA.mul(surge, axis=0), PEOPLE).scenario
    assert other.parameters["reported"] > scenario.parameters["reported"]
    (one, day_0), (two, _day_0) = (as_of(whole, (day.date() - whole.start).days) for whole in (scenario, other))
    assert one == two == fracepi.track(DATA.loc[:day].tail(140), PEOPLE).scenario
    assert (one.start - scenario.start).days == day_0
    assert fracepi.track(DATA, PEOPLE, last=day).scenario == again(other, (day.date() - other.start).days)


def test_sliders_can_carry_it_off_the_data_and_tracking_again_brings_it_back(tracked):
    moved = tracked.scenario.updated(parameters={"days_infectious": 6})
    assert estimates_of(tracked.scenario).follows_the_data
    assert not estimates_of(moved).follows_the_data
    back = again(moved, moved.today)
    assert estimates_of(back).follows_the_data
    assert back.parameters["days_infectious"] == 6


@pytest.mark.parametrize(("growth", "words"), [(0.07, "doubling"), (-0.035, "halving")])
def test_the_headline_gives_the_pace_of_the_data_and_rt_follows_from_the_generation_time(growth, words):
    days = pd.date_range("2030-01-01", periods=70)
    plain = Scenario.from_dict({"model": "care", "order": 1})
    found = fracepi.track(pd.DataFrame({"cases": 2000 * np.exp(growth * np.arange(70))}, days), 1e10, assume=plain)
    rt, pace = re.search(rf"about ([\d.]+) more .* {words} every (\d+) days", found.headline).groups()
    assert int(pace) == round(np.log(2) / abs(growth))
    expected = (1 + 3 * np.expm1(growth)) ** 2
    assert (float(rt), found.to_frame().rt.iloc[-20]) == (round(expected, 1), pytest.approx(expected, rel=0.01))


def test_a_frame_of_running_totals_is_known_by_its_shape(tracked):
    found = fracepi.track(DATA.assign(cases=DATA.cases.cumsum()), PEOPLE)
    assert found.scenario.series.values == tracked.scenario.series.values[1:]
    assert any("running total" in note for note in found.notes)


def test_an_unfinished_last_week_is_warned_of(tracked):
    weekly = DATA[["cases"]].loc[:"2030-09-24"].resample("W").sum()
    assert "If that week is incomplete" in fracepi.track(weekly, PEOPLE).notes[0]
    assert "incomplete" not in " ".join(fracepi.track(weekly.iloc[:-1], PEOPLE).notes + tracked.notes)


def test_zeros_after_an_outbreak_has_died_down_are_real():
    days = np.arange(150)
    cases = pd.DataFrame(
        {"cases": np.round(300 * np.exp(-(((days - 40) / 12) ** 2)))}, pd.date_range("2030-01-01", periods=150)
    )
    assert fracepi.track(cases, 1e5).headline.startswith("On 30 May 2030 there were too few cases")


def test_a_handful_of_cases_gives_no_figure():
    few = pd.DataFrame({"cases": [1, 0, 0, 2, 0, 1, 0] * 8}, pd.date_range("2030-01-01", periods=56))
    assert "too few cases" in fracepi.track(few, 1e5).headline


def test_the_track_record_scores_what_was_forecast_on_each_day(tracked):
    record, origins = tracked.record(), DATA.index[-29:55:-14]
    made = [fracepi.track(DATA.loc[:day].tail(140), PEOPLE).to_frame(28).icu.iloc[-15] for day in origins]
    truth, last, before = (DATA.icu[origins + pd.Timedelta(days=days)].to_numpy() for days in (14, 0, -7))
    trend = last * (last / before) ** (0.75 + 0.75**2)
    scores = record.to_frame().loc[14]
    assert scores[:3].tolist() == pytest.approx([np.abs(guess - truth).mean() for guess in (made, last, trend)])
    assert scores.error < scores.no_change
    assert re.search(r"before \d+ \w+ 2030\. On the 6 since, which had no part in that choice", str(record))


@pytest.mark.parametrize(
    ("data", "population", "message"),
    [
        (DATA, None, "needs the population"),
        (DATA, -5, "must be a number of people"),
        (DATA, float("nan"), "must be a number of people"),
        (DATA, 20_000, "cannot come from 20,000 people"),
        (DATA.head(12), PEOPLE, "at least 3 weeks"),
        (DATA * 0, PEOPLE, "all zero"),
        (-DATA - 1, PEOPLE, "at least 3 weeks"),
        (DATA.set_axis(["a", "b", "c"], axis=1), PEOPLE, "Say which is which, among 'a', 'b' and 'c'"),
        (fracepi.read_data("germany"), PEOPLE, "Active cases cannot be tracked"),
    ],
    ids=range(9),
)
def test_what_cannot_be_tracked_says_why(data, population, message):
    with pytest.raises(InputError, match=message):
        fracepi.track(data, population)


def test_tracking_cannot_outlive_what_it_rests_on(tracked):
    for change in ({"over_time": {}, "uncertainty": None}, {"more_data": []}):
        with pytest.raises(InputError, match="track again"):
            tracked.scenario.replace(**change)


def test_data_that_were_added_after_tracking_are_refused(tracked):
    series = tracked.scenario.series
    with pytest.raises(InputError, match="beyond the last day tracked"):
        str(
            fracepi.compare(tracked.scenario.replace(data=series.replace(values=[*series.values, *series.values[-7:]])))
        )
