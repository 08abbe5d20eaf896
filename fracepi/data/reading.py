"""Numbers as a file gives them, and how they become a Series."""

import math
from collections import Counter
from datetime import date
from itertools import groupby

import numpy as np

from fracepi.base.errors import InputError
from fracepi.base.records import Record
from fracepi.data.reader import names
from fracepi.data.series import MAX_DAYS, Kind, Series
from fracepi.text.wording import counted, day_name, long_date, number, quoted

_FROZEN_POINTS = 7
_JUMP = 6  # times the usual change of the days around
_DEATHS = names.vocabulary("deaths death dead todesfalle todesfaelle deceduti deces muertes")
_HOSPITAL = names.vocabulary(
    "hospital hospitalized hospitalised hosp icu ospedalizzati intensiva ricoverati intensivbetten"
)
_ACTIVE = names.vocabulary("active aktive aktuell current currently prevalence infectious i")
_NEW = names.vocabulary("new neu neue daily nuovi differenz neuerkrankungen")
_PERIOD = names.vocabulary("day week weekly incidence inzidenz")
_CUMULATIVE = names.vocabulary("cumulative cumul cum confirmed kumulativ") | names.TOTAL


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
        return long_date(date.fromordinal(day)) if self.dated else f"day {day}"

    def day(self, label: str) -> int:
        try:
            return date.fromisoformat(label.strip()).toordinal() if self.dated else int(label)
        except ValueError:
            raise InputError(
                f"{quoted(label)} is not a {'date such as 2020-03-01' if self.dated else 'day number'}."
            ) from None


def likely_kind(reading: Reading, file_name: str = "", otherwise: Kind = "active") -> Kind:
    """A first guess from the column's name and the series' shape. Whoever uses it must show it to the user."""
    if reading.kind:
        return reading.kind
    hints = names.words(reading.column or file_name)
    changes = np.diff(reading.values)
    never_falls = (
        len(changes) > 0
        and -changes[changes < 0].sum() <= 0.15 * changes[changes > 0].sum()
        and (changes < 0).mean() < 0.05
    )
    is_new = bool(hints & _NEW or (hints & _PERIOD and not hints & _CUMULATIVE))
    is_total = (
        never_falls
        and not is_new
        and (bool(hints & (_CUMULATIVE | _DEATHS)) or len(changes) >= 40 or otherwise == "new")
    )
    if hints & _DEATHS:
        return "deaths" if is_total else "new-deaths"
    if hints & _HOSPITAL:
        return "hospital"
    if hints & _ACTIVE:
        return "active"
    return "cumulative" if is_total else "new" if is_new else otherwise


def _on_one_weekday(days: tuple[int, ...]) -> tuple[int, ...]:
    """Weekly reports of which a few came early or late, as after a holiday. Other days stay as they are."""
    usual, count = Counter(day % 7 for day in days).most_common(1)[0]
    shifts = [(usual - day + 3) % 7 - 3 for day in days]
    moved = tuple(day + shift for day, shift in zip(days, shifts, strict=True))
    return moved if count >= 0.8 * len(days) and max(map(abs, shifts)) < 3 and len(set(moved)) == len(days) else days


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
    note = f"{counted(moved, 'weekly value')} moved by a day or two, to the others' weekday." * bool(moved)
    if smooth:
        weeks = {day: [by_day.get(day + k) for k in range(-3, 4)] for day in by_day}
        by_day = {day: round(sum(filter(None, week)) / 7, 4) for day, week in weeks.items() if None not in week}
        if not by_day:
            raise InputError("A 7-day mean needs seven consecutive days with values.")
    low, high = reading.day(first) if first else -math.inf, reading.day(last) if last else math.inf
    days = [day for day in by_day if low <= day <= high]
    if not days:
        raise InputError(
            f"No value lies in that window. The data run from {reading.spoken(min(by_day))} to "
            f"{reading.spoken(max(by_day))}."
        )
    step = math.gcd(*np.diff(list(by_day)).tolist()) or 1
    step = step if step <= 31 else 1
    first_day = step if kind in ("new", "new-deaths") else 0
    if days[-1] - days[0] + first_day > MAX_DAYS:
        raise InputError(
            f"The data span {days[-1] - days[0]:,} days; the limit is {MAX_DAYS:,}. Choose a shorter window."
        )
    return Series.from_dict(
        {
            "name": (reading.name or reading.column or "Your data")[:120],
            "kind": kind,
            "values": [by_day.get(day) for day in range(days[0], days[-1] + 1, step)],
            "first_day": first_day,
            "step": step,
            "smoothed": smooth,
            "start": date.fromordinal(days[0] - first_day) if reading.dated else None,
            "population": population or reading.population,
            "credit": reading.credit[:1000],
            "note": "The data are shown as centred 7-day means." if smooth else note,
        }
    )


def flags(series: Series) -> list[str]:
    """What looks wrong in a series. Nothing is changed."""
    days, values = series.points()
    changes, found = np.diff(values), []

    def first(where: np.ndarray, offset: int = 0) -> str:
        return day_name(days[int(where.argmax()) + offset], series.start)

    if (values < 0).any():
        found.append(
            f"Negative on {counted(int((values < 0).sum()), 'day')}, first on {first(values < 0)}: "
            "probably corrections."
        )
    if series.is_running_total and (changes < 0).any():
        found.append(
            f"The total falls on {counted(int((changes < 0).sum()), 'day')}, first on {first(changes < 0, 1)}: "
            "probably corrections."
        )
    moves = np.abs(values[1:] if series.counts_events else changes / np.diff(days))
    jumps = np.array(
        [
            move > 20 + _JUMP * np.quantile(np.delete(moves[max(k - 10, 0) : k + 11], min(k, 10)), 0.75)
            for k, move in enumerate(moves)
        ]
        if len(moves) > 7
        else []
    )
    if jumps.any():
        largest = int((moves * jumps).argmax())
        found.append(
            f"{counted(int(jumps.sum()), 'sudden jump')}, the largest by {number(moves[largest])} on "
            f"{day_name(days[largest + 1], series.start)}: probably a backlog or a new definition."
        )
    runs = [list(run) for _, run in groupby(range(len(values)), key=values.__getitem__)]
    frozen = max((run for run in runs if values[: run[0] + 1].max() > 0.02 * values.max()), key=len, default=[])
    if len(frozen) >= _FROZEN_POINTS:
        begin, end = (day_name(days[k], series.start) for k in (frozen[0], frozen[-1]))
        found.append(f"Frozen at {number(values[frozen[0]])} from {begin} to {end}: reporting may have stopped.")
    if gaps := series.values.count(None):
        found.append(f"{counted(gaps, 'gap')} in the series. They stay empty.")
    return found
