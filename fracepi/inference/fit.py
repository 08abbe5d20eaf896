"""Fitting a scenario to its data."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fracepi.analysis.equilibria import basic_reproduction
from fracepi.arrays import FloatArray
from fracepi.errors import InputError
from fracepi.inference.bootstrap import refits, sensitivities
from fracepi.inference.ensemble import interval
from fracepi.inference.plan import Plan, plan
from fracepi.inference.problem import Loss, Problem
from fracepi.inference.search import best_fit
from fracepi.inference.unknowns import POOL
from fracepi.progress import Progress, part, silent
from fracepi.scenario.scenario import Scenario
from fracepi.solver.simulate import simulate
from fracepi.wording import listing, number

REFITS = 200
_TANGLED = 0.97
_NO_MEMORY = "the data ask for no memory"
_POOR = 0.4  # the error, as a share of the data's own spread


class Estimate(NamedTuple):
    name: str
    title: str
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Fit:
    scenario: Scenario
    """With the fitted values, and the draws that describe their uncertainty."""
    rmse: float
    loss: Loss
    estimates: tuple[Estimate, ...]
    r0: Estimate
    correlation: float
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            "rmse": self.rmse,
            "loss": self.loss,
            "estimates": {e.name: {"value": e.value, "low": e.low, "high": e.high} for e in self.estimates},
            "r0": self.r0.value,
            "r0_interval": [self.r0.low, self.r0.high],
            "residual_correlation": self.correlation,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "scenario": self.scenario.to_dict(),
        }


def rmse_of(problem: Problem, logs: FloatArray) -> float:
    return float(np.sqrt(np.mean((problem.predict(logs)[0] - problem.data) ** 2)))


def fit(
    scenario: Scenario, free: Sequence[str] | None = None, loss: Loss = "squares", progress: Progress = silent
) -> Fit:
    """With no `free`, the model is first scaled to the data and the unknowns are chosen."""
    chosen = Plan(scenario, tuple(free)) if free else plan(scenario)
    problem = Problem(chosen, loss)
    logs = best_fit(problem, progress=part(progress, 0, 0.45))
    fitted, rmse = problem.scenario_at(logs), rmse_of(problem, logs)
    if len(simulate(fitted).states) <= problem.days[-1]:
        raise InputError(
            "No values were found with which the model runs to the end of the data. "
            "Free other quantities, or use the automatic fit."
        )
    samples, correlation = refits(problem, logs, REFITS, part(progress, 0.45, 1))

    values, states, _ = problem.numbers_at(samples)
    r0s = np.array(
        [
            basic_reproduction(fitted, row[None], state)[0]
            for row, state in zip([fitted.values, *values], [fitted.state, *states], strict=True)
        ]
    )
    # Where an unknown is on a bound or its draws are skewed, the interval is widened to hold the estimate.
    lows, highs = np.minimum(interval(samples)[0], logs), np.maximum(interval(samples)[1], logs)
    shown = _parameter_estimates(problem, logs, samples)
    estimates = tuple(
        Estimate(u.name, u.title, *np.exp([at, low, high]).tolist())
        for u, at, low, high in zip(problem.unknowns, logs, lows, highs, strict=True)
    )
    pool_notes = (_POOL_NOTE,) * any(unknown.name == POOL for unknown in problem.unknowns)
    warnings = tuple(_warnings(problem, logs, samples, rmse))
    caveats = [*pool_notes, *(warning for warning in reversed(warnings) if _NO_MEMORY not in warning)]
    return Fit(
        fitted.replace(uncertainty={"fitted": _as_factors(problem, logs, samples), "caveats": caveats}),
        rmse,
        loss,
        tuple(shown.get(estimate.name, estimate) for estimate in estimates),
        Estimate("r0", "R₀", float(r0s[0]), *np.quantile(r0s[1:], (0.025, 0.975), method="nearest").tolist()),
        correlation,
        warnings,
        chosen.notes + pool_notes,
    )


_POOL_NOTE = (
    "The fitted population is not the real one: it stands in for distancing, testing and all else that ended "
    "the wave. "
    "Do not use it to judge what would have happened without those."
)


def _parameter_estimates(problem: Problem, logs: FloatArray, samples: FloatArray) -> dict[str, Estimate]:
    """Parameters as the scenario holds them: the effective population rescales some after they are fitted."""
    best, values = problem.numbers_at(logs)[0], problem.numbers_at(samples)[0]
    return {
        p.name: Estimate(p.name, p.title, float(value), float(min(low, value)), float(max(high, value)))
        for p, value, low, high in zip(problem.scenario.system.model.parameters, best, *interval(values), strict=True)
    }


def _as_factors(problem: Problem, logs: FloatArray, samples: FloatArray) -> dict[str, list[float]]:
    scenario = problem.scenario
    paths = [
        f"{group}.{name}"
        for group, names in (
            ("parameters", scenario.parameters),
            ("initial", scenario.initial),
            ("order", scenario.initial),
        )
        for name in names
    ]
    best, drawn = np.concatenate(problem.numbers_at(logs)), np.hstack(problem.numbers_at(samples))
    factors = {
        path: [float(f"{factor:.5g}") for factor in column / value]
        for path, value, column in zip(paths, best, drawn.T, strict=True)
        if value and np.ptp(column) > 1e-9 * value
    }
    if any(unknown.name == "order" for unknown in problem.unknowns):
        factors = {"order" if path.startswith("order.") else path: column for path, column in factors.items()}
    return factors


def _warnings(problem: Problem, logs: FloatArray, samples: FloatArray, rmse: float) -> list[str]:
    found, informed = [], []
    influence = np.sqrt(np.mean(sensitivities(problem, logs) ** 2, axis=0))
    for column, (unknown, value) in enumerate(zip(problem.unknowns, np.exp(logs), strict=True)):
        if unknown.is_order and value > 0.9995:
            found.append(f"{unknown.title} sits on its bound of 1: {_NO_MEMORY}{' there' * (unknown.name != 'order')}.")
        elif value < unknown.low * 1.02 or (not unknown.is_order and value > unknown.high / 1.02):
            found.append(
                f"{unknown.title} sits on its {'lower' if value < unknown.low * 1.02 else 'upper'} bound, so it "
                "is a limit, not an estimate."
            )
        elif influence[column] < 1e-3 * rmse or not np.ptp(samples[:, column]):
            found.append(f"{unknown.title} barely affects the curve, so the data say nothing about it.")
        else:
            informed.append(column)
    ranks = samples.argsort(axis=0).argsort(axis=0)
    tangled = [
        f"{problem.unknowns[a].title} from {problem.unknowns[b].title}"
        for a, b in itertools.combinations(informed, 2)
        if abs(np.corrcoef(ranks[:, a], ranks[:, b])[0, 1]) > _TANGLED
    ]
    if tangled:
        found.append(
            f"The data can hardly tell {listing(tangled[:3], 'or')}: a change in one is made up for by the other."
        )
    return found + poor_fit(problem.data, rmse)


def poor_fit(data: FloatArray, rmse: float) -> list[str]:
    """A warning, or none."""
    warning = (
        f"The fit is poor: it typically misses by {number(rmse)}, where the data vary by {number(data.std())}. "
        "One model with fixed rates describes one wave: under Bring data, choose one wave's period, or a 7-day mean."
    )
    return [warning] if rmse > _POOR * data.std() else []
