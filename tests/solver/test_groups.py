import numpy as np
import pytest

import fracepi
from fracepi import InputError, Scenario, analyze, simulate
from fracepi.analysis import stability
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.models.catalogue import catalogue, starter_model
from fracepi.models.operators import OPERATORS
from fracepi.scenario.editing import as_own_model, with_model
from fracepi.scenario.grouping import with_groups
from fracepi.scenario.presets import preset

SHARES = [0.2, 0.5, 0.3]
EVEN = {"names": ["a", "b", "c"], "shares": SHARES, "contacts": {"all": [[7 * share for share in SHARES]] * 3}}
TWO = {
    "names": ["young", "old"],
    "shares": [0.7, 0.3],
    "contacts": {"home": [[2, 0.6], [1.4, 1]], "school": [[4, 0], [0, 0]]},
}
SIR = Scenario.from_dict({"model": starter_model(), "groups": TWO})
TREATED = starter_model().to_dict()
TREATED["flows"] += [{"from": "I", "to": "R", "rate": "min(0.05 * I, 20)"}, {"to": "S", "rate": "3"}]
EXAMPLES = {key: preset(f"{key}/{entry.presets[0].id}") for key, entry in catalogue().items()}
EXAMPLES["a limited treatment"] = Scenario.from_dict({"model": TREATED})


@pytest.mark.parametrize("operator", OPERATORS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_evenly_mixed_groups_are_the_ungrouped_model(name, operator):
    first = EXAMPLES[name].system.main_parameters[0]
    moving = {
        "over_time": {first: {"days": [5, 30], "factors": [1, 0.8]}},
        "interventions": [{"parameter": first, "factor": 0.7, "start_day": 10, "end_day": 25}],
    }
    whole = EXAMPLES[name].replace(operator=operator, order=0.85, days=50, **moving)
    groups = whole.replace(groups=EVEN)
    ours, theirs = simulate(groups), simulate(whole)
    error = (2e-4 if operator == "caputo" else 1e-8) * np.abs(theirs.states).max(axis=0)
    assert (np.abs(ours.states - theirs.states) <= error).all()
    assert (np.abs(ours.to_frame(group="c").to_numpy() - 0.3 * theirs.states) <= error).all()
    assert effective_reproduction(ours) == pytest.approx(effective_reproduction(theirs), rel=2e-4, nan_ok=True)
    found, expected = analyze(groups), analyze(whole)
    assert found.r0 == pytest.approx(expected.r0, rel=1e-9)
    assert [e.verdict for e in found.equilibria] == [e.verdict for e in expected.equilibria if e.kind != "endemic"]


def test_r0_and_rt_are_the_spectral_radius_of_the_groups_own_matrix():
    closed = [{"setting": "school", "factor": 0.25, "start_day": 20}]
    scenario = SIR.updated(groups={"factors": {"recovery": [1, 0.5]}}, interventions=closed)
    home, school = (np.array(matrix) for matrix in TWO["contacts"].values())
    rates, run = scenario.parameters, simulate(scenario)

    def radius(matrix):
        return np.abs(np.linalg.eigvals(matrix)).max()

    def expected(contacts, susceptible):
        cases = rates["transmission"] * contacts / radius(home + school) / (rates["recovery"] * np.array([1, 0.5]))
        return radius(np.array(susceptible)[:, None] * cases)

    assert analyze(scenario).r0 == pytest.approx(expected(home + school, [1, 1]))
    assert analyze(SIR).r0 == pytest.approx(rates["transmission"] / rates["recovery"])
    on_day_40 = [run.to_frame(group=name).loc[40] for name in TWO["names"]]
    susceptible = [people.S / people.sum() for people in on_day_40]
    assert effective_reproduction(run)[40] == pytest.approx(expected(home + 0.25 * school, susceptible))
    assert effective_reproduction(run, 4)[[19, 20, 40]] == pytest.approx(effective_reproduction(run)[[19, 20, 40]])


@pytest.mark.parametrize(
    ("key", "changes", "verdict"),
    [
        ("care/covid-19", {"order": 0.4}, "unstable"),
        ("care/covid-19", {"order": 3, "parameters": {"transmission": 0.9}}, "marginal"),
        ("sird/printed-r0", {"order": {"S": 0.9, "R": 0.7}}, "stable"),
        (
            "sird/printed-r0",
            {"order": {"S": 0.9, "I": 0.8, "R": 0.3, "D": 1}, "parameters": {"waning": 1.3}},
            "unstable",
        ),
    ],
)
def test_leaving_compartments_off_the_winding_curve_keeps_the_verdict(key, changes, verdict, monkeypatch):
    scenario = fracepi.split(preset(key).updated(**changes))
    assert analyze(scenario).equilibria[0].verdict == verdict
    monkeypatch.setattr(stability, "MAX_COMPARTMENTS", 1000)
    assert analyze(scenario).equilibria[0].verdict == verdict


def test_a_measure_on_a_setting_for_some_groups_cuts_their_contacts_both_ways():
    apart = SIR.replace(interventions=[{"setting": "home", "factor": 0, "groups": ["old"]}])
    old = simulate(apart).to_frame(group="old")
    assert old.S.iloc[-1] == old.S.iloc[0]
    fewer_old_cases = simulate(apart.updated(groups={"factors": {"recovery": [1, 5]}}))
    assert fewer_old_cases.to_frame(group="young").to_numpy() == pytest.approx(simulate(apart).states_of("young"))


def test_a_brake_closes_a_setting():
    brake = {"setting": "school", "factor": 0, "brake": {"on_above": 300, "off_below": 100}}
    braked = simulate(SIR.replace(interventions=[brake]))
    dated = simulate(SIR.replace(interventions=[spell.to_dict() for spell in braked.measures]))
    assert braked.measures[0].start_day > 0
    assert braked.by_group == pytest.approx(dated.by_group)


def test_negative_people_in_one_group_are_named_although_the_total_hides_them():
    scenario = preset("sird/printed-r0").replace(groups=TWO | {"factors": {"waning": [0.1, 1.4]}})
    run = simulate(scenario)
    assert run.states.min() >= 0
    assert "Recovered (R) in the group 'old' falls below zero on day 1" in run.notices[0].text


@pytest.mark.parametrize("order", [1, 0.5])
def test_a_tracked_scenario_keeps_its_totals_and_its_rt_today(tracked_example, order):
    whole = tracked_example.scenario.replace(order=order)
    today, theirs, ours = whole.today, simulate(whole), simulate(fracepi.split(whole, bands=9))
    assert (ours.states[: today + 1] == theirs.states[: today + 1]).all()
    assert ours.by_group.sum(axis=1) == pytest.approx(ours.states)
    assert effective_reproduction(ours)[today] == pytest.approx(effective_reproduction(theirs)[today], rel=1e-6)
    assert ours.to_frame().ICU[today + 14] == pytest.approx(theirs.to_frame().ICU[today + 14], rel=0.01)
    assert ours.to_frame(group="70–79").ICU[today] > 20 * ours.to_frame(group="10-19").ICU[today]
    assert simulate(whole.replace(groups=EVEN)).states == pytest.approx(theirs.states, rel=1e-9)


def test_an_edited_model_keeps_its_groups_without_the_factors_of_what_is_gone():
    scenario = SIR.updated(groups={"factors": {"recovery": [1, 2]}}, interventions=[{"setting": "home", "factor": 0}])
    model = as_own_model(scenario).to_dict()
    model["parameters"].pop()
    model["flows"][1]["rate"] = "0.1 * I"
    edited, note = with_model(scenario, scenario.system.model.from_dict(model))
    assert (edited.groups, edited.interventions) == (SIR.groups, scenario.interventions)
    assert "'recovery'" in note


def test_editing_a_tracked_model_says_that_its_groups_and_their_measures_go(tracked_example):
    measure = {"name": "Close schools", "setting": "school", "factor": 0}
    scenario = fracepi.split(tracked_example.scenario).updated(interventions=[measure])
    edited, note = with_model(scenario, as_own_model(scenario))
    assert (edited.groups, edited.interventions) == (None, ())
    assert "Split by age is now switched off. 'Close schools' needed the previous groups" in note


def test_measures_follow_into_other_bands_and_only_a_vaccine_outlasts_the_groups():
    measures = [
        {"name": "Shield", "parameter": "transmission", "factor": 0.5, "groups": ["60–79", "80+"]},
        {"vaccine": {"doses": 10}, "groups": ["80+", "60–79", "40–59"]},
    ]
    six = fracepi.split(preset("care/covid-19")).replace(interventions=measures)
    with pytest.warns(UserWarning, match="'Shield' is now for 60–69, 70–79, 80"):
        nine = fracepi.split(six, bands=9)
    with pytest.warns(UserWarning, match="is now for 60"):
        three = fracepi.split(six.replace(interventions=[measures[1] | {"groups": ["80+"]}]), bands=3)
    assert three.interventions[0].groups == ("60+",)
    assert [item.groups for item in nine.interventions] == [
        ("60–69", "70–79", "80+"),
        ("80+", "70–79", "60–69", "50–59", "40–49"),
    ]
    joined, note = with_groups(six, None)
    assert [item.to_dict() for item in joined.interventions] == [{"vaccine": {"doses": 10}}]
    assert note == "'Shield' needed the previous groups, and had to go. '10 doses a day' is now for everyone alike."


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"groups": {"names": list("abcdefghij")}}, "In groups: names has too many entries: the limit is 9"),
        ({"groups": {"contacts": {"home": [[1] * 3000] * 2}}}, "9"),
        ({"groups": {"contacts": {str(k): [[1, 1]] * 2 for k in range(7)}}}, "8"),
        ({"groups": {"shares": [0.7, 0.7]}}, "add up to 1.4"),
        ({"groups": {"shares": [1, 0]}}, "shares"),
        ({"groups": {"names": ["old", "old"]}}, "name of its own"),
        ({"groups": {"contacts": {"home": [[1, 2], [3]]}}}, "'contacts.home.1' has 1 entry"),
        ({"groups": {"contacts": {"home": [[0, 0]] * 2, "school": [[0, 1], [0, 0]]}}}, "no chain of infections"),
        ({"groups": {"factors": {"recover": [1, 2]}}}, "Did you mean 'recovery'"),
        ({"operator": "stays", "groups": {"factors": {"recovery": [1, 20]}}}, "In the group 'old': The exits from"),
        ({"interventions": [{"setting": "schol", "factor": 0}]}, "Did you mean 'school'"),
        ({"interventions": [{"setting": "school", "value": 0}]}, "needs a factor"),
        ({"interventions": [{"setting": "school", "parameter": "recovery", "factor": 0}]}, "one of these"),
        ({"interventions": [{"parameter": "recovery", "factor": 2, "groups": ["olde"]}]}, "Did you mean 'old'"),
        ({"groups": None, "interventions": [{"setting": "school", "factor": 0}]}, "has no groups"),
    ],
)
def test_faulty_groups_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        SIR.updated(**changes)


def test_a_group_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="Choose young or old"):
        simulate(SIR).to_frame(group="all")
    with pytest.raises(InputError, match="has no groups"):
        simulate(SIR.replace(groups=None)).to_frame(group="old")
