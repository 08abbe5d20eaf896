"""Which days each value stands for: a day, a week, a month, a year, or those since the report before."""

import math
from calendar import monthrange
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.data.series import LONGEST_STEP, MAX_VALUES, Series
from fracepi.text.language import N_, _, ngettext, translated

WEEK = 7
YEAR = 365.25
NEVER_NONE = 5  # at this many a day, a day with none is one on which nobody reported

_OVER_THE_PERIOD = {
    1: N_("Each value is taken as the sum over the month of its date."),
    3: N_("Each value is taken as the sum over the quarter that begins on its date."),
    12: N_("Each value is taken as the sum over the year that begins on its date."),
}

ByDay = dict[int, float]
"""Oldest first."""


class Laid(NamedTuple):
    """Values in the form of a Series. `first` is the day of the first."""

    first: int
    values: list[float | None]
    step: int = 1
    spans: tuple[int, ...] = ()
    note: str = ""


def on_one_weekday(days: Sequence[int]) -> tuple[Sequence[int], str]:
    """Weekly reports of which a few came early or late, as after a holiday, and a note. Other days stay as they are."""
    usual, count = Counter(day % WEEK for day in days).most_common(1)[0]
    shifts = [(usual - day + 3) % WEEK - 3 for day in days]
    moved = [day + shift for day, shift in zip(days, shifts, strict=True)]
    if not 0.8 * len(days) <= count < len(days) or max(map(abs, shifts)) > 2 or len(set(moved)) < len(days):
        return days, ""
    return moved, ngettext(
        "{count:,} weekly value moved by a day or two, to the others' weekday.",
        "{count:,} weekly values moved by a day or two, to the others' weekday.",
        len(days) - count,
    )


def _gaps(days: Sequence[int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise(days)]


def are_weekly(days: Sequence[int]) -> bool:
    return math.gcd(*_gaps(on_one_weekday(days)[0])) == WEEK


def without_overlap(by_day: ByDay, rolling: int, last: float) -> tuple[ByDay, str]:
    """Of rolling sums, those that do not overlap, counted back from the `last` day wanted, and a note."""
    days = list(by_day)
    if len(days) < 2 or median(_gaps(days)) >= rolling:
        return by_day, ""
    end = max((day for day in days if day <= last), default=days[-1])
    return {day: value for day, value in by_day.items() if (end - day) % rolling == 0}, _(
        "Each value is already a sum over {days} days, so only one in every {days} days is used.", days=rolling
    )


def _month_of(day: int) -> int:
    when = date.fromordinal(day)
    return 12 * when.year + when.month - 1


def day_in(month: int, number: int = 31) -> int:
    """That day of a month, or its last. Months are counted from the year 0."""
    year, position = divmod(month, 12)
    return date(year, position + 1, min(number, monthrange(year, position + 1)[1])).toordinal()


def months_later(day: int, months: int) -> int:
    """The last day of a month leads to the last day of another."""
    month = _month_of(day)
    return day_in(month + months, 31 if day == day_in(month) else date.fromordinal(day).day)


def _months_apart(days: Sequence[int]) -> int | None:
    """1, 3 or 12, if the dates are the same day of each month, quarter or year."""
    months = [_month_of(day) for day in days]
    at_ends = all(day == day_in(month) for day, month in zip(days, months, strict=True))
    is_same_day = len(days) > 2 and len({date.fromordinal(day).day for day in days}) == 1
    apart = math.gcd(*_gaps(months))
    return next(every for every in (12, 3, 1) if apart % every == 0) if apart and (at_ends or is_same_day) else None


def every_period(first: int, last: int, days: Sequence[int], dated: bool) -> Sequence[int]:
    """From `first` to `last`, in the rhythm that `days` keep."""
    if dated and (apart := _months_apart(days)):
        number = max(date.fromordinal(day).day for day in days)
        number = 31 if all(day == day_in(_month_of(day)) for day in days) else number
        return [day_in(month, number) for month in range(_month_of(first), _month_of(last) + 1, apart)]
    step = math.gcd(*_gaps(days)) or 1
    return every_step(first, last, step if step <= LONGEST_STEP else 1)


def every_step(first: int, last: int, step: int) -> range:
    if (last - first) // step >= MAX_VALUES:
        raise InputError(
            _("The dates span more than {limit:,} days or weeks. Is one of them mistyped?", limit=MAX_VALUES)
        )
    return range(first, last + 1, step)


def _by_the_calendar(by_day: ByDay, days: Sequence[int], apart: int, are_events: bool) -> Laid:
    """A sum that is dated by the first day of its period, or the middle of its month, moves to the end."""
    ends, note = list(days), ""
    if are_events and date.fromordinal(days[0]).day in ((1, 15) if apart == 1 else (1,)):
        ends = [day_in(_month_of(day) + apart - 1) for day in days]
        note = translated(_OVER_THE_PERIOD[apart])
    spans = _gaps([months_later(ends[0], -apart), *ends])
    return Laid(ends[0], [by_day.get(day) for day in days], spans=tuple(spans), note=note)


def _since_the_report_before(by_day: ByDay, window: tuple[float, float], usual: int) -> Laid:
    """After a long silence, a report covers the usual days, and the rest is a gap."""
    days, values, spans = list(by_day), list[float | None](), list[int]()
    inside = [k for k, day in enumerate(days) if window[0] <= day <= window[1]]
    for k in inside:
        span = days[k] - days[k - 1] if k else usual
        if span > 3 * usual + WEEK:
            if values:
                values.append(None)
                spans.append(span - usual)
            span = usual
        values.append(by_day[days[k]])
        spans.append(span)
    note = _("The reports are not evenly spaced, so each is taken as the sum since the one before.")
    return Laid(days[inside[0]], values, spans=tuple(spans), note=note)


def laid_out(by_day: ByDay, window: tuple[float, float], dated: bool, are_events: bool, dates_begin: bool) -> Laid:
    """The values within the window. Their rhythm is judged from all of them."""
    every, gaps = list(by_day), _gaps(list(by_day))
    inside = [day for day in every if window[0] <= day <= window[1]]
    days = every_period(inside[0], inside[-1], every, dated)
    if dated and (apart := _months_apart(every)):
        return _by_the_calendar(by_day, days, apart, are_events)
    assert isinstance(days, range)
    if are_events and days.step == 1 and gaps and median(gaps) > 1:
        return _since_the_report_before(by_day, window, round(median(gaps)))
    values = [by_day.get(day) for day in days]
    if are_events and dates_begin and days.step == WEEK:
        return Laid(days[0] + WEEK - 1, values, WEEK, note=_("Each week is dated by its last day, not its first."))
    return Laid(days[0], values, days.step)


def _make_up_for_gaps(values: FloatArray, spans: IntArray) -> bool:
    """Whether reports after a gap stand clearly above the single days around them."""
    logs, single = np.log1p(np.maximum(values, 0)), np.flatnonzero(spans == 1)
    late = np.flatnonzero(spans > 1)
    excess = (logs[late] - np.interp(late, single, logs[single])) / np.log(spans[late])
    return len(late) > 2 and bool(np.median(excess) > 0.25)


def as_reported(series: Series) -> tuple[Series, str]:
    """Daily counts, of which some days have no report and the next one makes up for them, as the sums they are.

    Such days are gaps, or zeros on the same weekday for three weeks running. Also returns a note, if anything changed.
    """
    if not series.counts_events or series.period != "day" or series.smoothed or len(series.values) < 4 * WEEK:
        return series, ""
    values = np.array(series.values, dtype=float)
    none = np.pad(np.nan_to_num(values) == 0, 2 * WEEK)
    thrice = none[: -2 * WEEK] & none[WEEK:-WEEK] & none[2 * WEEK :]
    recurs = thrice[: -2 * WEEK] | thrice[WEEK:-WEEK] | thrice[2 * WEEK :]
    is_busy = np.nanmean(values) >= NEVER_NONE
    reports = np.flatnonzero(~(np.isnan(values) | (recurs & is_busy)) | (np.nan_to_num(values) != 0))
    if len(reports) < 4:
        return series, ""
    spans = np.diff(reports)
    spans = np.append(min(round(float(np.median(spans))), series.first_day + reports[0]), spans)
    are_sums = np.median(spans) > 1 or None not in series.values or _make_up_for_gaps(values[reports], spans)
    if not (are_sums and 1 < spans.max() <= LONGEST_STEP):
        return series, ""
    form = {"step": int(spans[1])} if len(set(spans)) == 1 else {"spans": spans}
    sums = series.replace(values=values[reports], first_day=series.first_day + int(reports[0]), **form)
    if sums.usual_span == WEEK:
        return sums, _("Reporting is weekly, so each report is compared with the model's sum over its week.")
    return sums, _("Some days have no report, so each report is compared with the model's sum since the one before.")
