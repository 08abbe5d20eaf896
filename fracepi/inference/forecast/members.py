"""The small fitted models whose forecasts are averaged.

Each is an SIR model on the product's own kernel, with the reported level as its I. It is fitted to the
last two or three weeks, comparing like weekdays with like, and run on for four more.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray
from fracepi.inference.forecast.history import WEEK, History
from fracepi.scenario.scenario import Scenario
from fracepi.solver.runner import Runner

AHEAD = 31
"""Days that a member runs past the origin: four weeks, and the three days by which a weekly mean lags."""

_RECOVERY = 0.5
_RECENT_DAYS = 3
_LARGEST_GROWTH = 1.0  # in the logarithm, a week
_LARGEST_TURN = 0.3  # by which one week's growth is believed to differ from the next
_SMALL_COUNT = 1.0  # a day; it keeps ratios of tiny counts tame

_MODEL = {  # SIR, with transmission that drifts
    "compartments": [{"name": "S", "initial": 1}, {"name": "I", "initial": 1, "infected": True}],
    "parameters": [{"name": name, "default": 1} for name in ("transmission", "drift", "until", "pool")],
    "flows": [
        {"from": "S", "to": "I", "rate": "transmission * exp(drift * min(t, until)) * S * I / pool", "infection": True},
        {"from": "I", "rate": f"{_RECOVERY} * I"},
    ],
}


class Member(NamedTuple):
    window: str
    """"week": the last week against the one before. "recent": their last three days only.
    "turning": three weeks, with transmission drifting until the origin."""
    order: float
    pool: float
    """The effective population, as a multiple of the level at the origin."""


@lru_cache(maxsize=4)
def _runner(days: int) -> Runner:
    return Runner(Scenario.from_dict({"model": _MODEL, "operator": "caputo-delta", "days": days}))


@lru_cache(maxsize=20_000)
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


def _growth(history: History, end: int, span: int) -> float | None:
    """The logarithm of the ratio to the same days a week earlier. A pause or correction in reporting gives none."""
    now, before = history.rate(end, span), history.rate(end - WEEK, span)
    if now is None or before is None or (min(now, before) <= 0 and max(now, before) > 5) or now == before == 0:
        return None
    return math.log((max(now, 0) + _SMALL_COUNT) / (max(before, 0) + _SMALL_COUNT))


def growths(history: History, origin: int) -> dict[str, tuple[float, ...]]:
    """What each window's members are fitted to."""
    week = min(max(_growth(history, origin, WEEK) or 0.0, -_LARGEST_GROWTH), _LARGEST_GROWTH)

    def near_week(growth: float | None) -> float:
        return round(week if growth is None else min(max(growth, week - _LARGEST_TURN), week + _LARGEST_TURN), 3)

    recent = near_week(_growth(history, origin, _RECENT_DAYS) if history.daily else None)
    return {
        "week": (round(week, 3),),
        "recent": (recent,),
        "turning": (near_week(_growth(history, origin - WEEK, WEEK)), round(week, 3)),
    }


def path_of(member: Member, observed: dict[str, tuple[float, ...]]) -> FloatArray:
    """The logarithm of the member's level on each day from the origin, relative to the origin.

    A small population would run out even under a level series, so that part of the path is taken off.
    """
    seen = observed[member.window]
    return _fitted_path(member.order, member.pool, seen) - _fitted_path(member.order, member.pool, (0.0,) * len(seen))
