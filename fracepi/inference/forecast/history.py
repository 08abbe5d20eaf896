"""A series as a forecaster sees it. Nothing here looks past the day that it is asked about."""

import math
from datetime import timedelta

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.base.errors import InputError
from fracepi.data.periods import WEEK
from fracepi.data.series import Series
from fracepi.inference.forecast.cadence import DAYS, MONTHS, WEEKS, cadence_of, later, period_ends
from fracepi.text.language import _, ngettext

SHORT_DAYS = 56
"""A daily series shorter than this is forecast in days."""

_LEAST_DAYS = 14
_LEAST_PERIODS = 3
_TELLING = 9  # the first values, which tell how often a level or a total is reported


def _unreported(values: FloatArray, first: int) -> BoolArray:
    """Days that have had no report for three weeks running, in weeks that do have some: their cases come later."""
    missing = np.isnan(values)
    found = np.zeros_like(missing)
    for day in np.flatnonzero(missing[first + WEEK :]) + first + WEEK:
        found[day] = missing[max(day - 2 * WEEK, day % WEEK) : day : WEEK].all() and not missing[day - WEEK : day].all()
    return found


def _too_short(values: int, days: int) -> InputError:
    return InputError(
        ngettext(
            "The series has {count:,} value over {days}, too few to forecast. "
            "It needs at least 14 days of counts, or 3 weekly or monthly ones.",
            "The series has {count:,} values over {days}, too few to forecast. "
            "It needs at least 14 days of counts, or 3 weekly or monthly ones.",
            values,
            days=ngettext("{count:,} day", "{count:,} days", days),
        )
    )


class History:
    def __init__(self, series: Series) -> None:
        if series.smoothed:
            raise InputError(
                _("A centred 7-day mean already knows three later days. Bring the data again without the mean.")
            )
        self.series = series
        days, values = series.points()
        self.first, self.last = int(days[0]), int(days[-1])
        usual_gap = (
            series.usual_span if series.period != "day" or len(days) < 2 else round(np.median(np.diff(days[:_TELLING])))
        )
        self.cadence = cadence_of(series, usual_gap if not series.counts_events else series.usual_span)
        self.counts_events = series.counts_events or series.is_running_total
        self.daily = series.period == "day" and (series.counts_events or usual_gap == 1)
        has_own_periods = self.cadence is MONTHS or series.step == self.cadence.days
        self.is_uneven = self.counts_events and not (self.daily or has_own_periods)
        """Whether its reports are sums that do not keep to the forecast's periods."""
        self.values = np.full(self.last + 1, np.nan)
        self.values[days] = values
        self.has_unreported_days = False
        if series.counts_events and self.daily:
            unreported = _unreported(self.values, self.first)
            self.values[unreported], self.has_unreported_days = 0.0, bool(unreported.any())
        self._sums, self._covers = self._reports()

        covered, least = self._days_covered(), self._least_days()
        if covered < least or len(days) < _LEAST_PERIODS:
            raise _too_short(len(days), self.last - self.first + 1)
        self.is_averaged = series.kind == "level"
        """Whether a period's figure is the mean of its samples, and not their sum or the last of them."""
        is_short = series.period == "day" and self.cadence is WEEKS and covered < SHORT_DAYS
        self.in_days = is_short and not (self.is_uneven or self.is_averaged)
        self.cadence = DAYS if self.in_days else self.cadence
        self.step, self.horizons = self.cadence.days, np.arange(1, self.cadence.horizons + 1)
        self.ends = period_ends(series, self.cadence, self.first, self.last)
        self.origins = [day for day in self.ends if day >= self.last - covered + least and self.level(day) is not None]
        if not self.origins:
            raise InputError(_("The series has too many gaps to forecast from: no week in it is complete enough."))

    def _reports(self) -> tuple[FloatArray, FloatArray]:
        """By day: the events that were reported on it, and the days that they cover."""
        (days, values), sums, covers = self.series.points(), np.zeros(self.last + 1), np.zeros(self.last + 1)
        if self.series.is_running_total:
            sums[days[1:]], covers[days[1:]] = np.diff(values), np.diff(days)
            covers[sums < 0] = sums[sums < 0] = 0  # a correction hides what was new on its day
        else:
            sums, covers = np.nan_to_num(self.values), 1.0 * ~np.isnan(self.values)
            covers[days] = self.series.reported_covers if self.counts_events else 1
        return sums, covers

    def _days_covered(self) -> int:
        """A count covers the period before it, and a level its own day. A running total's first value covers none."""
        between = self.last - self.first
        if self.series.counts_events:
            return between + int(self._covers[self.first])
        return between if self.series.is_running_total else between + 1

    def _least_days(self) -> int:
        if self.cadence is WEEKS and self.series.usual_span < WEEK:
            return _LEAST_DAYS
        days = 28 if self.cadence is MONTHS else self.cadence.days
        return _LEAST_PERIODS * days if self.counts_events else (_LEAST_PERIODS - 1) * days + 1

    def later(self, end: int, periods: int) -> int:
        return later(self.series, self.cadence, end, periods)

    def targets(self, origin: int) -> list[int]:
        """The last days of the periods that are forecast."""
        return [self.later(origin, ahead) for ahead in self.horizons.tolist()]

    def length(self, end: int) -> int:
        """The days over which the period that ends on this day is summed. 1 for a level."""
        return end - self.later(end, -1) if self.counts_events else 1

    def leaves_out_last_days(self, origin: int) -> bool:
        """Whether this is the latest origin, and the data go on into an unfinished period."""
        return origin == self.origins[-1] < self.last

    def label(self, day: int) -> str:
        return (self.series.start + timedelta(days=int(day))).isoformat() if self.series.start else str(day)

    def truth(self, end: int) -> float:
        """What a forecast of the period that ends on this day is about. NaN unless it is fully known."""
        if not self.first <= end <= self.last:
            return math.nan
        if self.is_uneven or self.is_averaged:
            return math.nan if (rate := self.rate(end)) is None else rate * (1 if self.is_averaged else self.step)
        if self.series.is_running_total:
            return float(self.values[end] - self.values[began]) if (began := self.later(end, -1)) >= 0 else math.nan
        if self.series.counts_events and self.daily:
            return float(self.values[end - self.step + 1 : end + 1].sum()) if end >= self.step - 1 else math.nan
        return float(self.values[end])

    def before(self, end: int) -> int:
        """The day that is compared with this one, to see how fast the series grows: a period, or a week, earlier."""
        return end - WEEK if self.in_days else self.later(end, -1)

    def rate(self, end: int, span: int | None = None) -> float | None:
        """The mean daily value since `before`, or over `span` days, across small gaps. None if too little is known."""
        if end < self.first:
            return None
        window = slice(max(self.before(end) + 1 if span is None else end - span + 1, 0), end + 1)
        covered = self._covers[window].sum()
        if covered < ((span or WEEK) / 2 if self.daily and self.counts_events else 1):
            return None
        return float(self._sums[window].sum() / covered)

    def level(self, origin: int) -> float | None:
        """Where the target stands at the origin.

        A period that is missing, or that is zero or negative straight after a busy one, shows a pause or a
        correction in reporting, so the one before it stands in.
        """
        is_a_stock = not (self.counts_events or self.is_averaged)
        if is_a_stock and len(seen := np.flatnonzero(self._covers[max(origin - 3, 0) : origin + 1])):
            return max(float(self.values[max(origin - 3, 0) + seen[-1]]), 0.0)
        now, before = self.rate(origin), self.rate(self.before(origin))
        if now is None or (now <= 0 and before is not None and before > 5):
            now = before
        return None if now is None else max(now, 0.0) * self.length(origin)
