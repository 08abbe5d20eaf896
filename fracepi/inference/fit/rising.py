"""A wave that is still rising shows how fast it grows, but not how long the illness lasts nor where it will end.

Many pairs of transmission and recovery then fit alike, and a free fit drifts to a bound. So the length of the illness
is assumed, and the draws spread it over a plausible range.
"""

import math
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.progress import Progress
from fracepi.data.series import Series
from fracepi.inference.fit.plan import stage_rates
from fracepi.inference.fit.problem import Problem
from fracepi.inference.fit.search import best_fit, profile
from fracepi.inference.fit.unknowns import POOL

_ILLNESS_DAYS = 8
_SPREAD = 2.5  # the draws' stages are up to this many times as long, or as short
_AS_GOOD = 1.1**2  # an error a tenth larger
_SLOWEST = 0.002  # per day
_ROOM = 50  # times the first guess, where the real population is unknown


class Growth(NamedTuple):
    """Per day, over the fitted curve's last week."""

    rate: float
    low: float
    high: float

    @property
    def doubling(self) -> tuple[float, float, float]:
        """In days: the estimate, the shortest and the longest, which is infinite if there may be no growth."""
        days, longest, shortest = (math.log(2) / rate if rate > 0 else math.inf for rate in self)
        return days, shortest, longest


class Assumed(NamedTuple):
    problem: Problem
    logs: FloatArray
    stage_days: float
    path: FloatArray
    """The best fits as the stages go from their longest to their shortest."""

    @property
    def stage_range(self) -> tuple[float, float]:
        return self.stage_days / _SPREAD, self.stage_days * _SPREAD

    def starts(self, count: int) -> FloatArray:
        places = (np.random.default_rng(2).permutation(count) + 0.5) / count * (len(self.path) - 1)
        return np.column_stack([np.interp(places, np.arange(len(self.path)), column) for column in self.path.T])


def _pace(problem: Problem, logs: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The days and the fitted curve, as a rate a day if it counts events or is a running total."""
    days, curve = problem.days.astype(float), problem.predict(logs)[0]
    if problem.series.counts_events:
        covers = problem.series.reported_covers[: len(days)]
        return days - covers / 2, curve / covers
    return (days[1:], np.diff(curve) / np.diff(days)) if problem.series.is_running_total else (days, curve)


def growth_rate(problem: Problem, logs: FloatArray) -> float:
    days, curve = _pace(problem, logs)
    first = max(int(np.searchsorted(days, days[-1] - 7, side="right")) - 1, 0)
    if min(curve[first], curve[-1]) <= 0:
        return 0.0
    return float(math.log(curve[-1] / curve[first]) / (days[-1] - days[first]))


def latest_growth(series: Series) -> float | None:
    """The data's own rate, from their last two weeks. None if those have a gap, or nothing to compare."""
    values, week = np.array(series.values, dtype=float), 7 // series.step
    values = np.diff(values) if series.is_running_total else values
    if series.spans or week * series.step != 7 or len(values) < 2 * week:
        return None
    before, after = values[-2 * week :].reshape(2, week).sum(axis=1).tolist()
    return math.log(after / before) / 7 if before > 0 and after > 0 else None


def is_rising(problem: Problem, logs: FloatArray) -> bool:
    curve = _pace(problem, logs)[1]
    return bool(curve.argmax() == len(curve) - 1 and growth_rate(problem, logs) > _SLOWEST)


def with_assumed_stages(problem: Problem, logs: FloatArray, progress: Progress) -> Assumed | None:
    """A rising fit with the free stages of the illness held, if it is about as close as the free one at `logs`.

    A free effective population is held too, at everyone, unless the data already bend.
    """
    curve, stages = _pace(problem, logs)[1], stage_rates(problem.scenario)
    columns = [column for column, name in enumerate(problem.names) if name in stages]
    if not columns or 3 * curve.argmax() < 2 * len(curve):
        return None
    stage_days = _ILLNESS_DAYS / min(len(stages), 2)
    bending = problem.holding(dict.fromkeys(columns, -math.log(stage_days)))
    unchecked = [
        bending.holding({column: math.log(pool.high if problem.series.population else _ROOM * pool.start)})
        for column, pool in enumerate(problem.unknowns)
        if pool.name == POOL
    ]
    for held in (*unchecked, bending):
        if not held.free:
            continue
        found = best_fit(held, [logs], progress)
        if held.cost(found) <= _AS_GOOD * problem.cost(logs) and is_rising(held, found):
            longer, shorter = (profile(held, found, columns, sign * math.log(_SPREAD)) for sign in (-1, 1))
            return Assumed(held, found, stage_days, np.array([*reversed(longer), found, *shorter]))
    return None
