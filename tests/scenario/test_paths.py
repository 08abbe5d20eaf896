import pytest

from fracepi import InputError, Scenario
from fracepi.scenario.paths import value_at, with_value

MASKS = {"parameter": "transmission", "factor": 0.5}


def with_masks(**days):
    return Scenario.from_dict({"model": "sird", "order": 0.8, "interventions": [MASKS | days]})


def span(measure):
    return measure.start_day, measure.end_day


@pytest.mark.parametrize(("start", "moved_to"), [(10, 50), (10, 0), (0, 7), (10, 25.0)])
def test_a_moved_measure_keeps_its_length(start, moved_to):
    moved = with_value(with_masks(start_day=start, end_day=start + 20), "interventions.0.start_day", moved_to)
    assert span(moved.interventions[0]) == (moved_to, moved_to + 20)


def test_a_moved_measure_without_an_end_gets_none():
    assert span(with_value(with_masks(start_day=10), "interventions.0.start_day", 40).interventions[0]) == (40, None)


@pytest.mark.parametrize(("start", "asked", "end"), [(10, 60, 60), (10, 11, 11), (10, 10, 11), (10, 3, 11), (0, 0, 1)])
def test_an_end_stays_after_its_start(start, asked, end):
    changed = with_value(with_masks(start_day=start, end_day=30), "interventions.0.end_day", asked)
    assert span(changed.interventions[0]) == (start, end)


def test_moving_a_measure_of_an_alternative_leaves_the_others_alone():
    measure = MASKS | {"start_day": 10, "end_day": 30}
    scenario = with_masks(start_day=10, end_day=30).replace(comparison={"alternatives": [{"interventions": [measure]}]})
    moved = with_value(scenario, "comparison.alternatives.0.interventions.0.start_day", 15)
    assert span(moved.comparison.alternatives[0].interventions[0]) == (15, 35)
    assert moved.interventions == scenario.interventions


def test_an_order_of_its_own_splits_the_common_one():
    split = with_value(with_masks(), "order.I", 0.5)
    assert split.order == {"S": 0.8, "I": 0.5, "R": 0.8, "D": 0.8}
    assert with_value(split, "order.R", 0.6).order == {"S": 0.8, "I": 0.5, "R": 0.6, "D": 0.8}
    assert with_value(split, "order", 0.7).order == 0.7


def test_each_compartment_shows_the_common_order():
    assert value_at(with_masks(), "order.I") == 0.8


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("parameters.recovery", 0.3),
        ("initial.I", 12),
        ("days", 40),
        ("order", 0.5),
        ("order.I", 0.5),
        ("interventions.0.factor", 0.25),
        ("interventions.0.start_day", 5),
        ("interventions.0.end_day", 9),
    ],
)
def test_a_value_that_is_set_is_read_back(path, value):
    assert value_at(with_value(with_masks(), path, value), path) == value


def test_a_value_that_is_set_is_validated():
    with pytest.raises(InputError, match="a rate cannot be negative"):
        with_value(with_masks(), "parameters.recovery", -1)
