"""The periods in which a series is forecast."""

import math
from datetime import timedelta
from typing import NamedTuple

from fracepi.base.errors import InputError
from fracepi.data.periods import WEEK, YEAR, months_later
from fracepi.data.series import Series
from fracepi.text.language import N_, _

SATURDAY = 5
_LONGEST = 45  # days between reports


class Cadence(NamedTuple):
    unit: str
    """In English: "day", "week", "month", or "period" for any other."""
    days: int
    """For months, roughly."""
    horizons: int

    @property
    def a_year(self) -> float:
        return 12 if self.unit == "month" else YEAR / self.days


DAYS, WEEKS, MONTHS = Cadence(N_("day"), 1, 14), Cadence(N_("week"), WEEK, 4), Cadence(N_("month"), 30, 3)


def cadence_of(series: Series, usual_gap: int) -> Cadence:
    """Weeks, unless reports are further apart than that."""
    if series.period == "year":
        raise InputError(_("Yearly data are too coarse to forecast. That needs a figure for every month at least."))
    if usual_gap > _LONGEST:
        raise InputError(_("These data are too coarse to forecast. That needs a figure for every month at least."))
    if series.period == "month" and series.start:
        return MONTHS
    days = series.step if series.step > WEEK else WEEK * math.ceil((usual_gap - 1) / WEEK)
    return WEEKS if days <= WEEK else Cadence(N_("period"), days, 4 if days <= 2 * WEEK else 3)


def later(series: Series, cadence: Cadence, end: int, periods: int) -> int:
    """The last day of the period that comes so many after the one that ends on `end`."""
    if cadence is not MONTHS:
        return end + periods * cadence.days
    assert series.start
    day_0 = series.start.toordinal()
    return months_later(day_0 + end, periods) - day_0


def period_ends(series: Series, cadence: Cadence, first: int, last: int) -> list[int]:
    """Saturdays, unless the series has periods of its own, or no dates."""
    if cadence is MONTHS:
        return [day for day in series.days.tolist() if first <= day <= last]
    if cadence is not WEEKS or series.step == WEEK:
        offset = 0
    elif series.start:
        offset = (SATURDAY - (series.start + timedelta(days=first)).weekday()) % WEEK
    else:
        offset = WEEK - 1 if series.counts_events else 0
    return list(range(first + offset, last + 1, cadence.days))
