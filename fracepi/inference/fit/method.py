"""Fitting a scenario to its data."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part, silent
from fracepi.data.waves import has_several_waves
from fracepi.inference.ensemble import interval_around
from fracepi.inference.fit import doubts
from fracepi.inference.fit.bootstrap import refits
from fracepi.inference.fit.estimates import Estimate, estimates_of
from fracepi.inference.fit.plan import Plan, plan, with_sums
from fracepi.inference.fit.problem import Loss, Problem
from fracepi.inference.fit.rising import Growth, growth_rate, is_rising, latest_growth, with_assumed_stages
from fracepi.inference.fit.search import best_fit
from fracepi.inference.fit.unknowns import offered
from fracepi.scenario.scenario import Scenario
from fracepi.solver.simulate import simulate
from fracepi.text.language import ENGLISH, _, speaking, translated
from fracepi.text.wording import number

REFITS = 200


@dataclass(frozen=True)
class Fit:
    scenario: Scenario
    """With the fitted values, and the draws that describe their uncertainty."""
    rmse: float
    loss: Loss
    estimates: tuple[Estimate, ...]
    r0: Estimate
    growth: Growth | None
    """If the wave is still rising where the data end."""
    correlation: float
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    is_better_tracked: bool

    def table(self, digits: int = 3) -> list[tuple[str, str, str]]:
        """Each figure's title, value and interval, in words."""
        rows = [(estimate.title, *estimate.in_words(digits)) for estimate in (self.r0, *self.estimates)]
        if self.growth is None:
            return rows
        rate, low, high = (number(100 * math.expm1(rate), 2) for rate in self.growth)
        return [
            (_("Growth, % a day"), rate, _("{low} to {high}", low=low, high=high)),
            (_("Doubling time, days"), number(self.growth.doubling[0], 2), doubts.doubling_span(self.growth)),
            *rows,
        ]

    def to_dict(self) -> dict[str, Any]:
        return {
            "rmse": self.rmse,
            "loss": self.loss,
            "estimates": {e.name: {"value": e.value, "low": e.low, "high": e.high} for e in self.estimates},
            "r0": self.r0.value,
            "r0_interval": [self.r0.low, self.r0.high],
            "undetermined": [e.name for e in (self.r0, *self.estimates) if not e.is_fixed],
            "growth": self.growth and self.growth._asdict() | {"doubling_days": self.growth.doubling[0]},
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
    scenario, on_sums = with_sums(scenario)
    chosen = Plan(scenario, tuple(free)) if free else plan(scenario)
    problem = Problem(chosen, loss)
    logs = best_fit(problem, progress=part(progress, 0, 0.4))
    rival = with_assumed_stages(problem, logs, lambda _share, doing: progress(0.4, doing))
    if assumed := None if free else rival:  # what the user has freed stays free
        problem, logs = assumed.problem, assumed.logs
    rivals = [rival.logs, rival.path[0], rival.path[-1]] if rival and free else []
    fitted, rmse = problem.scenario_at(logs), rmse_of(problem, logs)
    if len(simulate(fitted).states) <= problem.days[-1]:
        raise InputError(
            _(
                "No values were found with which the model runs to the end of the data. "
                "Free other quantities, or use the automatic fit."
            )
        )
    starts = assumed.starts(REFITS) if assumed else np.tile(logs, (REFITS, 1))
    samples, correlation = refits(problem, logs, starts, part(progress, 0.45, 1))
    *estimates, r0 = estimates_of(problem, logs, samples, rmse, rivals)
    growth = _growth(problem, logs, samples) if is_rising(problem, logs) else None

    with speaking(ENGLISH):  # the scenario keeps these
        titles = offered(problem.scenario)
        titled = [estimate._replace(title=titles[estimate.name]) for estimate in estimates]
        first = [doubts.still_rising(growth, latest_growth(problem.series))] if growth else []
        first += [doubts.growth_alone(rival, r0, is_adopted=not free)] if rival and not r0.is_fixed else []
        population = doubts.about_the_population(estimates, problem.series.population, growth is not None)
        details = doubts.unfixed([r0, *titled], rival is not None) + doubts.tangled(titled, samples)
        caveats = [*first, *population, *doubts.poor_fit(problem.data, rmse, with_advice=False), *details]
    poor = doubts.poor_fit(problem.data, rmse)
    onward = [] if scenario.over_time else doubts.better_tracked(has_several_waves(problem.series), growth is not None)
    uncertainty = {
        "fitted": _as_factors(problem, logs, samples),
        "ranges": _untouched_ranges(scenario, fitted),
        "caveats": caveats,
    }
    return Fit(
        fitted.replace(uncertainty=uncertainty),
        rmse,
        loss,
        tuple(estimates),
        r0,
        growth,
        correlation,
        (*map(translated, first), *poor, *onward, *map(translated, details), *doubts.no_memory(estimates)),
        (*on_sums, *chosen.notes, *map(translated, population)),
        bool(onward),
    )


def _growth(problem: Problem, logs: FloatArray, samples: FloatArray) -> Growth:
    rate = growth_rate(problem, logs)
    return Growth(rate, *interval_around(rate, np.array([growth_rate(problem, row) for row in samples])))


def _numbers(scenario: Scenario) -> dict[str, object]:
    """By the paths that an uncertainty uses."""
    groups = {
        "parameters": scenario.parameters,
        "initial": scenario.initial,
        "order": dict(zip(scenario.initial, scenario.orders.tolist(), strict=True)),
    }
    return {f"{group}.{name}": value for group, values in groups.items() for name, value in values.items()}


def _untouched_ranges(given: Scenario, fitted: Scenario) -> dict[str, list[float]]:
    """The user's own ranges, for the values that the fit has left as they were."""
    before, after = (_numbers(scenario) | {"order": scenario.order} for scenario in (given, fitted))
    ranges = given.uncertainty.ranges if given.uncertainty else {}
    return {path: list(ends) for path, ends in ranges.items() if before[path] == after[path]}


def _as_factors(problem: Problem, logs: FloatArray, samples: FloatArray) -> dict[str, list[float]]:
    best, drawn = np.concatenate(problem.numbers_at(logs)), np.hstack(problem.numbers_at(samples))
    factors = {
        path: [float(f"{factor:.5g}") for factor in column / value]
        for path, value, column in zip(_numbers(problem.scenario), best, drawn.T, strict=True)
        if value and np.ptp(column) > 1e-9 * value
    }
    if "order" in problem.names:
        factors = {"order" if path.startswith("order.") else path: column for path, column in factors.items()}
    return factors
