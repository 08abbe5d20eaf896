"""Numbers as a file gives them, and how they become a Series."""

import math
from collections import Counter
from datetime import date
from itertools import groupby

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.records import Record
from fracepi.data import names
from fracepi.data.series import MAX_DAYS, Kind, Series
from fracepi.text.language import N_, _, ngettext
from fracepi.text.wording import day_name, long_date, number, quoted

UNNAMED = N_("Your data")
_FROZEN_POINTS = 7
_JUMP = 6  # times the usual change of the days around
_HOSPITAL = names.vocabulary(
    "hospital hospitalized hospitalised hosp icu ospedalizzati intensiva ricoverati intensivbetten"
)
_PERIOD = names.vocabulary("day week weekly incidence inzidenz")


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
    """What the numbers are, where the publisher says."""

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


def mostly_rises(changes: FloatArray) -> bool:
    """As a running total does, whose only falls are corrections."""
    return bool(-changes[changes < 0].sum() <= 0.15 * changes[changes > 0].sum())


def likely_kind(reading: Reading, file_name: str = "", otherwise: Kind = "active") -> Kind:
    """A first guess from the column's name and the series' shape. Whoever uses it must show it to the user."""
    if reading.kind:
        return reading.kind
    hints = names.words(reading.column or file_name)
    changes = np.diff(reading.values)
    never_falls = len(changes) > 0 and mostly_rises(changes) and (changes < 0).mean() < 0.05
    is_new = bool(hints & names.NEW or (hints & _PERIOD and not hints & names.CUMULATIVE))
    is_total = (
        never_falls
        and not is_new
        and (bool(hints & (names.CUMULATIVE | names.DEATHS)) or len(changes) >= 40 or otherwise == "new")
    )
    if hints & names.DEATHS:
        return "deaths" if is_total else "new-deaths"
    if hints & _HOSPITAL:
        return "hospital"
    if hints & names.ACTIVE:
        return "active"
    return "cumulative" if is_total else "new" if is_new else otherwise


def _on_one_weekday(days: tuple[int, ...]) -> tuple[int, ...]:
    """Weekly reports of which a few came early or late, as after a holiday. Other days stay as they are."""
    usual, count = Counter(day % 7 for day in days).most_common(1)[0]
    shifts = [(usual - day + 3) % 7 - 3 for day in days]
    moved = tuple(day + shift for day, shift in zip(days, shifts, strict=True))
    return moved if count >= 0.8 * len(days) and max(map(abs, shifts)) < 3 and len(set(moved)) == len(days) else days


def _note_on_moved(count: int) -> str:
    if not count:
        return ""
    return ngettext(
        "{count:,} weekly value moved by a day or two, to the others' weekday.",
        "{count:,} weekly values moved by a day or two, to the others' weekday.",
        count,
    )


def to_series(
    reading: Reading,
    kind: Kind,
    first: str | None = None,
    last: str | None = None,
    population: float | None = None,
    smooth: bool = False,
) -> Series:
    """The window from `first` to `last`. `smooth` averages the 7 days round each day, where all have a value."""
    regular = _on_one_weekday(reading.days)
    by_day = dict(zip(regular, reading.values, strict=True))
    moved = sum(a != b for a, b in zip(regular, reading.days, strict=True))
    if smooth:
        weeks = {day: [by_day.get(day + k) for k in range(-3, 4)] for day in by_day}
        by_day = {day: round(sum(filter(None, week)) / 7, 4) for day, week in weeks.items() if None not in week}
        if not by_day:
            raise InputError(_("A 7-day mean needs seven consecutive days with values."))
    low, high = reading.day(first) if first else -math.inf, reading.day(last) if last else math.inf
    days = [day for day in by_day if low <= day <= high]
    if not days:
        raise InputError(
            _(
                "No value lies in that window. The data run from {first} to {last}.",
                first=reading.spoken(min(by_day)),
                last=reading.spoken(max(by_day)),
            )
        )
    step = math.gcd(*np.diff(list(by_day)).tolist()) or 1
    step = step if step <= 31 else 1
    first_day = step if kind in ("new", "new-deaths") else 0
    if days[-1] - days[0] + first_day > MAX_DAYS:
        raise InputError(
            ngettext(
                "The data span {count:,} day; the limit is {limit:,}. Choose a shorter window.",
                "The data span {count:,} days; the limit is {limit:,}. Choose a shorter window.",
                days[-1] - days[0],
                limit=MAX_DAYS,
            )
        )
    return Series.from_dict(
        {
            "name": (reading.name or reading.column or UNNAMED)[:120],
            "kind": kind,
            "values": [by_day.get(day) for day in range(days[0], days[-1] + 1, step)],
            "first_day": first_day,
            "step": step,
            "smoothed": smooth,
            "start": date.fromordinal(days[0] - first_day) if reading.dated else None,
            "population": population or reading.population,
            "credit": reading.credit[:1000],
            "note": N_("The data are shown as centred 7-day means.") if smooth else _note_on_moved(moved),
        }
    )


def flags(series: Series) -> list[str]:
    """What looks wrong in a series. Nothing is changed."""
    return [flag for check in (_negative, _falling, _jumping, _frozen, _gaps) if (flag := check(series))]


def _negative(series: Series) -> str:
    days, values = series.points()
    below = days[values < 0]
    if not len(below):
        return ""
    return ngettext(
        "Negative on {count:,} day, first on {day}: probably corrections.",
        "Negative on {count:,} days, first on {day}: probably corrections.",
        len(below),
        day=day_name(below[0], series.start),
    )


def _falling(series: Series) -> str:
    days, values = series.points()
    falls = days[1:][np.diff(values) < 0]
    if not (series.is_running_total and len(falls)):
        return ""
    return ngettext(
        "The total falls on {count:,} day, first on {day}: probably corrections.",
        "The total falls on {count:,} days, first on {day}: probably corrections.",
        len(falls),
        day=day_name(falls[0], series.start),
    )


def _usual_around(moves: FloatArray, k: int) -> float:
    """The upper quartile of the ten moves on either side."""
    return float(np.quantile(np.delete(moves[max(k - 10, 0) : k + 11], min(k, 10)), 0.75))


def _jumping(series: Series) -> str:
    days, values = series.points()
    moves = np.abs(values[1:] if series.counts_events else np.diff(values) / np.diff(days))
    if len(moves) <= 7:
        return ""
    jumps = [k for k, move in enumerate(moves) if move > 20 + _JUMP * _usual_around(moves, k)]
    if not jumps:
        return ""
    largest = max(jumps, key=lambda k: moves[k])
    return ngettext(
        "{count:,} sudden jump, the largest by {size} on {day}: probably a backlog or a new definition.",
        "{count:,} sudden jumps, the largest by {size} on {day}: probably a backlog or a new definition.",
        len(jumps),
        size=number(moves[largest]),
        day=day_name(days[largest + 1], series.start),
    )


def _frozen(series: Series) -> str:
    days, values = series.points()
    runs = [list(run) for _value, run in groupby(range(len(values)), key=values.__getitem__)]
    longest = max((run for run in runs if values[: run[0] + 1].max() > 0.02 * values.max()), key=len, default=[])
    if len(longest) < _FROZEN_POINTS:
        return ""
    return _(
        "Frozen at {value} from {first} to {last}: reporting may have stopped.",
        value=number(values[longest[0]]),
        first=day_name(days[longest[0]], series.start),
        last=day_name(days[longest[-1]], series.start),
    )


def _gaps(series: Series) -> str:
    if not (gaps := series.values.count(None)):
        return ""
    return ngettext(
        "{count:,} gap in the series. It stays empty.", "{count:,} gaps in the series. They stay empty.", gaps
    )
