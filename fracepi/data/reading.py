"""Numbers as a file gives them, and how they become a Series."""

import math
from datetime import date
from itertools import pairwise

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.base.records import Record
from fracepi.data import periods
from fracepi.data.series import EVENTS, MAX_DAYS, RATE_UNITS, Kind, Series
from fracepi.text.language import N_, _
from fracepi.text.wording import day_name, long_date, quoted

UNNAMED = N_("Your data")


class Reading(Record):
    name: str
    column: str
    days: tuple[int, ...]
    """Oldest first: ordinals of dates, or the file's own day numbers."""
    values: tuple[float, ...]
    dated: bool
    population: float | None = None
    notes: tuple[str, ...] = ()
    credit: str = ""
    kind: Kind | None = None
    """What the numbers are, where the source leaves no doubt."""
    per: int | None = None
    """Per how many people, if they are rates."""
    rolling: int = 1
    """The days that each value sums up, by its heading, even if there is one for every day."""
    dates_begin: bool = False
    """Whether a date is the first of its week."""
    is_of_people: bool = False
    """Whether it was counted from a line list, whose notes must stay out of a scenario."""

    def label(self, day: int) -> str:
        return date.fromordinal(day).isoformat() if self.dated else str(day)

    def spoken(self, day: int) -> str:
        return long_date(date.fromordinal(day)) if self.dated else day_name(day, None)

    def day(self, label: str) -> int:
        try:
            return date.fromisoformat(label.strip()).toordinal() if self.dated else int(label)
        except ValueError:
            if self.dated:
                raise InputError(_("{value} is not a date such as 2020-03-01.", value=quoted(label))) from None
            raise InputError(_("{value} is not a day number.", value=quoted(label))) from None


def first_of_ten_years(reading: Reading) -> int:
    """The first day of the latest stretch that a scenario can hold, with room for the days that a value covers."""
    longest = max((later - earlier for earlier, later in pairwise(reading.days)), default=0)
    room = 2 * min(longest, 366) + reading.rolling
    return next(day for day in reading.days if day >= reading.days[-1] - MAX_DAYS + room)


def _smoothed(by_day: periods.ByDay) -> periods.ByDay:
    weeks = {day: [by_day.get(day + k) for k in range(-3, 4)] for day in by_day}
    means = {day: round(sum(filter(None, week)) / 7, 4) for day, week in weeks.items() if None not in week}
    if not means:
        raise InputError(_("A 7-day mean needs seven consecutive days with values."))
    return means


@in_english
def to_series(
    reading: Reading,
    kind: Kind,
    first: str | None = None,
    last: str | None = None,
    population: float | None = None,
    smooth: bool = False,
) -> Series:
    """The window from `first` to `last`. `smooth` averages the 7 days round each day, where all have a value."""
    are_events = kind in EVENTS
    days, on_moved = periods.on_one_weekday(reading.days)
    by_day = dict(zip(days, reading.values, strict=True))
    low, high = reading.day(first) if first else -math.inf, reading.day(last) if last else math.inf
    by_day, on_rolling = periods.without_overlap(by_day, reading.rolling if are_events else 1, high)
    by_day = _smoothed(by_day) if smooth else by_day
    if not any(low <= day <= high for day in by_day):
        raise InputError(
            _(
                "No value lies in that window. The data run from {first} to {last}.",
                first=reading.spoken(min(by_day)),
                last=reading.spoken(max(by_day)),
            )
        )
    laid = periods.laid_out(by_day, (low, high), reading.dated, are_events, reading.dates_begin)
    first_day = (laid.spans[0] if laid.spans else laid.step) if are_events else 0
    on_periods = " ".join(filter(None, [on_moved, on_rolling, laid.note]))
    return Series.from_dict(
        {
            "name": (reading.name or reading.column or UNNAMED)[:120],
            "kind": kind,
            "values": laid.values,
            "first_day": first_day,
            "step": laid.step,
            "spans": laid.spans,
            "smoothed": smooth,
            "start": date.fromordinal(laid.first - first_day) if reading.dated else None,
            "unit": RATE_UNITS.get(reading.per or 0, ""),
            "population": reading.per or population or reading.population,
            "credit": reading.credit[:1000],
            "note": N_("The data are shown as centred 7-day means.") if smooth else on_periods,
        }
    )
