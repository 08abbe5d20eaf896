"""Policy on a tracked scenario. Its sentences are held against the curves in test_answers.py."""

import re

import numpy as np
import pytest

import fracepi
from fracepi import InputError, simulate
from fracepi.inference.track.estimates import estimates_of
from fracepi.inference.track.method import as_of
from fracepi.policy import edits
from fracepi.policy.plans import combined, plans_of
from fracepi.policy.tracked.drivers import Assumption, with_more_infections
from fracepi.policy.tracked.earlier import account_of, falls_of, with_fall_moved
from fracepi.policy.tracked.frame import Frame
from fracepi.policy.tracked.record import record_of
from fracepi.reports.telling import tell
from fracepi.text.rendering import Template
from tests.plain import figure, figures_in, words
from tests.tracked_cases import Truth, tracked

back_html = Template("reports/looking_back.html")


@pytest.fixture(scope="module")
def rising(tracked_example):
    return tracked_example.scenario.updated(uncertainty={"draws": 21}, comparison={"capacity": 800})


def page_one(briefing):
    return re.sub(r"<header>.*?</header>|<figure>.*?</figure>", "", briefing.split("<article")[1], flags=re.DOTALL)


def test_without_plans_it_compares_acting_now_and_in_two_weeks_over_twelve_weeks(rising):
    planned = fracepi.compare(rising).scenario
    assert planned.days == rising.today + 84
    assert [plan.interventions[0].start_day - rising.today for plan in plans_of(planned)] == [0, 14]
    assert [plan.name for plan in plans_of(fracepi.compare(tracked(2)).scenario)] == ["Ease now", "Ease in two weeks"]
    assert fracepi.compare(tracked(2), capacity=100).scenario.name == "Act now"


def test_the_reported_weakest_measure_and_last_day_hold_the_capacity_in_a_plain_run(rising):
    text = words(page_one(fracepi.briefing(rising)))
    percent, date = re.search(r"transmission (\d+) % lower\. .* last day to start is (.*?)\.", text).groups()
    today, latest = rising.today, Truth(rising).day(date)

    def peak(factor, day):
        measure = {"parameter": "transmission", "factor": factor, "start_day": day}
        beds = simulate(rising.replace(days=today + 84, interventions=[measure])).to_frame().ICU
        return beds[today:].max() * rising.tracked_series["icu"].values[-1] / beds[today]

    assert peak(1 - int(percent) / 100, today) <= 800 < peak(1.01 - int(percent) / 100, today)
    assert peak(0.6, latest) <= 800 < peak(0.6, latest + 1)


def test_at_those_limits_the_odds_are_about_even(tracked_example):
    scenario = tracked_example.scenario.updated(comparison={"capacity": 800})
    found = tell(scenario).report.needs
    for change in ({"factor": found.weakest}, {"start_day": found.latest}):
        at_limit = scenario.replace(interventions=[found.measure.to_dict() | change])
        assert 0.35 < tell(at_limit).report.prospect.courses[1].chance < 0.6


def test_the_deaths_that_a_plan_avoids_do_not_depend_on_the_capacity(rising):
    saved = {tell(rising.updated(comparison={"capacity": beds})).report.lines[1].change.value for beds in (0, 50, 8000)}
    assert len(saved) == 1


def test_the_beds_go_on_from_the_last_count_and_a_past_wave_does_not_decide(rising):
    model, frame = simulate(rising.replace(days=rising.today + 84)).to_frame().ICU, Frame.of(rising)
    assert frame.now == rising.tracked_series["icu"].values[-1] != model[rising.today]
    assert frame.unchanged[-1] == pytest.approx(model.iloc[-1] * frame.now / model[rising.today])
    assert model[: rising.today].max() > 350
    assert "reaches its capacity of 350 beds" in fracepi.compare(rising, capacity=350).headline


def test_capacity_is_about_what_was_tracked(rising):
    assert "intensive care" in fracepi.compare(rising.replace(comparison={"capacity": 800})).headline
    assert "daily cases" in fracepi.compare(rising.updated(comparison={"capacity_of": "cases"})).headline.lower()
    with pytest.raises(InputError, match="about patients in intensive care, but those were not tracked"):
        fracepi.compare(tracked(5, "cases").replace(comparison={"capacity_of": "hospital"}))


def test_a_plan_cannot_start_in_the_past(rising):
    early = {"name": "Masks", "parameter": "transmission", "factor": 0.8, "start_day": rising.today - 1}
    with pytest.raises(InputError, match="'Masks' starts on 20 Jul 2031, but plans start from the last day tracked"):
        fracepi.compare(rising.replace(interventions=[early]))


def test_the_chart_keeps_to_the_capacity_and_says_that_a_curve_leaves_it(rising):
    chart = fracepi.compare(rising).plot()
    assert 1200 <= chart.layout.yaxis.range[1] < 1500
    assert "off the chart" in [note.text for note in chart.layout.annotations]
    assert "off the chart</text>" in fracepi.briefing(rising)
    assert "off the chart" not in fracepi.briefing(rising, capacity=1e5)


def test_dots_that_are_means_say_so(rising):
    by_cases = fracepi.compare(rising.updated(comparison={"capacity_of": "cases"}))
    assert "Reported, mean of a week" in [trace.name for trace in by_cases.plot().data]
    assert "Reported" in [trace.name for trace in fracepi.compare(rising).plot().data]


def test_the_table_as_a_file_quotes_no_level_far_beyond_capacity(rising):
    frame = fracepi.compare(rising).to_frame().set_index(["scenario", "outcome"])
    assert np.isnan(frame.value["No change", "hospital_peak"])
    assert frame.note["No change", "hospital_peak"] == "off the chart"
    assert frame.value["No change", "capacity_day"] == Truth(rising).first_above(Truth(rising).level(()), 800)
    assert (
        frame.difference["Act now", "deaths"] == frame.value["Act now", "deaths"] - frame.value["No change", "deaths"]
    )


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        ({"parameters": {"transmission": 2}}, "no longer follows the data"),
        (
            {
                "operator": "caputo-delta",
                "interventions": [{"parameter": "days_latent", "factor": 0.05, "start_day": 600}],
            },
            "breaks down",
        ),
    ],
)
def test_without_an_answer_the_briefing_gives_no_figures(rising, changes, headline):
    briefing = fracepi.briefing(rising.updated(**changes))
    assert headline in briefing.comparison.headline
    assert figures_in(page_one(briefing)) == []
    assert briefing.to_frame().empty


def test_page_one_keeps_to_twelve_figures_and_page_two_has_the_rest(rising):
    four = edits.add_later_plan(edits.add_brake_plan(edits.with_usual_plans(rising)))
    for scenario in (rising, combined([plan.replace(name="Plan") for plan in plans_of(four)])):
        briefing = fracepi.briefing(scenario)
        assert 10 <= len(figures_in(page_one(briefing))) <= 12
    second = words(briefing.split("<article")[2])
    for expected in ("Days under the brake", "Made up by fracepi", "Ferguson et al.", "earlier days", "fatality 0."):
        assert expected in second


def test_more_infections_leave_the_past_as_it_was_and_slow_the_days_ahead(rising):
    usual, twice = (simulate(one).to_frame() for one in (rising, with_more_infections(rising, 2)))
    past = slice(0, rising.today)
    assert twice.ICU[past].tolist() == pytest.approx(usual.ICU[past].tolist(), rel=0.02)
    assert twice.I[rising.today] == pytest.approx(2 * usual.I[rising.today], rel=0.02)
    assert twice.ICU.iloc[-1] < usual.ICU.iloc[-1]
    assert twice.S.iloc[-1] < 0.95 * usual.S.iloc[-1]


def test_the_bars_of_capacity_and_of_transmission_end_where_other_runs_do(tracked_example):
    scenario = tracked_example.scenario.updated(comparison={"capacity": 800})
    report, truth = tell(scenario).report, Truth(scenario)
    bars = {driver.assumption: driver[2:] for driver in report.drivers.ranked}
    assert bars[Assumption.CAPACITY] == tuple(truth.first_above(truth.level(()), beds) for beds in (640, 960))
    assert bars[Assumption.TRANSMISSION][0] == pytest.approx(report.prospect.courses[0].turn.low, abs=2)


def test_the_track_record_uses_no_later_data(rising):
    record, beds = record_of(Frame.of(rising)), rising.tracked_series["icu"]
    misses = []
    for origin in record.origins:
        then = as_of(rising, origin)[0]
        misses.append(Truth(then).level(())[then.today + 28] / beds.values[origin + 28 - beds.first_day] - 1)
    assert record.origins[-1] == rising.today - 28
    assert record.path == pytest.approx(np.median(np.abs(misses)))
    assert record.too_high == sum(miss > 0 for miss in misses)
    text = words(fracepi.briefing(rising))
    assert f"On {len(misses)} earlier days" in text
    assert f"the unchanged path was typically {100 * record.path:.0f} % off" in text
    assert f"too high on {record.too_high} of those days, and too low on {len(misses) - record.too_high}." in text
    assert "too short or too few to show" in fracepi.briefing(tracked(5))


def test_the_falls_of_the_made_up_epidemic_are_found_where_they_were_put(rising):
    offset = rising.start.toordinal() - np.datetime64("2030-01-07").item().toordinal()
    middles = [(fall.first + fall.last) / 2 + offset for fall in falls_of(estimates_of(rising)) if fall.factor < 0.75]
    assert middles == pytest.approx([53, 255, 412], abs=14)


@pytest.mark.parametrize("days", [7, 0, -7])
def test_looking_back_moves_one_stretch_and_says_what_the_run_gives(rising, days):
    fall = next(fall for fall in falls_of(estimates_of(rising)) if fall.first > 200)
    moved, every = with_fall_moved(rising, fall, days), np.arange(rising.today)
    before, after = (one.rates.on(every)[:, 0] for one in (rising, moved))
    assert after[fall.first - days : fall.last - days] == pytest.approx(before[fall.first : fall.last])
    outside = (every < min(fall.first, fall.first - days)) | (every > max(fall.last, fall.last - days))
    assert after[outside] == pytest.approx(before[outside])

    since, until = fall.first - max(days, 0), fall.last + 56
    runs = [simulate(one).to_frame().loc[since - 1 : until] for one in (moved, rising)]
    peaks, deaths = [run.ICU.max() for run in runs], [run.D.iloc[-1] - run.D.iloc[0] for run in runs]
    text = words(back_html("lead", account_of(Frame.of(rising), fall, days)))
    stated = [figure(number) for number in re.findall(r"(?:about|not|against) (\d[\d,]*\d)", text)]
    assert stated == pytest.approx([*peaks, *deaths] if days else peaks[:1], rel=0.05)
    assert np.sign(round(peaks[1] - peaks[0])) == np.sign(days)


def test_looking_back_quotes_nothing_for_a_wave_three_times_as_high(rising):
    fall = falls_of(estimates_of(rising))[0]
    beds = [
        simulate(one).to_frame().ICU[: fall.last + 56].max() for one in (rising, with_fall_moved(rising, fall, -21))
    ]
    text = words(back_html("lead", account_of(Frame.of(rising), fall, -21)))
    assert beds[1] > 3 * beds[0]
    assert "would have gone off the chart" in text
    assert "about" not in text
