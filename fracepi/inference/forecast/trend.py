"""Where the latest growth leads, by an average of small fitted models.

Each is an SIR model on the product's own kernel, with the reported level as its I. It is fitted to the
last two or three weeks, comparing like weekdays with like, and run on for four more.
"""

import math
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray
from fracepi.data.periods import WEEK
from fracepi.scenario.scenario import Scenario
from fracepi.solver.runner import Runner

AHEAD = 31
"""Days that a model runs past the origin: four weeks, and the three days by which a weekly mean lags."""

_RECOVERY = 0.5
_LARGEST_GROWTH = 1.0  # in the logarithm, a week
_LARGEST_TURN = 0.3  # by which one week's growth is believed to differ from the next
_DAMPING = 0.7
_GRID = 0.1  # of growths. The models are fitted on it, and read off in between.

_MODEL = {  # SIR, with transmission that drifts
    "compartments": [{"name": "S", "initial": 1}, {"name": "I", "initial": 1, "infected": True}],
    "parameters": [{"name": name, "default": 1} for name in ("transmission", "drift", "until", "pool")],
    "flows": [
        {"from": "S", "to": "I", "rate": "transmission * exp(drift * min(t, until)) * S * I / pool", "infection": True},
        {"from": "I", "rate": f"{_RECOVERY} * I"},
    ],
}


class Model(NamedTuple):
    window: str
    """"week": the last week against the one before. "recent": their last three days only.
    "turning": three weeks, with transmission drifting until the origin."""
    order: float
    pool: float
    """The effective population, as a multiple of the level at the origin."""


@lru_cache(maxsize=4)
def _runner(days: int) -> Runner:
    return Runner(Scenario.from_dict({"model": _MODEL, "operator": "caputo-delta", "days": days}))


@cache
def _fitted_path(order: float, pool: float, growths: tuple[float, ...]) -> FloatArray:
    origin, targets = WEEK * len(growths), np.cumsum(growths)
    people = pool * math.exp(targets[-1])
    state, orders = np.array([people, 1.0]), np.full(2, order)

    def log_cases(unknowns: FloatArray, days: int) -> FloatArray:
        values = np.array(
            [_RECOVERY * math.exp(min(unknowns[0], 2)), unknowns[-1] / WEEK if len(unknowns) > 1 else 0, origin, people]
        )
        cases = _runner(days).run(values, state, orders).states[:, 1]
        logs = np.full(days + 1, 50.0)
        logs[: len(cases)] = np.log(np.maximum(cases, 1e-9))
        return logs

    start = np.full(len(growths), 0.01)
    found = scipy.optimize.leastsq(
        lambda at: log_cases(at, origin)[WEEK::WEEK] - targets, start, ftol=1e-6, xtol=1e-5, factor=10, full_output=True
    )[0]
    logs = log_cases(found, origin + AHEAD)
    return np.asarray(np.clip(logs[origin:] - logs[origin], -5, 5))


class Growth(NamedTuple):
    """Logarithms of ratios to the week before; for longer periods, to the period before."""

    week: FloatArray
    recent: FloatArray
    """Of its last three days."""
    before: FloatArray
    """Of the week before it."""


@cache
def _on_grid(model: Model, week: int, turn: int) -> FloatArray:
    """A small population would run out even under a level series, so that part of the path is taken off."""
    seen = ((week + turn) * _GRID, week * _GRID) if model.window == "turning" else (week * _GRID,)
    return _fitted_path(model.order, model.pool, seen) - _fitted_path(model.order, model.pool, (0.0,) * len(seen))


def paths_of(model: Model, growth: Growth) -> FloatArray:
    """For each origin, the logarithm of the model's level on each day from it, relative to the origin."""
    week = np.clip(growth.week, -_LARGEST_GROWTH, _LARGEST_GROWTH)
    other = {"week": week, "recent": growth.recent, "turning": growth.before}[model.window]
    turn = np.clip(other - week, -_LARGEST_TURN, _LARGEST_TURN)
    at = np.column_stack([week, turn] if model.window == "turning" else [week + turn, 0 * turn]) / _GRID
    low, paths = np.floor(at), np.zeros((len(at), AHEAD + 1))
    for corner in ((0, 0), (0, 1), (1, 0), (1, 1)):
        shares = (1 - np.abs(at - low - corner)).prod(axis=1)
        for row in np.flatnonzero(shares > 1e-12):
            paths[row] += shares[row] * _on_grid(model, *(low[row] + corner).astype(int).tolist())
    return paths


Weights = Mapping[Model, tuple[float, float]]
"""For a model that rises, and for one that falls. What is left of 1 goes to no change."""


def averaged(weights: Weights, growth: Growth) -> FloatArray:
    paths = {model: paths_of(model, growth) for model in weights}
    return np.asarray(sum(np.where(path > 0, *weights[model]) * path for model, path in paths.items()))


def at_order_one(weights: Weights) -> Weights:
    merged: dict[Model, tuple[float, float]] = {}
    for model, (rising, falling) in weights.items():
        before = merged.get(plain := model._replace(order=1.0), (0.0, 0.0))
        merged[plain] = before[0] + rising, before[1] + falling
    return merged


def damped(growth: Growth) -> FloatArray:
    """Last week's growth, shrinking by 30 % each week."""
    weeks, week = np.arange(AHEAD + 1) / WEEK, np.clip(growth.week, -_LARGEST_GROWTH, _LARGEST_GROWTH)
    return np.outer(week, _DAMPING * (1 - _DAMPING**weeks) / (1 - _DAMPING))
