"""The forecasts that are averaged, and their weights by their own record."""

from collections.abc import Callable
from enum import IntEnum

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.periods import WEEK
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.settings import Settings
from fracepi.inference.forecast.signs import BACK, Signs
from fracepi.inference.forecast.trend import Growth

Trend = Callable[[Growth], FloatArray]
"""For each origin, the logarithm of the level on each day from it, relative to the origin."""


class Member(IntEnum):
    NO_CHANGE = 0
    TREND = 1
    LATELY = 2
    """From the mean of the last three periods, on as in earlier years."""
    SEASON = 3
    SEASON_AND_TREND = 4
    """With the growth that the season does not explain."""
    USUAL_LEVEL = 5


_SEASONAL = np.array([member >= Member.SEASON for member in Member])
_FIRST_WEIGHTS = {  # by Member
    "daily": np.array([0, 1, 0, 0, 0, 0]),
    "weekly": np.array([0, 0.8, 0.2, 0, 0, 0]),
    "seasonal": np.array([0, 0.2, 0.15, 0, 0.3, 0.35]),
}
_NO_SEASON, _CLEAR_SEASON = 0.1, 0.4  # correlations between a change and that of earlier years
_LEAST_TRUST = 0.02
_EXACTLY = 1e3


def on_horizons(history: History, paths: FloatArray) -> FloatArray:
    """A period longer than a week counts as one. The level of daily counts is a mean over the week before."""
    lag = 3 if history.in_days and history.counts_events else 0
    return paths[:, history.horizons * min(history.step, WEEK) + lag]


def changes_of(history: History, signs: Signs, trend: Trend, settings: Settings) -> FloatArray:
    """The change in the logarithm, by origin, member and horizon."""
    growth, ahead, quarters = signs.growth, signs.season[:, BACK + 1 :], history.horizons / 4
    was, is_now = np.diff(signs.season[:, : BACK + 1]).T
    unexplained = Growth(growth.week - is_now, growth.recent - is_now, growth.before - was)
    members = {
        Member.NO_CHANGE: 0 * ahead,
        Member.TREND: on_horizons(history, trend(growth)) - settings.pull * np.outer(signs.excess, quarters**2),
        Member.LATELY: ahead + (signs.lately - signs.season[:, : BACK + 1].mean(axis=1))[:, None],
        Member.SEASON: ahead,
        Member.SEASON_AND_TREND: ahead + on_horizons(history, trend(unexplained)),
        Member.USUAL_LEVEL: ahead + np.outer(signs.usual, 1 - (1 - settings.to_usual) ** quarters),
    }
    return np.asarray(np.stack([members[member] for member in Member], axis=1) + signs.calendar[:, None, BACK + 1 :])


def _so_far(rows: FloatArray, places: IntArray, forgetting: float) -> FloatArray:
    """For each origin, the fading sum of `rows` (by origin and horizon), each from the period in which it is known."""
    known = np.zeros((places[-1] + rows.shape[1] + 1, *rows.shape[2:]))
    for column in range(rows.shape[1]):
        known[places + column + 1] += rows[:, column] / rows.shape[1]
    return np.asarray(scipy.signal.lfilter([1], [1, -forgetting], known, axis=0)[places])


def _trust_in_season(
    history: History, signs: Signs, seen: FloatArray, places: IntArray, forgetting: float
) -> FloatArray:
    """From 0 to 1, by how changes have gone with those of earlier years. It starts from none."""
    counts = ~np.isnan(seen) & (signs.has_season[:, None] > 0)
    then, now = (
        np.where(counts, own, 0) for own in (signs.season[:, BACK + 1 :], seen - signs.calendar[:, BACK + 1 :])
    )
    both, of_then, of_now, count = _so_far(np.stack([then * now, then**2, now**2, counts], -1), places, forgetting).T
    share = count / (count + history.cadence.a_year / 2)
    correlation = share * both / np.sqrt(of_then * of_now + 1e-12) + (1 - share) * _NO_SEASON
    return np.asarray(np.clip((correlation - _NO_SEASON) / (_CLEAR_SEASON - _NO_SEASON), 0, 1) * signs.has_season)


def weights_of(history: History, signs: Signs, changes: FloatArray, seen: FloatArray, settings: Settings) -> FloatArray:
    """By origin and member: the mix that would have missed least so far, drawn towards the first weights.

    `seen` is the change that happened, by origin and horizon. Each counts only once it was known.
    """
    if history.in_days:
        return np.tile(_FIRST_WEIGHTS["daily"], (len(seen), 1))
    places, largest = np.searchsorted(history.ends, history.origins[: len(seen)]), 1.0 + history.horizons
    trust = _trust_in_season(history, signs, np.clip(seen, -largest, largest), places, settings.forgetting)
    misses = np.nan_to_num(np.clip(changes - seen[:, None], -largest, largest))
    size = np.sqrt(np.square(misses).mean(axis=1)) + 0.02 * np.sqrt(history.horizons)  # so that misses count linearly
    counts = ((signs.levels + signs.grains) ** settings.by_level)[:, None] / size
    records = _so_far(np.einsum("imh,inh,ih->ihmn", misses, misses, counts), places, settings.forgetting)
    lengths = _so_far(1.0 * ~np.isnan(seen), places, settings.forgetting)

    plain = _FIRST_WEIGHTS["daily" if history.daily else "weekly"]
    firsts = np.outer(1 - trust, plain) + np.outer(trust, _FIRST_WEIGHTS["seasonal"])
    inertia = (settings.daily_inertia if history.daily else settings.inertia) * np.where(
        _SEASONAL, 1 / np.maximum(trust, _LEAST_TRUST)[:, None], 1.0
    )
    weights = []
    for record, length, first, own in zip(records, lengths, firsts, inertia, strict=True):
        squares = record * length / (record.trace() / len(Member) + 1e-12) + np.diag(own) + _EXACTLY**2
        root = np.linalg.cholesky(squares)
        weights.append(scipy.optimize.nnls(root.T, np.linalg.solve(root, own * first + _EXACTLY**2))[0])
    return np.asarray(weights / np.sum(weights, axis=1, keepdims=True))


def share_of_season(weights: FloatArray, has_season: bool) -> float:
    """Of one origin's weights, that of the members which follow earlier years."""
    return float(weights[Member.LATELY :].sum()) if has_season else 0.0
