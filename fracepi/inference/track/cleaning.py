"""Reports as they come, made into weeks that a model can be held against. The stored series is never changed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fracepi.base.arrays import BoolArray, FloatArray, IntArray
from fracepi.data.periods import NEVER_NONE, WEEK
from fracepi.data.series import Series

_LONGEST_WAIT = 31  # days that one report can make up for
_BATCH = 3  # times the highest day of the weeks around
_LEAST_DAYS = 4  # that a week of events needs


class Weeks(NamedTuple):
    """Counted back from the series' last day, so that each holds every weekday once."""

    days: IntArray
    week_of: IntArray
    """For each of `days`, its position in `means`."""
    sizes: IntArray
    means: FloatArray

    def of(self, curve: FloatArray) -> FloatArray:
        """A daily curve's means over the same days."""
        return np.asarray(np.bincount(self.week_of, curve[self.days]) / self.sizes)

    @property
    def middles(self) -> FloatArray:
        return np.asarray(np.bincount(self.week_of, self.days) / self.sizes)


class Cleaned(NamedTuple):
    daily: FloatArray
    """From day 0 to the last usable report. NaN where nothing is known."""
    weeks: Weeks
    corrections: IntArray
    batches: IntArray
    """The days whose reports were set aside for being negative, or far above all around them."""


def on_days(series: Series) -> FloatArray:
    """From day 0, with NaN where there is no value."""
    days, values = series.points()
    daily = np.full(days[-1] + 1, np.nan)
    daily[days] = values
    return daily


def _around(daily: FloatArray, before: int, after: int) -> FloatArray:
    """A row for each day, with its neighbours and not itself."""
    padded = np.concatenate([np.full(before, np.nan), daily, np.full(after, np.nan)])
    return np.delete(sliding_window_view(padded, before + after + 1), before, axis=1)


def _silent(daily: FloatArray) -> BoolArray:
    """Zeros that stand for no report, since the two weeks before them had many, and the last report too."""
    silent, level = np.zeros(len(daily), dtype=bool), np.nansum(_around(daily, 2 * WEEK, 0), axis=1) / (2 * WEEK)
    last_report = daily[np.maximum.accumulate(np.where(daily > 0, np.arange(len(daily)), 0))]
    for day in np.flatnonzero(daily == 0):
        silent[day] = silent[day - 1] or (level[day] >= NEVER_NONE and last_report[day] >= NEVER_NONE)
    return silent


def _spread(daily: FloatArray, waiting: BoolArray) -> FloatArray:
    """Each report shared out over itself and the `waiting` days just before it."""
    spread, reports = np.where(waiting, np.nan, daily), np.flatnonzero(~waiting)
    spans = np.diff(reports, prepend=-1)
    for day, span in zip(reports[spans > 1], spans[spans > 1], strict=True):
        spread[day - min(span, _LONGEST_WAIT) + 1 : day + 1] = daily[day] / span if span <= _LONGEST_WAIT else np.nan
    return spread


def _filled(daily: FloatArray) -> FloatArray:
    """A missing day takes what its weekday had in the weeks around, or else what the days around had."""
    days, known = np.arange(len(daily)), ~np.isnan(daily)
    filled = np.interp(days, days[known], daily[known])
    for weekday in range(WEEK):
        own = days[weekday::WEEK]
        if len(seen := own[known[own]]):
            filled[own] = np.expm1(np.interp(own, seen, np.log1p(daily[seen])))
    return np.where(known, daily, filled)


def _grouped(values: FloatArray, days: IntArray, reported_on: IntArray) -> Weeks:
    """By the week of their report, so that a sum is never split, even that of a month."""
    _, week_of = np.unique((reported_on - len(values)) // WEEK, return_inverse=True)
    sizes = np.bincount(week_of)
    return Weeks(days, week_of, sizes, np.bincount(week_of, values[days]) / sizes)


def _weeks(values: FloatArray, usable: BoolArray) -> Weeks:
    return _grouped(values, np.flatnonzero(usable), np.flatnonzero(usable))


def _weeks_of_events(daily: FloatArray) -> Weeks:
    known = ~np.isnan(daily)
    back = (len(daily) - 1 - np.arange(len(daily))) // WEEK
    is_whole = (np.bincount(back, known) >= _LEAST_DAYS) & (np.bincount(back, np.maximum.accumulate(known)) == WEEK)
    return _weeks(_filled(daily) if known.any() else daily, is_whole[back])


def _roughness(weeks: Weeks) -> float:
    return float(np.abs(np.diff(np.log1p(weeks.means), 2)).mean()) if len(weeks.means) > 2 else np.inf


def _to_last_report(daily: FloatArray) -> FloatArray:
    return daily[: np.flatnonzero(~np.isnan(daily)).max(initial=-1) + 1]


def _events(series: Series, gaps_are_made_up_for: bool) -> Cleaned:
    daily = on_days(series)
    waiting = _silent(daily) | (np.isnan(daily) & gaps_are_made_up_for)
    reports = series.points()[0]
    firsts = reports - series.reported_covers + 1
    for first, report in zip(firsts, reports, strict=True):
        waiting[first:report] = True
    waiting[: firsts[0]] = False
    corrections = np.flatnonzero(daily < 0)
    daily[corrections] = np.nan
    spread = _spread(daily, waiting)
    neighbours = _around(spread, 2 * WEEK, WEEK)
    can_be_judged = (~np.isnan(neighbours)).sum(axis=1) >= WEEK
    batches = np.flatnonzero(can_be_judged & (spread > _BATCH * np.fmax.reduce(neighbours, axis=1) + 2 * NEVER_NONE))
    spread[batches] = np.nan
    spread = _to_last_report(spread)
    if series.period == "day":
        return Cleaned(spread, _weeks_of_events(spread), corrections, batches)
    known = np.flatnonzero(~np.isnan(spread))
    return Cleaned(spread, _grouped(spread, known, reports[np.searchsorted(reports, known)]), corrections, batches)


def _occupancy(series: Series) -> Cleaned:
    daily = on_days(series)
    corrections = np.flatnonzero(daily < 0)
    daily[_silent(daily) | (daily < 0)] = np.nan
    daily = _to_last_report(daily)
    return Cleaned(daily, _weeks(daily, ~np.isnan(daily)), corrections, corrections[:0])


@lru_cache(maxsize=32)  # a drag asks for the same series again and again
def cleaned(series: Series) -> Cleaned:
    """A gap in daily counts is either lost, or made up for by the next report. The smoother reading is taken."""
    if not series.counts_events:
        return _occupancy(series)
    lost = _events(series, gaps_are_made_up_for=False)
    if series.period != "day" or None not in series.values:
        return lost
    made_up_for = _events(series, gaps_are_made_up_for=True)
    return lost if _roughness(lost.weeks) < 0.9 * _roughness(made_up_for.weeks) else made_up_for


def weekly_miss(weeks: Weeks, curve: FloatArray) -> float:
    """The median, as a share of the week's reports, over the weeks that have any."""
    some = weeks.means > 0
    misses = np.abs(weeks.of(curve)[some] / weeks.means[some] - 1)
    return float(np.median(np.nan_to_num(misses, nan=1.0))) if some.any() else 0.0
