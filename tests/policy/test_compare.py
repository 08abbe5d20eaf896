import numpy as np
import pytest

from fracepi import InputError, Scenario, analyze, briefing, simulate
from fracepi.inference.ensemble import draws_of, read_draws
from fracepi.models.operators import OPERATORS
from fracepi.policy.amounts import Amount, Rounding
from fracepi.policy.compare import compare
from fracepi.policy.inverse import NoAnswer, needs
from fracepi.policy.measures import BRAKE, SET, ready_measures, with_measure
from fracepi.policy.plans import from_files, plans_of
from fracepi.policy.report import report_of
from fracepi.reports.tables import outcome_rows
from fracepi.scenario.presets import preset
from fracepi.solver.runner import Runner
from fracepi.text.rendering import Template
from tests.equations import MODELS
from tests.plain import words

policy_html = Template("reports/policy.html")
needs_html = Template("reports/needs.html")
WAVE = preset("sird/wave")
CERTAIN = WAVE.replace(uncertainty=None)


def acting(factor=0.6, start=20, end=None, capacity=90_000, parameter="transmission", **changes):
    measure = {"name": "Measure", "parameter": parameter, "factor": factor, "start_day": start, "end_day": end}
    return CERTAIN.replace(interventions=[measure], comparison={"capacity": capacity}, **changes)


def peak(scenario):
    return simulate(scenario.replace(days=scenario.days + 365)).states[:, 1].max()


def told(macro, scenario, *more):
    return words(policy_html(macro, report_of(compare(scenario)), *more))


@pytest.mark.parametrize("operator", OPERATORS)
def test_totals_add_up_with_the_compartments(operator):
    scenario = CERTAIN.replace(
        operator=operator, order=0.8, parameters=WAVE.parameters | {"births": 0, "natural_death": 0}
    )
    for course in compare(scenario).courses:
        states = simulate(course.plan).states
        assert course.outcomes["infections"].value == pytest.approx(states[0, 0] - states[-1, 0], rel=1e-7)
        assert course.outcomes["deaths"].value == pytest.approx(states[-1, 3], rel=1e-7)
        assert course.outcomes["peak_day"].value == simulate(course.plan.replace(days=600)).states[:, 1].argmax()
        assert course.outcomes["days_over"].value == (states[:, 1] > 90_000).sum()


def test_mixed_orders_are_said_to_break_the_totals():
    mixed = CERTAIN.replace(order={"S": 1, "I": 0.9, "R": 1, "D": 1})
    assert "do not add up" in told("table", mixed, ["black"] * 5)


def test_the_same_draws_serve_every_scenario():
    baseline, same, later = compare(WAVE.replace(interventions=[{"parameter": "recovery", "factor": 1}])).courses
    assert baseline.outcomes["peak"].high > 1.2 * baseline.outcomes["peak"].low
    assert same.differences["peak"][:3] == (0, 0, 0)
    assert later.differences["peak"].low < later.differences["peak"].high < 0


def test_an_interval_spans_the_outcomes_at_the_ends_of_the_range():
    outcome = compare(WAVE).courses[0].outcomes["peak"]
    ends = [
        peak(CERTAIN.replace(interventions=[], parameters=WAVE.parameters | {"transmission": b}))
        for b in (2.41e-7, 2.79e-7)
    ]
    assert [outcome.low, outcome.high] == pytest.approx(ends, rel=2e-3)


def test_a_run_with_negative_people_gives_no_outcomes():
    compared = compare(WAVE.replace(parameters=WAVE.parameters | {"recovery": 3}))
    assert all(course.problem and not course.outcomes for course in compared.courses)
    assert "cannot be relied on" in told("headline", compared.scenario)


def shown(amounts, limits=()):
    """Each figure with its interval, and then each change from the first."""
    changes = [Amount(amount.value - amounts[0].value) for amount in amounts[1:]]
    rounding = Rounding.of(amounts, changes, limits, whole=True)
    figures = [f"{figure.text()} {figure.span()}".strip() for figure in map(rounding.figure, amounts)]
    return figures + [
        rounding.change(*row, amounts[k + 1]).text(True) for k, row in enumerate((c, amounts[0]) for c in changes)
    ]


@pytest.mark.parametrize(
    ("amounts", "limits", "expected"),
    [
        ([Amount(123_456)], [], ["123,000"]),
        ([Amount(123_456, 91_234, 168_000)], [], ["120,000 90,000 to 170,000"]),
        ([Amount(1234, 120, 45_678)], [], ["1,200 100 to 45,700"]),
        ([Amount(1234, 1100, None)], [], ["1,200 1,100 or more"]),
        ([Amount(505, 290, 761.9)], [761.95], ["500 290 to 760"]),
        ([Amount(505, 290, 765.5)], [767], ["505 290 to 766"]),
        ([Amount(1.7), Amount(1.7 - 8e-7)], [], ["2", "2", "0"]),
        (
            [Amount(82_345, 20_000, 190_000), Amount(3_120, 1_000, 9_000), Amount(5_210, 2_000, 14_000)],
            [],
            ["82,000 20,000 to 190,000", "3,000 1,000 to 9,000", "5,000 2,000 to 14,000", "−79,000", "−77,000"],
        ),
    ],
)
def test_a_row_is_rounded_to_one_place_so_that_its_changes_add_up(amounts, limits, expected):
    assert shown(amounts, limits) == expected


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize(("parameter", "factor", "step"), [("transmission", 0.5, 0.01), ("recovery", 1.8, -0.01)])
def test_the_weakest_measure_and_the_latest_start_work_and_the_next_ones_do_not(operator, parameter, factor, step):
    settings = {"parameter": parameter, "operator": operator}
    found = needs(acting(factor, **settings))
    assert (
        peak(acting(found.weakest.value, **settings)) <= 90_000 < peak(acting(found.weakest.value + step, **settings))
    )
    assert (
        peak(acting(factor, found.latest.value, **settings))
        <= 90_000
        < peak(acting(factor, found.latest.value + 1, **settings))
    )
    assert found.by_start["peak"][9] == pytest.approx(peak(acting(factor, int(found.starts[9]), **settings)))
    assert found.cost_per_day("peak") > 0


def test_it_says_when_nothing_works_and_when_nothing_is_needed():
    hopeless = needs_html("needs", needs(acting(0.9, start=50)))
    assert "No strength is enough" in hopeless
    assert "No start is early enough" in hopeless
    assert "not exceeded even without" in needs_html("needs", needs(acting(capacity=500_000)))


def test_a_measure_that_moves_the_peak_out_of_sight_is_said_to_postpone_it():
    scenario = acting(0.3, start=0, end=110, days=120, order=1)
    assert "only postpones the peak" in told("finding", scenario)
    assert told("headline", scenario).startswith("No scenario keeps active cases under capacity; with no action it is")
    assert needs(scenario).weakest is NoAnswer.ONLY_POSTPONES
    assert "postpones" not in told("finding", CERTAIN)


def test_only_the_plan_that_postpones_the_peak_is_said_to():
    rates = {"transmission": 3e-7, "recovery": 0.1, "disease_death": 0.001, "waning": 0}
    base = Scenario.from_dict({"model": "sird", "parameters": rates, "initial": {"S": 1e6, "I": 100, "R": 0}})
    measure = {"parameter": "transmission", "start_day": 10, "end_day": 110}
    files = [
        (name, base.replace(interventions=[measure | {"factor": k}])) for name, k in (("Mild", 0.7), ("Strong", 0.2))
    ]
    assert (
        told("headline", from_files(files))
        == "“Mild” makes the peak 44 % lower than with no action; “Strong” only postpones it."
    )


def test_the_horizon_is_not_taken_for_a_peak():
    short, long = (WAVE.replace(days=days, comparison={"capacity": 90_000}) for days in (40, 400))
    for early, late in zip(compare(short).courses, compare(long).courses, strict=True):
        assert early.outcomes["peak_day"].value > 40
        assert early.chance_over == late.chance_over
        for key in ("peak", "peak_day"):
            assert early.outcomes[key] == pytest.approx(late.outcomes[key])
    assert needs(short).weakest.value == needs(long).weakest.value


def test_a_wave_that_never_turns_has_no_peak_in_the_table_or_the_file():
    slow = WAVE.replace(days=30, order=0.3, comparison=None)
    assert "Peak of active cases95 % intervalchange from no action still rising" in told("table", slow, ["black"] * 5)
    assert ["No action", "peak", *[None] * 6, "still rising on 18 Apr 2032"] in outcome_rows(compare(slow))


def test_draws_that_break_down_are_a_caution_and_not_small_print():
    unsure = {"ranges": {"parameters.recovery": [0.1, 1.4]}}
    compared = compare(WAVE.replace(uncertainty=unsure))
    assert 0 < compared.dropped < 100
    assert f"Before you quote this. The model broke down in {compared.dropped} of 200" in told(
        "lead", compared.scenario
    )


@pytest.mark.parametrize("model", [*MODELS, "care"])
def test_every_ready_measure_helps_in_every_model(model):
    scenario = Scenario.from_dict({"model": model})
    measures = ready_measures(scenario)
    for name in ("Fewer contacts", "Faster isolation"):
        changed = {key: value * measures[name].get(key, 1) for key, value in scenario.parameters.items()}
        assert analyze(scenario.replace(parameters=changed)).r0 < analyze(scenario).r0
    differences = compare(with_measure(scenario, "Better treatment")).courses[1].differences
    assert differences["deaths" if "deaths" in differences else "peak"].value < 0


def test_files_become_one_comparison_and_keep_their_own_rates():
    slower = acting(0.8).replace(name="", parameters=WAVE.parameters | {"recovery": 0.09})
    joined = from_files(
        [("baseline", CERTAIN.replace(interventions=[], comparison=None)), ("a", acting()), ("slower", slower)]
    )
    assert [plan.name for plan in plans_of(joined)] == ["Act now", "slower"]
    assert np.array_equal(simulate(plans_of(joined)[1]).states, simulate(slower).states)
    with pytest.raises(InputError, match="at most 4"):
        from_files([(str(k), acting(k / 10)) for k in range(5)])
    with pytest.raises(InputError, match="another model"):
        from_files([("a", acting()), ("b", preset("seirs/endemic"))])


def test_draws_under_the_continuous_operator_are_as_accurate_as_a_checked_run():
    scenario = WAVE.replace(operator="caputo", uncertainty=WAVE.uncertainty.to_dict() | {"draws": 12})
    draws = draws_of(scenario)
    for states, *numbers in zip(read_draws(scenario, draws, lambda states, _: states), *draws, strict=True):
        checked = Runner(scenario).run(*numbers).states
        assert (np.abs(states - checked) <= 1e-4 * checked.max(axis=0)).all()


def test_the_cost_of_waiting_is_given_only_where_nothing_else_differs():
    _, now, later = compare(CERTAIN).courses
    assert (now.delay, later.delay) == (None, 14)
    assert later.cost_of_delay["peak"].value == pytest.approx(peak(later.plan) - peak(now.plan))
    assert "Waiting 14 days" in told("finding", CERTAIN)
    stronger = CERTAIN.replace(interventions=[CERTAIN.interventions[0].to_dict() | {"factor": 0.5}])
    assert "Waiting" not in told("finding", stronger)


def test_a_peak_before_the_measures_is_not_held_against_them():
    falling = with_measure(preset("sird/fitted"), "Fewer contacts").replace(comparison={"capacity": 20_000})
    assert "The peak is already past" in told("headline", falling)
    assert "fewer infections per million people" in told("finding", falling)
    assert "already exceeded" in needs_html("needs", needs(falling))


def test_a_plateau_is_neither_rising_nor_postponed():
    endemic = acting(
        0.9, start=10, end=50, days=600, order=1, parameters=WAVE.parameters | {"waning": 0.9, "disease_death": 0}
    )
    finding = told("finding", endemic)
    assert finding.count("level off at") == 2
    assert "postpones" not in finding


def test_a_lower_peak_is_not_called_certain_where_draws_reach_none():
    def headline(lowest):
        unsure = {"ranges": {"parameters.transmission": [lowest, 2.6e-7]}}
        return told("headline", acting(0.7, start=0, order=0.9, capacity=0, uncertainty=unsure))

    assert headline(2.5e-7).endswith("lower than with no action.")
    assert headline(1.5e-7).endswith("lower than with no action, though not for certain.")


def test_no_plan_is_said_to_keep_under_a_capacity_that_the_data_have_passed():
    reported = simulate(CERTAIN).states[:21, 1]
    reported[-1] = 95_000
    headline = told("headline", CERTAIN.replace(data={"values": reported.tolist()}))
    assert (
        headline == "The reported active cases are already above capacity on 21 Oct 2030, although the model's are not."
    )


def test_the_weakest_value_is_found_between_the_usual_one_and_beyond_the_planned_one():
    plan = with_measure(preset("care/covid-19").replace(comparison={"capacity": 900, "capacity_of": "hospital"}), SET)
    plan = plan.replace(interventions=[plan.interventions[0].to_dict() | {"value": 2.0}])
    weakest = needs(plan, points=2).weakest.value

    def peak(value):
        return np.max(
            simulate(plan.replace(days=545, interventions=[{"parameter": "transmission", "value": value}]))
            .to_frame()
            .ICU
        )

    assert peak(weakest) <= 900 < peak(weakest + 0.04)
    assert "cases per case set to 2 from day 0" in " ".join(briefing(plan).split())


def test_deaths_that_are_hard_to_believe_stay_out_of_the_sentences():
    deadly = acting(parameters=WAVE.parameters | {"disease_death": 0.05})
    assert "check the death rate" in told("cautions", deadly)
    assert "deaths" not in told("finding", deadly)
    assert "fewer deaths" in told("finding", acting())


def test_the_days_under_a_brake_are_reported():
    braking = with_measure(CERTAIN.replace(interventions=[], comparison={"capacity": 90_000}), BRAKE)
    days = sum((spell.end_day or braking.days + 1) - spell.start_day for spell in simulate(braking).measures)
    assert 0 < days < braking.days
    assert f"The brake is on for {days} days" in told("finding", braking)
    assert ["Act now", "days_braked", days] in [row[:3] for row in outcome_rows(compare(braking))]
