"""Numbers as a file gives them, and how they become a Series."""

import math
from datetime import date
from itertools import pairwise

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.base.records import Record
from fracepi.data import periods
from fracepi.data.headings import names_only_a_quantity
from fracepi.data.series import EVENTS, MAX_DAYS, RATE_UNITS, USUAL_PER, Kind, Series, Stated
from fracepi.text.language import N_, _
from fracepi.text.wording import day_name, long_date, quoted

UNNAMED = N_("Your data")


class Reading(Record):
    name: str
    """Fit to be a title: typed by the user, or known to be no person's. It may be empty."""
    column: str
    is_column_typed: bool = False
    labels: str = ""
    """What its rows are labelled as, where the table has a column such as "metric"."""
    region: str = ""
    """The label that tells it from the table's other series, whether or not that is fit to be a title."""
    file_name: str = ""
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
    caveat: tuple[int, str] | None = None
    """What its source says of the figures before that day."""
    is_private: bool = False
    """Whether its notes may quote a person's name, and so must stay out of a scenario."""
    is_of_people: bool = False
    """Whether it was counted from a line list."""
    advice: tuple[str, ...] = ()
    """Notes on how to have it read otherwise. They are never stored."""

    @property
    def heading(self) -> str:
        """All that says what the numbers are."""
        return f"{self.column} {self.labels}".strip()

    @property
    def is_column_public(self) -> bool:
        """A table may have a column for each person."""
        return self.is_column_typed or names_only_a_quantity(self.column)

    @property
    def title(self) -> str:
        return self.name or (self.column if self.is_column_public else "") or UNNAMED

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


def per_of(reading: Reading, kind: Stated) -> int | None:
    return reading.per or (USUAL_PER if kind == "rate" else None)


def dated_by_last_days(reading: Reading, kind: Stated) -> Reading:
    """Weekly sums under a heading such as "week starting", as a series has them."""
    moves = kind in EVENTS and reading.dates_begin and periods.are_weekly(reading.days)
    return reading.replace(days=[day + periods.WEEK - 1 for day in reading.days]) if moves else reading


@in_english
def to_series(
    reading: Reading,
    kind: Stated,
    first: str | None = None,
    last: str | None = None,
    population: float | None = None,
    smooth: bool = False,
) -> Series:
    """The window from `first` to `last`. `smooth` averages the 7 days round each day, where all have a value.

    A `population` turns a rate of new cases into counts.
    """
    are_events, per = kind in EVENTS, per_of(reading, kind)
    on_counts = ""
    if kind == "rate" and per and population:
        reading, per = reading.replace(values=[round(value * population / per, 1) for value in reading.values]), None
        on_counts = _("The rates are turned into counts by the population.")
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
    notes = [N_("The data are shown as centred 7-day means.")] if smooth else [on_moved, on_rolling, laid.note]
    if reading.caveat and laid.first < reading.caveat[0]:
        notes.insert(0, reading.caveat[1])
    return Series.from_dict(
        {
            "name": reading.title[:120],
            "kind": "new" if kind == "rate" else kind,
            "values": laid.values,
            "first_day": first_day,
            "step": laid.step,
            "spans": laid.spans,
            "smoothed": smooth,
            "start": date.fromordinal(laid.first - first_day) if reading.dated else None,
            "unit": RATE_UNITS.get(per or 0, ""),
            "population": None if kind == "level" else per or population or reading.population,
            "credit": reading.credit[:1000],
            "note": " ".join(filter(None, [*notes, on_counts])),
        }
    )
