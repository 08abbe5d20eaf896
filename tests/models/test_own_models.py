"""Textbook models, built through the public format."""

import re

import numpy as np
import pytest

from fracepi import InputError, Scenario, analyze, simulate
from fracepi.analysis.bifurcation import bifurcation
from fracepi.inference.fit.method import fit
from fracepi.models.model import Model
from fracepi.models.operators import OPERATORS
from fracepi.policy.compare import compare
from fracepi.policy.measures import CONTACTS, with_measure
from fracepi.scenario.editing import as_own_model, with_model
from fracepi.scenario.links import from_token, to_token
from fracepi.scenario.presets import preset, presets
from fracepi.solver.daily import march_daily


def own(initial, parameters, flows, **scenario):
    model = {
        "compartments": [{"name": name, "initial": value, "infected": name == "I"} for name, value in initial.items()],
        "parameters": [{"name": name, "default": value} for name, value in parameters.items()],
        "flows": [{"from": a, "to": b, "rate": rate, "infection": b == "I"} for a, b, rate in flows],
    }
    return Scenario.from_dict({"format": 1, "model": model, **scenario})


def sis(rate="b * S * I / (S + I)", b=0.3, **scenario):
    return own({"S": 990, "I": 10}, {"b": b, "g": 0.1}, [("S", "I", rate), ("I", "S", "g * I")], **scenario)


def sir(b):
    return own({"S": 900, "I": 10, "R": 90}, {"b": b, "g": 0.1}, [("S", "I", "b * S * I"), ("I", "R", "g * I")])


def found(scenario):
    analysis = analyze(scenario).to_dict()
    return analysis["r0"], [(e["kind"], e["state"], e["verdict"]) for e in analysis["equilibria"]]


@pytest.mark.parametrize("operator", OPERATORS)
def test_sis(operator):
    assert found(sis(operator=operator, order=0.8)) == (
        pytest.approx(3),
        [
            ("disease-free", {"S": 1000, "I": 0}, "unstable"),
            ("endemic", pytest.approx({"S": 1000 / 3, "I": 2000 / 3}), "stable"),
        ],
    )
    assert found(sis(b=0.05, operator=operator)) == (
        pytest.approx(0.5),
        [("disease-free", {"S": 1000, "I": 0}, "stable")],
    )


def test_sir_without_births():
    assert found(sir(3e-4)) == (pytest.approx(3), [("disease-free", {"S": 1000, "I": 0, "R": 0}, "unstable")])
    assert found(sir(5e-5))[1][0][2] == "marginal"
    assert analyze(sir(5e-5)).long_run.startswith("An outbreak cannot grow")


@pytest.mark.parametrize("births", ["1000 * m", "m * N"])
def test_sir_with_vaccination_at_birth(births):
    flows = [
        (None, "S", f"(1 - p) * {births}"),
        (None, "R", f"p * {births}"),
        ("S", "I", "b * S * I / N"),
        ("I", "R", "g * I"),
    ]
    r0, (healthy, endemic) = found(
        own(
            {"S": 990, "I": 10, "R": 0},
            {"b": 0.5, "g": 0.1, "m": 0.01, "p": 0.4},
            flows + [(x, None, f"m * {x}") for x in "SIR"],
        )
    )
    assert r0 == pytest.approx(0.6 * 0.5 / 0.11)
    assert healthy[1] == pytest.approx({"S": 600, "I": 0, "R": 400})
    assert (endemic[1]["S"], endemic[1]["I"], endemic[2]) == (
        pytest.approx(220),
        pytest.approx(10 * (r0 - 1) / 0.5),
        "stable",
    )


def test_saturating_incidence():
    flows = [
        (None, "S", "lambda"),
        ("S", "I", "β * S * I / (1 + a * I)"),
        ("I", "R", "g * I"),
        *((x, None, f"m * {x}") for x in "SIR"),
    ]
    r0, (_, endemic) = found(
        own({"S": 990, "I": 10, "R": 0}, {"β": 5e-4, "g": 0.1, "m": 0.01, "a": 0.02, "lambda": 10}, flows)
    )
    assert r0 == pytest.approx(5e-4 * 1000 / 0.11)
    assert endemic[1]["I"] == pytest.approx(0.01 * (r0 - 1) / (5e-4 + 0.02 * 0.01))


def test_several_endemic_equilibria_are_reported_as_a_numerical_search():
    scenario = sis("b * S * I * (1 + I / 100) / 1000", b=0.05)
    cases = np.sort(np.roots([1 / 100, 1 - 10, 1000]))  # (1000 − I)(1 + I/100) = 2000
    r0, (healthy, *endemic) = found(scenario)
    assert (r0, healthy[2]) == (pytest.approx(0.5), "stable")
    assert [(state["I"], verdict) for _, state, verdict in endemic] == [
        (pytest.approx(cases[0]), "unstable"),
        (pytest.approx(cases[1]), "stable"),
    ]
    assert "numerically" in analyze(scenario).notes[-1]
    fold = bifurcation(scenario, "b").points[0]
    assert (fold.kind, fold.value) == ("fold", pytest.approx(100 / (550 * 5.5), rel=1e-4))


def test_seasonal_forcing_runs_and_has_no_equilibrium_analysis():
    scenario = sis("b * (1 + 0.5 * cos(t)) * S * I / N", days=2)
    first = 10 + 0.45 * 9.9 - 1
    assert simulate(scenario).states[:, 1] == pytest.approx(
        [10, first, first * (0.9 + 0.3 * (1 + 0.5 * np.cos(1)) * (1 - first / 1000))]
    )
    assert analyze(scenario).equilibria == ()
    assert "does not apply" in analyze(scenario).notes[0]


def test_a_new_model_needs_no_compile_and_travels_in_its_link():
    simulate(preset("sird/fitted"))
    compiled = len(march_daily.signatures)
    assert simulate(from_token(to_token(sis("b * sqrt(S * S) * I / N")))).states == pytest.approx(
        simulate(sis()).states
    )
    assert len(march_daily.signatures) == compiled == 1


def test_fit_and_policy_follow(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    fitted = fit(sir(1e-4).replace(data={"values": (50 * simulate(sir(4e-4)).states[:, 1]).round().tolist()}))
    assert (fitted.rmse, fitted.r0.value) == (pytest.approx(0, abs=1), pytest.approx(3.64, abs=0.01))
    assert compare(with_measure(fitted.scenario, CONTACTS)).courses[1].differences["peak"].high < 0


@pytest.mark.parametrize("key", presets())
def test_a_catalogue_model_made_ones_own_gives_the_same_results(key):
    copy, note = with_model(preset(key), as_own_model(preset(key)))
    assert (copy.entry, note) == (None, "")
    assert np.array_equal(simulate(copy).states, simulate(preset(key)).states)
    assert [(e.state, e.verdict) for e in analyze(copy).equilibria] == [
        (pytest.approx(e.state), e.verdict) for e in analyze(preset(key)).equilibria
    ]


def test_measures_on_a_parameter_that_is_gone_are_removed_with_a_note():
    scenario, note = with_model(preset("sird/wave"), sis().model)
    assert (scenario.interventions, scenario.uncertainty.ranges) == ((), {})
    assert "'transmission'" in note


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"compartments": [{"name": f"C{k}"} for k in range(17)]}, "the limit is 16"),
        ({"flows": [{"from": "S", "to": "I", "rate": "b"}] * 61}, "the limit is 60"),
        ({"parameters": [{"name": "b", "default": 1, "range": [2, 1]}]}, "range of b is 2 to 1"),
        ({"flows": [{"from": "S", "to": "J", "rate": "b"}]}, "Flow 1 (S → J): Unknown compartment 'J'"),
        ({"flows": [{"from": "I", "to": "S", "rate": "b", "infection": True}]}, "marked as infected"),
        ({"flows": [{"rate": "b"}]}, "from one place to another"),
        ({"parameters": [{"name": "S", "default": 1}]}, "used twice"),
        ({"parameters": [{"name": "t", "default": 1}]}, "already has a meaning"),
        ({"parameters": [{"name": "<b>", "default": 1}]}, "not a usable name"),
    ],
)
def test_a_faulty_model_is_refused_at_the_fault(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Model.from_dict(sis().model.to_dict() | change)


def test_a_model_with_too_many_operations_is_refused():
    names = [f"C{k}" for k in range(16)]
    flows = [(names[k % 16], None, " * ".join(f"sin({name}+{k})" for name in names)) for k in range(60)]
    with pytest.raises(InputError, match="too large"):
        own(dict.fromkeys(names, 1), {}, flows)


def test_a_rate_too_wild_to_follow_stops_the_run_instead_of_hanging_it():
    trajectory = simulate(sis("b * S * (1 + sin(1e9 * t))", operator="caputo", days=3650))
    assert "cannot keep its error" in trajectory.notices[-1].text


def test_a_hospital_capacity_goes_with_the_last_hospital_compartment():
    beds = preset("seihr/endemic").replace(comparison={"capacity": 500, "capacity_of": "hospital"})
    scenario, note = with_model(beds, sis().model)
    assert scenario.comparison.capacity == 0
    assert "hospital capacity was removed" in note
