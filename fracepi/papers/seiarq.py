"""Theorems of Khan et al. (2021)."""

import math

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray
from fracepi.papers.checks import Check, Side, Subject
from fracepi.solver.runner import Runner
from fracepi.text.language import _


def omega_one(subject: Subject) -> float:
    """The magnitude of Ω₁, which the paper prints with a minus sign."""
    p, x = subject.rates, subject.path
    ill, silent, virus = (np.abs(values).max() for values in (x.I, x.A, x.Q))
    direct = p.transmission * (ill + p.asymptomatic_infectivity * silent) / np.abs(x.N).min()
    return float(p.natural_death + direct + p.reservoir_transmission * virus)


def _hyers_ulam(subject: Subject) -> Check:
    # A constant error in an equation of the sum form (Definition 0.7) shifts that equation's x₀.
    runner, exact = Runner(subject.scenario), subject.trajectory.states

    def deviations(errors: FloatArray) -> FloatArray:
        states = runner.run(state=runner.state + errors).states
        return np.abs(states - exact)[1:] if len(states) == len(exact) > 1 else np.full((1, len(errors)), math.nan)

    count, size = len(runner.state), 1e-7 * (runner.state.sum() or 1.0)
    constant = float(sum(deviations(size * unit) for unit in np.eye(count)).max()) / size  # type: ignore[union-attr]
    larger = 100 * size
    return Check(
        _("Theorem 0.8: Hyers–Ulam stability"),
        Side(
            _("deviation when every equation errs by ±ε = {error:.3g}", error=larger),
            float(deviations(larger * (-1.0) ** np.arange(count)).max()),
        ),
        Side("Δ ε", constant * larger),
        _(
            "The paper gives no constant. Δ = {constant:.4g} is measured over this horizon, by putting a constant "
            "error a hundred times smaller into each equation in turn and adding up the effects.",
            constant=constant,
        ),
        subject.foreign,
        strict=False,
        slack=1e-3 * constant * larger,
    )


def theorems(subject: Subject) -> list[Check]:
    p, order = subject.rates, subject.order
    share = p.asymptomatic_share
    contraction = subject.contraction(
        _("Theorem 0.4: each equation is a contraction"),
        _("largest Ω"),
        {
            "S": omega_one(subject),
            "E": (1 - share) * p.onset + share * p.asymptomatic_onset + p.natural_death,
            "I": p.recovery + p.natural_death,
            "A": p.asymptomatic_recovery + p.natural_death,
            "R": p.natural_death,
            "Q": p.reservoir_decay,
        },
    )
    omega, normaliser = contraction.left.value, 1 - order + order / scipy.special.gamma(order)
    return [
        contraction,
        *(
            Check(
                title,
                Side(label, (1 - order + top / scipy.special.gamma(order)) / normaliser * omega),
                Side("", 1),
                obstacle=subject.foreign,
            )
            for title, label, top in (
                (_("Theorem 0.5: a solution exists"), "Ω (1 − α + α/Γ(α)) / B", order),
                (_("Theorem 0.6: the solution is unique"), "Ω (1 − α + 1/Γ(α)) / B", 1),
            )
        ),
        _hyers_ulam(subject),
    ]
