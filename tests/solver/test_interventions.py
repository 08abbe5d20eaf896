import numpy as np
import pytest
from pymittagleffler import mittag_leffler
from scipy.integrate import solve_ivp
from scipy.special import gamma

from fracepi import Scenario, analyze, simulate
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.scenario.presets import preset
from tests.equations import slope

DECAY = {
    "compartments": [{"name": "X", "initial": 100}],
    "parameters": [{"name": "k", "default": 0.2}],
    "flows": [{"from": "X", "rate": "k * X"}],
}
DOUBLED = [{"parameter": "k", "factor": 2, "start_day": 1, "end_day": 2}]


def decay(operator, order=0.5, days=3, interventions=DOUBLED):
    return simulate(
        Scenario.from_dict(
            {"model": DECAY, "operator": operator, "order": order, "days": days, "interventions": interventions}
        )
    ).states[:, 0]


def test_the_delta_operator_by_hand():
    # The weights are 1, 1/2, 3/8. Only f₁ is doubled, and it is still remembered on day 3.
    f0, f1 = -20, -0.4 * 80
    x2 = 100 + f0 / 2 + f1
    assert decay("caputo-delta") == pytest.approx([100, 80, x2, 100 + 3 / 8 * f0 + f1 / 2 - 0.2 * x2])


def test_the_nabla_operator_by_hand():
    x1 = 100 / 1.4
    x2 = (100 - 0.4 * x1 / 2) / 1.2
    assert decay("caputo-nabla") == pytest.approx([100, x1, x2, (100 - 3 / 8 * 0.4 * x1 - 0.2 * x2 / 2) / 1.2])


def test_the_abc_operator_by_hand():
    b = 0.5 + 0.5 / np.sqrt(np.pi)
    x1 = 100 / (1 + 0.4 / b)
    assert decay("abc-nabla", days=2) == pytest.approx([100, x1, (100 - 0.25 * 0.4 * x1 / b) / (1 + 0.2 / b)])


@pytest.mark.parametrize("order", [0.1, 0.5, 0.9])
def test_a_decay_that_is_switched_on_later_is_the_shifted_mittag_leffler_function(order):
    off = [{"parameter": "k", "factor": 0, "end_day": 5}]
    truth = 100 * mittag_leffler(-0.2 * np.maximum(np.arange(41.0) - 5, 0) ** order, order, 1.0).real
    assert decay("caputo", order, 40, off) == pytest.approx(truth, abs=1e-2)


def test_continuous_memory_carries_across_the_end_of_a_measure():
    model = DECAY | {"flows": [{"to": "X", "rate": "k"}]}
    scenario = Scenario.from_dict(
        {"model": model, "operator": "caputo", "order": 0.4, "days": 20, "interventions": DOUBLED}
    )
    t = np.arange(21.0)
    added = 0.2 * (t**0.4 + np.maximum(t - 1, 0) ** 0.4 - np.maximum(t - 2, 0) ** 0.4) / gamma(1.4)
    assert simulate(scenario).states[:, 0] - 100 == pytest.approx(added, abs=1e-5)


def test_overlapping_factors_multiply_as_scipy_finds_at_order_one():
    measures = [
        {"parameter": "transmission", "factor": 0.6, "start_day": 20, "end_day": 70},
        {"parameter": "transmission", "factor": 0.5, "start_day": 50, "end_day": 90},
    ]
    scenario = preset("sird/wave").replace(operator="caputo", order=1, interventions=measures)
    truth = [scenario.state]
    for start, end, factor in ((0, 20, 1), (20, 50, 0.6), (50, 70, 0.3), (70, 90, 0.5), (90, 240, 1)):
        rates = scenario.parameters | {"transmission": factor * scenario.parameters["transmission"]}
        truth += list(
            solve_ivp(
                lambda _, x, p=rates: slope("sird", p, x),
                (start, end),
                truth[-1],
                "DOP853",
                range(start + 1, end + 1),
                rtol=1e-11,
                atol=1e-9,
            ).y.T
        )
    assert (np.abs(simulate(scenario).states - truth) <= 1e-4 * np.max(truth, axis=0)).all()


def test_rt_follows_the_measures_and_r0_says_that_it_does_not():
    scenario = preset("sird/wave")
    rt, analysis = effective_reproduction(simulate(scenario)), analyze(scenario)
    assert rt[20] / rt[19] == pytest.approx(0.6, abs=0.01)
    assert analysis.headline.startswith("With the measures")
    assert analysis.long_run.startswith("Without the measures")
    assert "before day 20" in analysis.notes[-1]
