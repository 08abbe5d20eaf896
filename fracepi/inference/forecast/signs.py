"""What can be read off a series at each of its origins: its level, its growth, its holidays and its season."""

import math
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.periods import WEEK
from fracepi.inference.forecast import holidays
from fracepi.inference.forecast.cadence import WEEKS
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.settings import Settings
from fracepi.inference.forecast.trend import Growth

BACK = 2
"""The periods before an origin that its signs reach to."""

_RECENT_DAYS = 3
_GRAIN = 0.03  # of a rate's mean


class Signs(NamedTuple):
    """Each has a row for each origin. Those over time are logarithms, from BACK periods before it to the last ahead."""

    levels: FloatArray
    grains: FloatArray
    """What is added before taking a logarithm: one case, or its like for a rate."""
    growth: Growth
    """Without what the calendar explains."""
    excess: FloatArray
    """Over the mean of the last half year."""
    lately: FloatArray
    """The mean of the last three periods, relative to the last."""
    calendar: FloatArray
    """Over time, relative to the origin: what holidays, or the lengths of months, add."""
    season: FloatArray
    """Over time, relative to the origin: how earlier years went."""
    usual: FloatArray
    """Their level at this time of year, relative to today's."""
    has_season: FloatArray


def _grains(history: History, levels: FloatArray) -> FloatArray:
    """Whole numbers are counts. From the first that is not, it follows the last year's mean."""
    days, values = history.series.points()
    broken = days[values % 1 != 0]
    first = 0 if history.series.per else broken[0] if len(broken) else math.inf
    means = [levels[max(k - round(history.cadence.a_year), 0) : k + 1].mean() for k in range(len(levels))]
    return np.where(np.array(history.ends) < first, 1.0, np.minimum(_GRAIN * np.array(means) + 0.01, 1.0))


def _growth(history: History, end: int, span: int | None, small: float) -> float:
    """NaN after a pause or a correction in reporting. `small` keeps the ratios of tiny counts tame."""
    now, before = history.rate(end, span), history.rate(history.before(end), span)
    if now is None or before is None or (min(now, before) <= 0 and max(now, before) > 5) or now == before == 0:
        return math.nan
    return math.log((max(now, 0) + small) / (max(before, 0) + small))


def _growths(history: History, origin: int, grain: float, calendar: FloatArray) -> tuple[float, float, float]:
    small = grain * min(WEEK / history.step, 1)
    was, is_now = np.diff(calendar[: BACK + 1])
    week = _growth(history, origin, None, small) - is_now
    week = 0.0 if math.isnan(week) else week
    recent = _growth(history, origin, _RECENT_DAYS, small) - is_now if history.daily else week
    before = _growth(history, history.before(origin), None, small) - was
    return week, week if math.isnan(recent) else recent, week if math.isnan(before) else before


def _middle_mean(rows: FloatArray) -> FloatArray:
    """Without the highest and the lowest quarter, such as the years of a pandemic."""
    cut = (len(rows) + 1) // 4
    return np.asarray(np.sort(rows, axis=0)[cut : len(rows) - cut].mean(axis=0))


def _season(logs: FloatArray, a_year: float, years: int, offsets: IntArray) -> tuple[FloatArray, float] | None:
    now = len(logs) - 1
    earlier = now - a_year * np.arange(1, years + 1)
    if not len(earlier := earlier[earlier >= -1]):
        return None
    padded = np.concatenate([logs[:1], logs, logs[-1:]])
    smooth = (padded[:-2] + 2 * logs + padded[2:]) / 4 if a_year > 40 else logs
    then = np.interp(earlier[:, None] + offsets, np.arange(len(logs)), smooth)
    return _middle_mean(then - then[:, [BACK]]), float(_middle_mean(then[:, BACK]) - logs[-1])


def _levels(history: History) -> FloatArray:
    """Of every period. One without reports is like the last that had some, and those at the start like the first."""
    levels = np.array([history.level(end) for end in history.ends], dtype=float)
    known = np.flatnonzero(~np.isnan(levels))
    return np.asarray(levels[known[np.maximum(np.searchsorted(known, np.arange(len(levels)), "right") - 1, 0)]])


def signs_of(history: History, settings: Settings, last: int) -> Signs:
    """For the origins up to the day `last`. Each row depends on the data up to its origin alone."""
    cadence, levels = history.cadence, _levels(history)
    offsets, grains = np.arange(-BACK, cadence.horizons + 1), _grains(history, levels)
    ends = (
        [history.later(history.ends[0], k) for k in range(-BACK, 0)] + history.ends + history.targets(history.ends[-1])
    )
    off = holidays.days_off(history.series.start if cadence is WEEKS else None, ends)
    stretch = np.log([history.length(end) for end in ends])
    rows = []
    places = np.searchsorted(history.ends, [origin for origin in history.origins if origin <= last]).tolist()
    for now in places:
        past, around = slice(BACK, BACK + now + 1), BACK + now + offsets
        logs = np.log(levels[: now + 1] + WEEK * grains[now]) - stretch[past]
        effects = holidays.effects(logs, off[past], settings.holiday_doubt)
        plain, on_holidays = logs - off[past] @ effects, off[around] @ effects
        calendar = on_holidays + stretch[around]
        is_too_soon = history.daily and now + 1 < settings.daily_years * cadence.a_year
        season = None if is_too_soon else _season(plain, cadence.a_year, settings.years, offsets)
        half_year = logs[max(now - round(cadence.a_year / 2), places[0]) :]
        rows.append(
            (
                levels[now],
                grains[now],
                _growths(history, history.ends[now], grains[now], on_holidays),
                0.0 if history.in_days else plain[-1] - half_year.mean(),
                plain[-3:].mean() - plain[-1],
                calendar - calendar[BACK],
                *(season or (0.0 * offsets, 0.0)),
                season is not None,
            )
        )
    level, grain, growth, *others = map(np.array, zip(*rows, strict=True))
    return Signs(level, grain, Growth(*growth.T), *others)
