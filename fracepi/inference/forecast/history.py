"""A series as a forecaster sees it. Nothing here looks past the day that it is asked about."""

import math
from datetime import timedelta

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.base.errors import InputError
from fracepi.data.series import Series
from fracepi.text.language import N_, _, ngettext, pgettext, translated

WEEK = 7
SHORT_DAYS = 56
"""A daily series shorter than this is forecast in days."""

_SATURDAY = 5
_LEAST_DAYS = 14
_OTHER_WEEK_ENDS = {
    0: N_("These weeks end on Mondays, as in the data, and not on Saturdays."),
    1: N_("These weeks end on Tuesdays, as in the data, and not on Saturdays."),
    2: N_("These weeks end on Wednesdays, as in the data, and not on Saturdays."),
    3: N_("These weeks end on Thursdays, as in the data, and not on Saturdays."),
    4: N_("These weeks end on Fridays, as in the data, and not on Saturdays."),
    6: N_("These weeks end on Sundays, as in the data, and not on Saturdays."),
}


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
            "It needs at least 14 days of counts, or 3 weeks of weekly ones.",
            "The series has {count:,} values over {days}, too few to forecast. "
            "It needs at least 14 days of counts, or 3 weeks of weekly ones.",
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
        if series.step not in (1, WEEK):
            raise InputError(
                ngettext(
                    "The series has a value every {count} day. A forecast needs daily or weekly values.",
                    "The series has a value every {count} days. A forecast needs daily or weekly values.",
                    series.step,
                )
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
        covered, least = self._days_covered(), self._least_days()
        if covered < least or len(days) < 3:
            raise _too_short(len(days), self.last - self.first + 1)
        self.in_days = self.daily and covered < SHORT_DAYS
        self.step = 1 if self.in_days else WEEK
        self.horizons = np.arange(1, 15 if self.in_days else 5)
        self.origins = [
            day
            for day in self._ends()
            if self.level(day) is not None and day - self.first >= self.last - self.first - covered + least
        ]
        if not self.origins:
            raise InputError(_("The series has too many gaps to forecast from: no week in it is complete enough."))

    def _days_covered(self) -> int:
        """A count covers the step before it, and a level its own day. A running total's first value covers none."""
        between = self.last - self.first
        if self.series.counts_events:
            return between + self.series.step
        return between if self.series.is_running_total else between + 1

    def _least_days(self) -> int:
        if self.daily:
            return _LEAST_DAYS
        return 3 * WEEK if self.counts_events else 2 * WEEK + 1

    def _ends(self) -> range:
        """The days on which periods end: Saturdays, unless the series is weekly already or has no dates."""
        if self.in_days or not self.daily:
            return range(self.first, self.last + 1, self.step)
        if start := self.series.start:
            offset = (_SATURDAY - (start + timedelta(days=self.first)).weekday()) % WEEK
        else:
            offset = WEEK - 1 if self.series.counts_events else 0
        return range(self.first + offset, self.last + 1, WEEK)

    @property
    def ends(self) -> list[int]:
        return list(self._ends())

    @property
    def unit(self) -> str:
        """In English."""
        return N_("day") if self.in_days else N_("week")

    def _with_unit(self, quantity: str) -> str:
        unit = translated(self.series.unit)
        # Translators: the unit is one such as "per million people".
        return _("{quantity} {unit}", quantity=quantity, unit=unit) if unit else quantity

    @property
    def noun(self) -> str:
        """What is counted, as it follows a number."""
        if self.series.kind == "active":
            return self._with_unit(pgettext("after a number", "active cases"))
        if self.series.kind == "hospital":
            return self._with_unit(pgettext("after a number", "in hospital"))
        if "deaths" in self.series.kind:
            return self._with_unit(pgettext("after a number", "deaths"))
        return self._with_unit(pgettext("after a number", "new cases"))

    @property
    def quantity(self) -> str:
        if not self.counts_events:
            return self.series.quantity
        if "deaths" in self.series.kind:
            return self._with_unit(_("Deaths a day") if self.in_days else _("Deaths a week"))
        return self._with_unit(_("New cases a day") if self.in_days else _("New cases a week"))

    @property
    def caveats(self) -> list[str]:
        found = []
        if self.in_days:
            found.append(
                ngettext(
                    "Little evidence: with only {count:,} day of data, this forecast is in days, "
                    "and its bands rest mostly on how such forecasts have missed elsewhere.",
                    "Little evidence: with only {count:,} days of data, this forecast is in days, "
                    "and its bands rest mostly on how such forecasts have missed elsewhere.",
                    self.last - self.first + 1,
                )
            )
        elif len(self.origins) < 12:
            found.append(
                _("Little evidence: with so few weeks, the bands rest mostly on how forecasts have missed elsewhere.")
            )
        if self._unreported.any():
            found.append(
                _("Weekdays that regularly have no report count as zero, since later reports hold their cases.")
            )
        if self.daily and self.series.counts_events and np.isnan(self.values[self.first :][-3 * WEEK :]).any():
            found.append(
                _("Days without a value are taken to be like the rest of their week. If they mean zero, write 0.")
            )
        start = self.series.start
        if start and not self.daily and (weekday := (start + timedelta(days=self.first)).weekday()) != _SATURDAY:
            found.append(translated(_OTHER_WEEK_ENDS[weekday]))
        return found

    def leaves_out_last_days(self, origin: int) -> bool:
        """Whether this is the latest origin, and the data go on into an unfinished week."""
        return origin == self.origins[-1] < self.last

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
