"""How far a series dips or jumps on holidays, by its own past. A series that knows none gets next to nothing."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
from dateutil.easter import easter

from fracepi.base.arrays import FloatArray
from fracepi.data.periods import WEEK

_KINDS = 5
_LEAST_WEEKS = 40
_MOST_WEEKS = 520
_USUAL_NOISE = 0.1  # at which `doubt` counts in full


def _kinds_of(day: date) -> list[bool]:
    """Christmas and New Year; the days between; those around; the feasts of spring; and the weeks around Easter."""
    when, after_easter = (day.month, day.day), (day - easter(day.year)).days
    return [
        when in ((12, 24), (12, 25), (12, 26), (12, 31), (1, 1)),
        (12, 27) <= when <= (12, 30),
        when in ((12, 22), (12, 23)) or (1, 2) <= when <= (1, 6),
        after_easter in (-2, 1, 39, 50) or when == (5, 1),
        -6 <= after_easter <= 5,
    ]


@lru_cache(maxsize=10_000)
def _in_week_to(end: date) -> FloatArray:
    days = (end - timedelta(days=back) for back in range(WEEK))
    return np.sum([_kinds_of(day) for day in days if day.weekday() < 5], axis=0, dtype=float)


def days_off(start: date | None, ends: Sequence[int]) -> FloatArray:
    """For each week, its working days that are holidays of each kind. None are known without a `start`."""
    if start is None:
        return np.zeros((len(ends), _KINDS))
    return np.array([_in_week_to(start + timedelta(days=end)) for end in ends])


def _bends(rows: FloatArray) -> FloatArray:
    return np.asarray(rows[1:-1] - (rows[:-2] + rows[2:]) / 2)


def effects(logs: FloatArray, off: FloatArray, doubt: float) -> FloatArray:
    """What one day off of each kind adds to a week's logarithm, from how weeks differ from their neighbours.

    It is a ridge regression, in which weeks that lie far off count for less.
    """
    if len(logs) <= _LEAST_WEEKS or not off.any():
        return np.zeros(_KINDS)
    seen, kinds = _bends(logs[-_MOST_WEEKS:]), _bends(off[-_MOST_WEEKS:])
    weights, noise = np.ones(len(seen)), _USUAL_NOISE
    for is_last in (False, False, True):
        ridge = doubt * ((noise / _USUAL_NOISE) ** 2 if is_last else 1) * np.eye(_KINDS)
        found = np.linalg.solve((kinds.T * weights) @ kinds + ridge, (kinds.T * weights) @ seen)
        misses = np.abs(seen - kinds @ found)
        noise = 2 * float(np.sort(misses)[len(misses) // 2]) + 1e-3
        weights = 1 / np.maximum(misses / noise, 1)
    return np.asarray(found)
