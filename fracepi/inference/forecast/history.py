"""A series as a forecaster sees it. Nothing here looks past the day that it is asked about."""

import math
from datetime import timedelta

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.base.errors import InputError
from fracepi.data.series import Series
from fracepi.text.wording import counted

WEEK = 7
SHORT_DAYS = 56
"""A daily series shorter than this is forecast in days."""

_SATURDAY = 5
_LEAST_DAYS = 14


def _unreported(values: FloatArray, first: int) -> BoolArray:
    """Days that have had no report for three weeks running, in weeks that do have some: their cases come later."""
    missing = np.isnan(values)
    found = np.zeros_like(missing)
    for day in np.flatnonzero(missing[first + WEEK :]) + first + WEEK:
        found[day] = missing[max(day - 2 * WEEK, day % WEEK) : day : WEEK].all() and not missing[day - WEEK : day].all()
    return found


class History:
    def __init__(self, series: Series) -> None:
        if series.smoothed:
            raise InputError(
                "A centred 7-day mean already knows three later days. Bring the data again without the mean."
            )
        if series.step not in (1, WEEK):
            raise InputError(
                f"The series has a value every {series.step} days. A forecast needs daily or weekly values."
            )
        self.series = series
        days, values = series.points()
        self.first, self.last = int(days[0]), int(days[-1])
        self.values = np.full(self.last + 1, np.nan)
        self.values[days] = values
        self._unreported = _unreported(self.values, self.first) & (series.counts_events and series.step == 1)
        self.values[self._unreported] = 0.0
        self.counts_events = series.counts_events or series.is_running_total
        self.daily = series.step == 1
        covered = self.last - self.first + series.counts_events * series.step + (not self.counts_events)
        least = _LEAST_DAYS if self.daily else 3 * WEEK - 6 * (not self.counts_events)
        if covered < least or len(days) < 3:
            raise InputError(
                f"The series has {counted(len(days), 'value')} over {counted(self.last - self.first + 1, 'day')}, "
                "too few to forecast. "
                "It needs at least 14 days of counts, or 3 weeks of weekly ones."
            )
        self.in_days = self.daily and covered < SHORT_DAYS
        self.step = 1 if self.in_days else WEEK
        self.horizons = np.arange(1, 15 if self.in_days else 5)
        self.origins = [
            day
            for day in self._ends()
            if self.level(day) is not None and day - self.first >= self.last - self.first - covered + least
        ]
        if not self.origins:
            raise InputError("The series has too many gaps to forecast from: no week in it is complete enough.")

    def _ends(self) -> range:
        """The days on which periods end: Saturdays, unless the series is weekly already or has no dates."""
        if self.in_days or not self.daily:
            return range(self.first, self.last + 1, self.step)
        start = self.series.start
        offset = (
            (_SATURDAY - (start + timedelta(days=self.first)).weekday()) % WEEK
            if start
            else (WEEK - self.series.counts_events) % WEEK
        )
        return range(self.first + offset, self.last + 1, WEEK)

    @property
    def ends(self) -> list[int]:
        return list(self._ends())

    @property
    def unit(self) -> str:
        return "day" if self.in_days else "week"

    @property
    def noun(self) -> str:
        what = {"active": "active cases", "hospital": "in hospital"}.get(self.series.kind) or (
            "deaths" if "deaths" in self.series.kind else "new cases"
        )
        return f"{what} {self.series.unit}".strip()

    @property
    def quantity(self) -> str:
        if not self.counts_events:
            return self.series.quantity
        return f"{'Deaths' if 'deaths' in self.series.kind else 'New cases'} a {self.unit} {self.series.unit}".strip()

    @property
    def caveats(self) -> list[str]:
        found = []
        if self.in_days:
            found.append(
                f"Little evidence: with only {counted(self.last - self.first + 1, 'day')} of data, this forecast "
                "is in days, "
                "and its bands rest mostly on how such forecasts have missed elsewhere."
            )
        elif len(self.origins) < 12:
            found.append(
                "Little evidence: with so few weeks, the bands rest mostly on how forecasts have missed elsewhere."
            )
        if self._unreported.any():
            found.append("Weekdays that regularly have no report count as zero, since later reports hold their cases.")
        if self.daily and self.series.counts_events and np.isnan(self.values[self.first :][-3 * WEEK :]).any():
            found.append(
                "Days without a value are taken to be like the rest of their week. If they mean zero, write 0."
            )
        start = self.series.start
        if start and not self.daily and (end := start + timedelta(days=self.first)).weekday() != _SATURDAY:
            found.append(f"These weeks end on {end:%A}s, as in the data, and not on Saturdays.")
        return found

    def label(self, day: int) -> str:
        return (self.series.start + timedelta(days=int(day))).isoformat() if self.series.start else str(day)

    def truth(self, end: int) -> float:
        """What a forecast of the period that ends on this day is about. NaN unless it is fully known."""
        if not self.first <= end <= self.last:
            return math.nan
        if self.series.is_running_total:
            return float(self.values[end] - self.values[end - self.step]) if end >= self.step else math.nan
        if self.series.counts_events and self.daily:
            return float(self.values[end - self.step + 1 : end + 1].sum()) if end >= self.step - 1 else math.nan
        return float(self.values[end])

    def rate(self, end: int, span: int = WEEK) -> float | None:
        """The mean daily value over the `span` days up to `end`, bridging small gaps. None if too little is known."""
        if end < self.first:
            return None
        if self.series.is_running_total:
            later, earlier = self._known_by(end), self._known_by(end - span)
            return (
                None
                if later is None or earlier is None or later == earlier
                else float(self.values[later] - self.values[earlier]) / (later - earlier)
            )
        window = self.values[max(end - span + 1, 0) : end + 1]
        known = window[~np.isnan(window)]
        if len(known) < (span / 2 if self.daily and self.counts_events else 1):
            return None
        return float(known.mean()) / (self.series.step if self.counts_events else 1)

    def _known_by(self, day: int) -> int | None:
        return next(
            (earlier for earlier in range(day, max(day - 4, -1), -1) if not math.isnan(self.values[earlier])), None
        )

    def level(self, origin: int) -> float | None:
        """Where the target stands at the origin.

        A week that is missing, or that is zero or negative straight after a busy one, shows a pause or a
        correction in reporting, so the week before it stands in.
        """
        if not self.counts_events and (day := self._known_by(origin)) is not None:
            return max(float(self.values[day]), 0.0)
        now, before = self.rate(origin), self.rate(origin - WEEK)
        if now is None or (now <= 0 and before is not None and before > 5):
            now = before
        return None if now is None else max(now, 0.0) * (self.step if self.counts_events else 1)
