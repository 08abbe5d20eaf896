import numpy as np
import pytest

from fracepi import InputError, Scenario, analyze, simulate
from fracepi.analysis.bifurcation import PointKind, bifurcation, long_run_orbits
from fracepi.analysis.outcome_map import outcome_map
from fracepi.analysis.sensitivity import elasticities
from fracepi.scenario.presets import preset
from tests.reference import CASES

FAST = Scenario.from_dict(CASES["fast epidemic, stable at order 1"]["scenario"])


def own(compartments, parameters, flows, **scenario):
    model = {
        "compartments": [
            {"name": name, "initial": value, "infected": name.startswith("I")} for name, value in compartments.items()
        ],
        "parameters": [{"name": name, "default": value} for name, value in parameters.items()],
        "flows": [{"from": a, "to": b, "rate": rate, "infection": a == "S" and b is not None} for a, b, rate in flows],
    }
    return Scenario.from_dict({"model": model, **scenario})


@pytest.mark.parametrize("axes", [("transmission", "order"), ("recovery", "transmission")])
def test_each_cell_of_the_map_is_that_scenarios_verdict(axes):
    found = outcome_map(FAST.replace(order=0.5, parameters=FAST.parameters | {"transmission": 4e-6}), *axes, size=20)
    for (row, column), outcome in np.ndenumerate(found.outcomes):
        at = dict(zip(axes, (found.x[column], found.y[row]), strict=True))
        analysis = analyze(FAST.replace(order=at.pop("order", 0.5), parameters=FAST.parameters | at))
        assert outcome == sum(bit for bit, e in zip((1, 2), analysis.equilibria, strict=False) if e.verdict == "stable")
    assert set(found.outcomes.flat) == {0, 1, 2}


def test_an_oversize_map_is_refused():
    with pytest.raises(InputError, match="from 2 to 200"):
        outcome_map(FAST, "recovery", "order", size=201)


def test_the_transcritical_point_is_where_r0_is_one():
    (point,) = bifurcation(preset("sird/printed"), "transmission").points
    assert (point.kind, point.value) == ("transcritical", pytest.approx(5.116e-7 / 2.3899963278, rel=1e-6))


def test_the_flip_in_the_order_is_where_two_to_the_order_meets_the_waning_rate():
    scenario = Scenario.from_dict({"model": "sird", "parameters": {"transmission": 1e-7, "waning": 1.3}})
    (point,) = bifurcation(scenario, "order").points
    assert (point.kind, point.value) == ("flip", pytest.approx(np.log2(1.3 + 3.15e-5), rel=1e-6))


def test_sis_flips_supercritically_as_the_logistic_map_does():
    scenario = own({"S": 990, "I": 10}, {"b": 0.3, "g": 0.5}, [("S", "I", "b * S * I / 1000"), ("I", "S", "g * I")])
    diagram = bifurcation(scenario, "b")
    flip = next(point for point in diagram.points if point.kind == "flip")
    # I ↦ I (1 + b − g − b I / 1000) has c = (b / 1000)² in I, and the unit eigenvector moves I by 1/√2.
    assert flip.value == pytest.approx(2.5, rel=1e-6)
    assert flip.coefficient == pytest.approx(0.0025**2 / 2, rel=1e-4)
    values, cases = long_run_orbits(scenario, diagram, 200)
    past = values[values > 2.55].min()
    r = 1 + past - 0.5
    cycle = (r + 1 + np.array([-1, 1]) * np.sqrt((r + 1) * (r - 3))) / 2 * 1000 / past
    assert np.unique(cases[values == past].round(3)) == pytest.approx(cycle, abs=1e-2)


@pytest.mark.parametrize(("operator", "kind"), [("caputo", PointKind.HOPF), ("caputo-delta", PointKind.NEIMARK_SACKER)])
def test_waves_begin_to_grow_at_the_named_point(operator, kind):
    stages = [f"R{k}" for k in range(8)]  # immunity of nearly fixed length brings waves
    chain = [(a, b, f"w * {a}") for a, b in zip(stages, [*stages[1:], "S"], strict=True)]
    flows = [("S", "I", "b * S * I / N"), ("I", "R0", "I"), *chain]
    scenario = own(
        {"S": 990, "I": 10} | dict.fromkeys(stages, 0), {"b": 2.0, "w": 0.1}, flows, operator=operator, days=3650
    )
    points = bifurcation(scenario, "w").points
    point = points[0] if operator == "caputo" else points[1]
    assert point.kind == kind
    assert operator == "caputo" or (points[-1].kind, points[-1].value) == ("flip", pytest.approx(2))
    swings = []
    for factor in (0.9, 1.1):
        near = scenario.replace(parameters={"w": point.value * factor})
        rest = analyze(near).first("endemic").state
        ill = simulate(near.replace(initial=rest | {"I": rest["I"] + 0.01, "S": rest["S"] - 0.01})).states[:, 1]
        swings.append(np.ptp(ill[-300:]) > np.ptp(ill[300:600]))
    assert swings == [False, True]


def test_elasticities_follow_the_closed_form_of_r0():
    slopes = elasticities(preset("sird/printed"))
    assert (slopes["transmission"], slopes["births"], slopes["waning"]) == (1, 1, 0)
    assert slopes["recovery"] == pytest.approx(-0.0789 / 0.1789315, abs=1e-6)
