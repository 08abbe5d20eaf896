"""What the shape of a column's numbers says of them, where its heading does not."""

from enum import IntEnum
from itertools import groupby

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.periods import WEEK
from fracepi.data.reading import Reading

_LONG = 40  # changes, from which a series that never falls is no chance
_SHORT = 13
_TOO_FEW = 4  # changes, to suggest anything
_STANDING_STILL = 28  # values above zero that are all the same
_SMOOTH = 0.04  # the usual bend from day to day, in logarithms


class Total(IntEnum):
    """Whether the numbers are a running total."""

    NO = 0
    PERHAPS = 1
    PROBABLY = 2
    YES = 3


def _turns(changes: FloatArray) -> int:
    """How often they turn from growing to shrinking or back, by more than rounding could explain."""
    signs = np.sign((bends := np.diff(changes))[np.abs(bends) > 1])
    return int((signs[1:] != signs[:-1]).sum())


def _rises_as_a_total(rises: FloatArray) -> bool:
    """Unevenly, in steps, or to a plateau. A model's new counts do not fall while a wave grows, but are smooth."""
    is_uneven = _turns(rises) > 0.1 * len(rises) or _turns(np.diff(np.append(0, rises.cumsum())[::7])) > 1
    return is_uneven or bool(rises[-len(rises) // 5 :].sum() < 0.05 * rises.sum() and rises.sum() > 2)


def _falls_only_by_corrections(values: FloatArray, share: float) -> bool:
    """On no more than that `share` of the days, and by little against the rises or, once, against the level."""
    changes = np.diff(values)
    falls = changes < 0
    if len(changes) >= 2 * _SHORT and falls.sum() == 1 and -changes.min() < 0.05 * values[changes.argmin()]:
        return True
    return bool(falls.mean() <= share and -changes[falls].sum() <= 0.15 * changes[~falls].sum())


def _gathers_pace(changes: FloatArray) -> bool:
    """As the weekly counts of a growing wave do, which never fall either."""
    third = len(changes) // 3
    return bool(changes[-third:].mean() > 2 * changes[:third].mean())


def _is_daily(reading: Reading) -> bool:
    return len(reading.days) < 2 or bool(np.median(np.diff(reading.days)) <= 1)


def as_total(reading: Reading, is_hinted: bool, is_nameless: bool) -> Total:
    """It `is_hinted` by a word such as "total" or "confirmed", which is also used for new counts."""
    values = np.array(reading.values)
    changes, is_long = np.diff(values), len(values) > _LONG
    allowed = 0.2 if is_hinted else 0 if not is_long else 0.05 if is_nameless else 0.02
    if not (changes > 0).any() or not _falls_only_by_corrections(values, allowed):
        return Total.NO
    if max((len(list(run)) for value, run in groupby(values) if value), default=0) >= _STANDING_STILL:
        return Total.YES
    is_weekly = np.median(np.diff(reading.days)) >= WEEK
    may_be_a_wave = is_weekly and not is_long and len(changes) >= _TOO_FEW
    if is_hinted:
        return Total.PROBABLY if may_be_a_wave else Total.YES
    if len(changes) < _SHORT:
        return Total.PERHAPS if len(changes) >= _TOO_FEW and len(set(values)) > _TOO_FEW else Total.NO
    if not _rises_as_a_total(np.maximum(changes, 0)):
        return Total.PROBABLY if is_nameless and is_long else Total.PERHAPS
    if may_be_a_wave:
        return Total.PERHAPS if _gathers_pace(changes) else Total.PROBABLY
    return Total.YES


def is_sampled(reading: Reading) -> bool:
    """Numbers that are not whole, on uneven days within the week, as a laboratory's are."""
    gaps = np.diff(reading.days)
    return bool(len(set(gaps)) > 1 and 1 < np.median(gaps) < WEEK and (np.array(reading.values) % 1).any())


def is_smooth(reading: Reading) -> bool:
    """As the number of people who are ill is, from day to day, and that of new cases is not. A few days pass."""
    bends = np.abs(np.diff(np.log1p(np.abs(reading.values)), 2))
    return _is_daily(reading) and (len(reading.values) <= _SHORT or bool(np.median(bends) < _SMOOTH))
