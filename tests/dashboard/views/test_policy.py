import pandas as pd
import pytest

from fracepi import Scenario, track
from fracepi.charts.parts import text
from fracepi.policy.measures import CONTACTS, with_measure
from fracepi.policy.plans import plans_of
from fracepi.scenario.presets import opening_scenario, preset, presets
from tests.plain import figures_in
from tests.reference import FIXTURES
from tests.synthetic import epidemic


@pytest.mark.parametrize("key", presets())
@pytest.mark.parametrize(("part", "chart"), [("compare", "chart-policy"), ("needs", "chart-delay-1")])
def test_both_parts_show_for_every_example(live, key, part, chart):
    for scenario in (preset(key), with_measure(preset(key), CONTACTS)):
        assert chart in live("policy", scenario.updated(comparison={"capacity": 160}), policy_part=part)["figures"]


def test_it_opens_on_the_ways_to_a_question_and_quotes_no_figure(live):
    update = live("policy", opening_scenario())
    assert "Download and track Germany" in update["html"]["policy-ways"]
    assert (update["figures"], figures_in(update["html"]["policy-lead"])) == ({}, [])


@pytest.mark.parametrize("name", ["comparison", "everything"])
def test_a_comparison_saved_earlier_opens_with_all_its_plans(live, name):
    scenario = Scenario.load(FIXTURES / "format-1" / f"{name}.json")
    drawn = {trace.get("name") for trace in live("policy", scenario)["figures"]["chart-policy"]["data"]}
    assert drawn >= {text(plan.name) for plan in plans_of(scenario)} != set()


def test_a_tracked_scenario_has_its_own_parts(live, tracked_example):
    scenario = tracked_example.scenario
    assert "chart-policy" in live("policy", scenario, policy_part="needs")["figures"]
    back = live("policy", scenario, policy_part="back", fall="no such day", moved=-7)
    assert "the model's account, not a measured effect" in back["html"]["policy-lead"]
    assert "7 days earlier" in back["html"]["policy-moved"]
    assert "chart-policy" in live("policy", preset("sird/wave"), policy_part="back")["figures"]


def test_bands_wait_for_the_end_of_a_drag(live):
    def bands(**options):
        return sum(
            "fill" in trace
            for trace in live("policy", preset("sird/wave"), **options)["figures"]["chart-policy"]["data"]
        )

    assert (bands(), bands(dragging="order")) == (3, 0)


@pytest.mark.parametrize(("start", "is_old"), [("2020-03-01", True), ("2130-03-01", False)])
def test_old_data_say_which_day_today_is(live, start, is_old):
    frame = epidemic(0, 100)[["cases"]]
    frame.index = pd.date_range(start, periods=len(frame))
    lead = live("policy", track(frame, population=2e7).scenario, dragging="order")["html"]["policy-lead"]
    assert ("“Today” and “now” mean" in lead) == is_old


def test_a_curve_that_leaves_the_chart_downloads_whole(live, tracked_example):
    scenario = tracked_example.scenario.updated(comparison={"capacity": 300})
    traces = live("policy", scenario)["figures"]["chart-policy"]["data"]
    cut = [trace for trace in traces if "uncut" in trace.get("meta", {})]
    assert cut
    for trace in cut:
        assert len(trace["meta"]["uncut"]) == len(trace["y"])
        assert max(trace["meta"]["uncut"]) > max(value or 0 for value in trace["y"])
