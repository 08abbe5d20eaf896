"""The inverse questions: how strong, and how soon, must a measure be to keep the peak under capacity?

Neither answer can be bisected for: a stronger or earlier measure that ends can leave a larger second
wave. So the candidates are tried in turn, and what is reported is a candidate that was run.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fracepi.arrays import FloatArray, IntArray
from fracepi.jit import in_parallel
from fracepi.policy.compare import beyond_horizon
from fracepi.policy.measures import postponed
from fracepi.policy.outcomes import Gauge
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.solver.runner import Runner

_LOWERING = np.arange(99, -1, -1) / 100
_RAISING = np.concatenate([np.arange(101, 200) / 100, np.arange(20, 101) / 10])
_MOST_STARTS = 200


class Answer(NamedTuple):
    value: float
    """A factor, or a start day."""
    plan: Scenario
    over_later: int | None
    """The day after the horizon on which capacity is exceeded after all."""
    also_beyond: bool
    """Whether the strongest, or the earliest, candidate works too."""


@dataclass(frozen=True)
class Needs:
    plan: Scenario
    gauge: Gauge
    measure: Intervention
    first_over: int | None
    """The day on which capacity is first exceeded without the measure."""
    weakest: Answer | None
    latest: Answer | None
    starts: IntArray
    by_start: dict[str, FloatArray]
    """Each outcome for each of `starts`; NaN where the run breaks down."""

    def cost_per_day(self, key: str) -> float:
        """The mean cost of a day's delay over the week after the planned start."""
        start, end = self.measure.start_day, min(self.measure.start_day + 7, int(self.starts[-1]))
        before, after = np.interp([start, end], self.starts, self.by_start[key])
        return float(after - before) / (end - start) if end > start else math.nan


class _Trial:
    """Varies a plan's first measure, together with any of the same name and strength, and keeps the rest."""

    def __init__(self, plan: Scenario) -> None:
        self.plan, self.gauge, self.measure = plan, Gauge(plan), plan.interventions[0]
        self.varied = tuple(
            i
            for i in plan.interventions
            if i is self.measure or (i.name and (i.name, i.factor) == (self.measure.name, self.measure.factor))
        )
        self.fixed = tuple(i for i in plan.interventions if not any(i is varied for varied in self.varied))

    def with_these(self, measures: Iterable[Intervention]) -> Scenario:
        return self.plan.model_copy(update={"interventions": (*measures, *self.fixed)})

    def at_strength(self, factor: float) -> Scenario:
        return self.with_these(item.model_copy(update={"factor": factor}) for item in self.varied)

    def from_day(self, day: int) -> Scenario:
        return self.with_these(postponed(self.varied, day - min(item.start_day for item in self.varied)))

    def run(self, scenario: Scenario, days: int | None = None) -> FloatArray | None:
        states = Runner(scenario, self.gauge.tallies, days).run().states
        return states if self.gauge.is_sound(states, scenario.days) else None

    def works(self, scenario: Scenario) -> bool:
        return (states := self.run(scenario)) is not None and self.gauge.watched(states).max() <= self.gauge.capacity

    def answer(self, value: float, scenario: Scenario, extreme: Scenario) -> Answer:
        states = self.run(scenario, beyond_horizon(scenario))
        over = np.flatnonzero(states is not None and self.gauge.watched(states) > self.gauge.capacity)
        return Answer(value, scenario, int(over[0]) if len(over) else None, self.works(extreme))


def _weakest(trial: _Trial) -> Answer | None:
    factors = _RAISING if trial.measure.factor > 1 else _LOWERING
    for item in trial.varied:
        if trial.plan.system.model.parameter(item.parameter).share:
            factors = factors[factors * trial.plan.parameters[item.parameter] <= 1]
    factor = next((factor for factor in factors.tolist() if trial.works(trial.at_strength(factor))), None)
    return (
        None
        if factor is None
        else trial.answer(factor, trial.at_strength(factor), trial.at_strength(float(factors[-1])))
    )


def _latest(trial: _Trial, first_over: int) -> Answer | None:
    stride = first_over // _MOST_STARTS + 1
    day = next((day for day in (*range(first_over, 0, -stride), 0) if trial.works(trial.from_day(day))), None)
    if day is None:
        return None
    day = next((later for later in range(day + stride - 1, day, -1) if trial.works(trial.from_day(later))), day)
    return trial.answer(day, trial.from_day(day), trial.from_day(0))


def needs(plan: Scenario, points: int = 60) -> Needs:
    """For the plan's central values. Factors are tried in steps of 1 %, and starts day by day."""
    trial = _Trial(plan)
    gauge = trial.gauge
    without = gauge.watched(Runner(trial.with_these(())).run().states)
    over = np.flatnonzero(without > (gauge.capacity or math.inf))
    last = min(max(int(without.argmax()), trial.measure.start_day) + 14, plan.days)
    starts = np.unique(np.linspace(0, last, points).round().astype(int))
    runs = in_parallel(lambda day: trial.run(trial.from_day(day)), starts.tolist())
    broken = np.full((plan.days + 1, len(plan.initial) + len(gauge.tallies)), np.nan)
    return Needs(
        plan,
        gauge,
        trial.measure,
        int(over[0]) if len(over) else None,
        _weakest(trial) if len(over) else None,
        _latest(trial, int(over[0])) if len(over) else None,
        starts,
        gauge.outcomes(np.array([broken if states is None else states for states in runs])),
    )
