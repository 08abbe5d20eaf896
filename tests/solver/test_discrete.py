"""Each discrete solution, put back into its operator's definition."""

import numpy as np
import pytest
from scipy.special import binom, gamma, gammaln

from fracepi import Scenario, simulate
from tests.equations import MODELS, mixed_orders, slope

DAYS = 40


def caputo_difference(x, order):
    """The fractional sum of order 1 − α of the first differences; entry n belongs to the step into day n + 1."""
    k = np.arange(len(x) - 1)
    return np.convolve(np.diff(x), binom(k - order, k) if order < 1 else k == 0)[: len(k)]


def abc_difference(x, order):
    """B/(1−α) Σ ∇x(s) E_ᾱ(−α/(1−α), n − s + 1), with the nabla Mittag-Leffler series, which needs α < ½."""
    t, k = np.arange(1, len(x))[:, None], np.arange(400)
    terms = (-1.0) ** k * np.exp(
        k * np.log(order / (1 - order)) + gammaln(t + k * order) - gammaln(t) - gammaln(k * order + 1)
    )
    return (1 - order + order / gamma(order)) / (1 - order) * np.convolve(np.diff(x), terms.sum(axis=1))[: len(t)]


def solved(model, operator, order):
    scenario = Scenario.from_dict({"model": model, "operator": operator, "order": order, "days": DAYS})
    states = simulate(scenario).states
    assert len(states) == DAYS + 1
    return scenario.orders, states.T, np.array([slope(model, scenario.parameters, x) for x in states]).T


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("operator", "days"), [("caputo-delta", slice(0, -1)), ("caputo-nabla", slice(1, None))])
@pytest.mark.parametrize("order", [1.0, 0.55, "mixed"])
def test_the_caputo_difference_of_the_solution_is_the_right_hand_side(model, operator, days, order):
    order = mixed_orders(model, np.random.default_rng(1)) if order == "mixed" else order
    for alpha, x, f in zip(*solved(model, operator, order), strict=True):
        assert caputo_difference(x, alpha) == pytest.approx(f[days], abs=1e-11 * abs(x).max())


@pytest.mark.parametrize("model", MODELS)
def test_the_abc_difference_of_the_solution_is_the_right_hand_side(model):
    orders = {name: 0.1 + order / 4 for name, order in mixed_orders(model, np.random.default_rng(2)).items()}
    for alpha, x, f in zip(*solved(model, "abc-nabla", orders), strict=True):
        assert abc_difference(x, alpha) == pytest.approx(f[1:], abs=1e-10 * abs(x).max())


@pytest.mark.parametrize("order", [0.8, 1.0])
def test_above_one_half_the_abc_solution_satisfies_the_sum_form(order):
    k = np.arange(DAYS)
    for alpha, x, f in zip(*solved("seiarq", "abc-nabla", order), strict=True):
        summed = (1 - alpha) * f[1:] + alpha * np.convolve(f[1:], binom(k - 1 + alpha, k))[:DAYS]
        assert x[1:] == pytest.approx(x[0] + summed / (1 - alpha + alpha / gamma(alpha)), abs=1e-11 * abs(x).max())


@pytest.mark.parametrize("operator", ["caputo-nabla", "abc-nabla"])
def test_an_implicit_step_without_a_solution_gives_a_message_and_the_days_so_far(operator):
    # x = x_before + x²/100 has a real root only while x_before ≤ 25.
    model = {"compartments": [{"name": "X", "initial": 10}], "flows": [{"to": "X", "rate": "X * X / 100"}]}
    trajectory = simulate(Scenario.from_dict({"model": model, "operator": operator, "days": 50}))
    x = trajectory.to_frame()["X"].tolist()
    assert x[-2] <= 25 < x[-1]
    assert not trajectory.complete
    assert f"after day {len(x) - 1}: the implicit step to the next day did not converge" in trajectory.notices[0].text
