import numpy as np
import pytest

from fracepi import InputError, Scenario, simulate
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.inference.ensemble import draws_of, read_draws
from fracepi.models.operators import OPERATORS
from fracepi.scenario.editing import with_model
from fracepi.scenario.presets import preset

RATES = {"transmission": 3e-7, "recovery": 0.1, "disease_death": 0, "waning": 0, "births": 0, "natural_death": 0}
SIR = {"model": "sird", "parameters": RATES, "initial": {"S": 1e6, "I": 100, "R": 0, "D": 0}, "days": 150}


def brake(on=2000, off=1000, watches="cases", **more):
    levels = {"watches": watches, "on_above": on, "off_below": off}
    return {"parameter": "transmission", "factor": 0.1, "brake": levels} | more


def days_on(run):
    return [day for item in run.measures for day in range(item.start_day, item.end_day or run.scenario.days + 1)]


def days_due(curve, on, off, first=0, last=np.inf):
    """A day's level decides about the next day."""
    is_on, days = False, []
    for day, level in enumerate(curve[:-1]):
        is_on = first <= day < last - 1 and (level >= off if is_on else level > on)
        days += [day + 1] * bool(is_on)
    return days


def test_a_brake_matches_a_difference_equation_written_by_hand():
    s, i, is_on, cases = 1e6, 100.0, False, []
    for _day in range(151):
        cases.append(i)
        new = 3e-7 * (0.1 if is_on else 1) * s * i
        is_on = i >= 1000 if is_on else i > 2000
        s, i = s - new, i + new - 0.1 * i
    assert simulate(SIR | {"interventions": [brake()]}).to_frame().I.tolist() == pytest.approx(cases)


@pytest.mark.parametrize("operator", OPERATORS)
def test_it_switches_on_the_day_after_each_level_is_passed_and_is_the_same_as_those_dates(operator):
    scenario = Scenario.from_dict(SIR | {"operator": operator, "order": 0.9, "interventions": [brake()]})
    run = simulate(scenario)
    assert len(run.measures) > 2
    assert days_on(run) == days_due(run.states[:, 1], 2000, 1000)
    assert np.array_equal(run.states, simulate(scenario.model_copy(update={"interventions": run.measures})).states)


def test_it_keeps_within_its_own_dates():
    run = simulate(SIR | {"interventions": [brake(start_day=25, end_day=40)]})
    assert days_on(run) == days_due(run.states[:, 1], 2000, 1000, 25, 40) == list(range(26, 40))


def test_two_brakes_switch_each_by_its_own_levels():
    mild, hard = brake(name="Mild", factor=0.6), brake(9000, 3000, name="Hard")
    run = simulate(SIR | {"interventions": [mild, hard]})
    for name, levels in (("Mild", (2000, 1000)), ("Hard", (9000, 3000))):
        own = [day for m in run.measures if m.name == name for day in range(m.start_day, m.end_day or 151)]
        assert own == days_due(run.states[:, 1], *levels) != []


def test_rt_follows_it_and_each_draw_switches_on_days_of_its_own():
    ranges = {"ranges": {"parameters.transmission": [2.5e-7, 3.5e-7]}, "draws": 4}
    scenario = Scenario.from_dict(SIR | {"interventions": [brake()], "uncertainty": ranges})
    run = simulate(scenario)
    assert np.flatnonzero(effective_reproduction(run) < 1).tolist() == days_on(run)
    assert all(
        states[:, 1].max() < 3200 for states in read_draws(scenario, draws_of(scenario), lambda states, _: states)
    )


def test_in_a_tracked_scenario_it_reads_the_cases_reported_each_day(tracked_example):
    tracked = tracked_example.scenario
    scenario = tracked.replace(days=tracked.today + 120, interventions=[brake(9000, 4000, start_day=tracked.today)])
    run = simulate(scenario)
    reported = np.append(0, run.to_frame().C * tracked.parameters["reported"] / tracked.parameters["days_to_report"])
    assert days_on(run) == days_due(reported[:-1], 9000, 4000, tracked.today) != []


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (SIR | {"interventions": [brake(1000, 2000)]}, "starts above 1,000, so it must end at that level or a lower"),
        (SIR | {"interventions": [brake(watches="hospital")]}, "no compartment in hospital"),
        ({"model": "care", "interventions": [brake(parameter="reported")]}, "cannot act on the share of cases"),
        (SIR | {"days": 3000, "interventions": [brake(100, 100)]}, "switches more than 200 times"),
    ],
)
def test_a_brake_that_cannot_work_is_refused_with_the_reason(given, message):
    with pytest.raises(InputError, match=message):
        simulate(given)


def test_it_goes_with_the_hospital_that_it_watches():
    scenario = preset("seihr/endemic").replace(interventions=[brake(watches="hospital")])
    changed, note = with_model(scenario, preset("sird/wave").system.model)
    assert not changed.interventions
    assert "'hospital' were removed" in note
