"""Observed counts, laid on the model's days."""

from datetime import date
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.base.records import Name, Number, Prose, Record, Whole
from fracepi.text.language import N_, _, ngettext, translated
from fracepi.text.wording import quoted, with_unit

MAX_DAYS = 3650
MAX_VALUES = 40_000
LONGEST_STEP = 31

Kind = Literal["active", "new", "cumulative", "deaths", "new-deaths", "hospital", "admissions", "level"]
KINDS: dict[Kind, str] = {
    "active": N_("Active cases"),
    "new": N_("New cases"),
    "cumulative": N_("Cases so far"),
    "deaths": N_("Deaths so far"),
    "new-deaths": N_("New deaths"),
    "hospital": N_("In hospital"),
    "admissions": N_("New admissions"),
    # Translators: a measurement that is no count of people, such as virus in wastewater.
    "level": N_("Measured level"),
}
Stated = Kind | Literal["rate"]
"""What a column can be said to hold. A series keeps a rate as new cases with a unit."""
STATED: dict[Stated, str] = {**KINDS, "rate": N_("New cases as a rate")}  # type: ignore[dict-item]
USUAL_PER = 100_000

EVENTS: tuple[Stated, ...] = ("new", "new-deaths", "admissions", "rate")
TOTALS: tuple[Kind, ...] = ("cumulative", "deaths")

Period = Literal["day", "week", "month", "quarter", "year", "irregular"]
_CALENDAR: dict[Period, tuple[int, int]] = {"month": (28, 31), "quarter": (89, 92), "year": (365, 366)}
RATE_UNITS = {
    1_000: N_("per 1,000 people"),
    10_000: N_("per 10,000 people"),
    100_000: N_("per 100,000 people"),
    1_000_000: N_("per million people"),
}

Role = Literal["cases", "icu", "deaths"]
ROLES: dict[Role, Kind] = {"cases": "new", "icu": "hospital", "deaths": "new-deaths"}
"""The series that can be tracked."""


def role_title(role: Role) -> str:
    return {"cases": _("New cases"), "icu": _("Intensive care"), "deaths": _("New deaths")}[role]


def _written_as_date(value: object) -> object:
    """Pydantic would take a number for seconds since 1970."""
    if not isinstance(value, date) and not (isinstance(value, str) and "-" in value[1:]):
        raise InputError(_("{value} is not a date. Write one as 2020-03-21.", value=quoted(value)))
    return value


Day0 = Annotated[date, Field(ge=date(1000, 1, 1), le=date(9000, 1, 1)), BeforeValidator(_written_as_date)]


class Series(Record):
    """`values[k]` belongs to `days[k]`; None is a gap. A count of new events `covers` the days up to its own."""

    _subject = N_("The series")

    name: Name = N_("Data")
    kind: Kind = "active"
    values: tuple[Number | None, ...] = Field(min_length=1, max_length=MAX_VALUES)
    first_day: Whole = Field(default=0, ge=0, le=MAX_DAYS)
    step: Whole = Field(default=1, ge=1, le=LONGEST_STEP)
    spans: tuple[Annotated[Whole, Field(ge=1, le=MAX_DAYS)], ...] = Field(default=(), max_length=MAX_VALUES)
    """In place of `step`, where the periods differ in length: the days of each."""
    start: Day0 | None = None
    """The date of day 0."""
    smoothed: bool = False
    """Whether the values are centred 7-day means."""
    unit: Name = ""
    population: Annotated[Number, Field(gt=0)] | None = None
    credit: Prose = ""
    note: Prose = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if all(value is None for value in self.values):
            raise InputError(_("The series holds no number."))
        if self.spans and (len(self.spans) != len(self.values) or self.step != 1):
            raise InputError(_("spans needs one number for each value, and stands in place of step."))
        if self.counts_events and self.first_day < self.covers[0]:
            raise InputError(
                _(
                    "A count of new events covers the days before it, so first_day must be at least {step}.",
                    step=int(self.covers[0]),
                )
            )
        return self

    @property
    def counts_events(self) -> bool:
        return self.kind in EVENTS

    @property
    def is_running_total(self) -> bool:
        return self.kind in TOTALS

    @property
    def covers(self) -> IntArray:
        """The length of each value's period."""
        return np.array(self.spans) if self.spans else np.full(len(self.values), self.step)

    @property
    def reported_covers(self) -> IntArray:
        """The same for its `points`."""
        return self.covers[[value is not None for value in self.values]]

    @property
    def days(self) -> IntArray:
        """The day of each value, gaps included."""
        covers = self.covers
        return np.asarray(self.first_day + covers.cumsum() - covers[0])

    @property
    def last_day(self) -> int:
        return self.first_day + (sum(self.spans[1:]) if self.spans else (len(self.values) - 1) * self.step)

    @property
    def usual_span(self) -> int:
        return round(float(np.median(self.spans))) if self.spans else self.step

    @property
    def period(self) -> Period:
        """What one value stands for: "day", "week", "month", "quarter", "year", or else "irregular"."""
        if not self.spans:
            return "day" if self.step == 1 else "week" if self.step == 7 else "irregular"
        low, high = min(self.spans), max(self.spans)
        return next((name for name, (least, most) in _CALENDAR.items() if least <= low and high <= most), "irregular")

    @property
    def per(self) -> int | None:
        """Per how many people a rate is given."""
        return next((people for people, unit in RATE_UNITS.items() if unit == self.unit), None)

    @property
    def quantity(self) -> str:
        """What an axis calls the numbers."""
        if not self.counts_events:
            return with_unit(translated(KINDS[self.kind]), self.unit)
        days = 0 if self.spans else self.step
        return with_unit(events_title(self.kind, self.period, days), self.unit)

    def points(self) -> tuple[IntArray, FloatArray]:
        """The days that have a value, and those values."""
        values = np.array(self.values, dtype=float)
        present = ~np.isnan(values)
        return self.days[present], values[present]

    def between(self, first: int, last: int) -> Self | None:
        """From its first value on or after the day `first`, to its last up to `last`. Day 0 stays."""
        days = self.days
        inside = [k for k in np.flatnonzero((days >= first) & (days <= last)).tolist() if self.values[k] is not None]
        if not inside:
            return None
        kept = slice(inside[0], inside[-1] + 1)
        return self.model_copy(
            update={"first_day": int(days[kept][0]), "values": self.values[kept], "spans": self.spans[kept]}
        )


def refuse_too_long(series: Series) -> None:
    """A model runs for ten years at most."""
    if series.last_day > MAX_DAYS:
        raise InputError(
            ngettext(
                "The data span {count:,} day; the limit is {limit:,}. Choose a shorter window.",
                "The data span {count:,} days; the limit is {limit:,}. Choose a shorter window.",
                series.last_day,
                limit=MAX_DAYS,
            )
        )


_PER_PERIOD: dict[Period, tuple[str, str, str]] = {
    "day": (N_("New cases a day"), N_("New deaths a day"), N_("New admissions a day")),
    "week": (N_("New cases a week"), N_("New deaths a week"), N_("New admissions a week")),
    "month": (N_("New cases a month"), N_("New deaths a month"), N_("New admissions a month")),
    "quarter": (N_("New cases a quarter"), N_("New deaths a quarter"), N_("New admissions a quarter")),
    "year": (N_("New cases a year"), N_("New deaths a year"), N_("New admissions a year")),
    "irregular": (
        N_("New cases since the report before"),
        N_("New deaths since the report before"),
        N_("New admissions since the report before"),
    ),
}


def events_title(kind: Kind, period: Period, days: int = 0) -> str:
    """For events, or the rises of their total. `days` is the length of periods that have no name, if all are alike."""
    which = {"deaths": 1, "new-deaths": 1, "admissions": 2}.get(kind, 0)
    if period != "irregular" or not days:
        return translated(_PER_PERIOD[period][which])
    return (
        ngettext("New cases in {count} day", "New cases in {count} days", days),
        ngettext("New deaths in {count} day", "New deaths in {count} days", days),
        ngettext("New admissions in {count} day", "New admissions in {count} days", days),
    )[which]
