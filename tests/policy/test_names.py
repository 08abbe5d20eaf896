"""A name that fracepi gave must not outlast what it says."""

import pytest

import fracepi
from fracepi.papers.citing import cited
from fracepi.papers.figures import figures
from fracepi.papers.recomputing import recompute
from fracepi.policy import edits
from fracepi.policy.plans import name_of, plans_of
from fracepi.scenario.paths import with_value
from fracepi.scenario.presets import preset
from fracepi.text.language import speaking, translated

THIRD = "comparison.alternatives.1.interventions.0.start_day"


def names(scenario):
    return [plan.name for plan in plans_of(scenario)]


def test_a_moved_plan_is_called_after_its_new_start_also_in_the_briefing(tracked_example):
    three = edits.add_later_plan(edits.with_usual_plans(tracked_example.scenario))
    assert names(three) == ["Act now", "Act in two weeks", "From 18 Aug 2031"]
    moved = with_value(with_value(three, THIRD, three.today + 7), "interventions.0.start_day", three.today + 1)
    assert names(moved) == ["From 22 Jul 2031", "Act in two weeks", "From 28 Jul 2031"]
    page_one = fracepi.briefing(moved, capacity=300).partition('id="page-two"')[0]
    assert ("From 28 Jul 2031" in page_one, "From 18 Aug" in page_one, "Act now" in page_one) == (True, False, False)


def test_a_tracked_plan_that_was_moved_in_its_file_loses_its_name_too(tracked_example):
    saved = edits.with_usual_plans(tracked_example.scenario).to_dict()
    saved["interventions"][0]["start_day"] += 3
    assert names(fracepi.Scenario.from_dict(saved))[0] == "From 24 Jul 2031"


@pytest.mark.parametrize(
    ("name", "after"), [("Act now", "From day 50"), ("From day 20", "From day 50"), ("Mine", "Mine")]
)
def test_without_tracking_the_slider_takes_the_name_away_unless_it_is_the_users(name, after):
    wave = preset("sird/wave").replace(name=name)
    assert (names(wave)[0], names(with_value(wave, "interventions.0.start_day", 50))[0]) == (name, after)


def test_a_papers_figure_keeps_its_name_only_while_it_is_that_figure():
    figure = next(one for one in figures().values() if one.model == "sird" and one.panels)
    scenario = recompute(figure).runs[0][0].scenario.replace(name=cited(figure))
    assert name_of(scenario) == name_of(scenario.replace(days=300)) == cited(figure)
    changed = name_of(scenario.updated(parameters={"recovery": 0.3}))
    assert changed == f"Changed from {cited(figure)}"
    with speaking("de"):
        assert "Changed" not in translated(changed)
