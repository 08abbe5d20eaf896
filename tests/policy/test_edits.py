import pytest

from fracepi import InputError, briefing, simulate
from fracepi.policy import edits
from fracepi.policy.measures import TREATMENT
from fracepi.policy.plans import plans_of
from fracepi.scenario.presets import preset

BARE = preset("sird/wave").replace(name="", interventions=[], comparison={"capacity": 1000}, uncertainty=None)
RECOVERY = "parameters.recovery"


def starts(scenario):
    return {plan.name: [item.start_day for item in plan.interventions] for plan in plans_of(scenario)}


def test_each_new_plan_acts_two_weeks_after_the_last():
    three = edits.add_later_plan(edits.compare_now_with_later(BARE))
    assert starts(three) == {"Act now": [0], "Act in two weeks": [14], "From day 28": [28]}


def test_dropping_every_plan_keeps_the_capacity():
    one = edits.drop_plan(edits.compare_now_with_later(BARE), 0)
    assert starts(one) == {"Act in two weeks": [14]}
    none = edits.drop_plan(one, 0)
    assert (starts(none), none.comparison.capacity) == ({}, 1000)


def test_a_measure_comes_and_goes_in_its_own_plan_only():
    changed = edits.drop_measure(edits.add_measure(edits.compare_now_with_later(BARE), 1, TREATMENT), 1, 0)
    names = [{item.name for item in plan.interventions} for plan in plans_of(changed)]
    assert names == [{"Fewer contacts"}, {"Better treatment"}]


def test_a_range_takes_either_decimal_mark_and_leaves_no_trace():
    unsure = edits.add_range(BARE, RECOVERY, "0,1", " 0.3 ")
    assert unsure.uncertainty.ranges == {RECOVERY: (0.1, 0.3)}
    assert edits.drop_range(unsure, RECOVERY) == BARE


@pytest.mark.parametrize(("highest", "message"), [("", "needs its lowest and its highest"), ("x", "not a number")])
def test_a_range_needs_two_numbers(highest, message):
    with pytest.raises(InputError, match=message):
        edits.add_range(BARE, RECOVERY, "0.1", highest)


def test_a_fits_caveats_outlast_its_draws():
    fitted = BARE.replace(uncertainty={"fitted": {RECOVERY: [0.9, 1.1]}, "caveats": ["The fit is poor."]})
    left = edits.drop_range(fitted, edits.FITTED_DRAWS).uncertainty
    assert (left.fitted, left.caveats) == ({}, ("The fit is poor.",))


def test_an_outbreak_that_is_over_is_looked_back_on():
    cases = simulate(BARE).states[:, 1]
    over, rising = (BARE.replace(data={"values": cases[:days].tolist()}) for days in (200, 40))
    assert starts(edits.compare_now_with_later(over)) == {"Act early": [18], "Act late": [37]}
    assert cases.argmax() == 56
    assert "the model's account, not a measured effect" in briefing(edits.compare_now_with_later(over))
    assert starts(edits.compare_now_with_later(rising)) == {"Act now": [39], "Act in two weeks": [53]}
