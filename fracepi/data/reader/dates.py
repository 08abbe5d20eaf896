"""Dates, however they are spelled."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache, lru_cache
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from babel.dates import format_date, get_day_names, get_month_names
from epiweeks import Week

from fracepi.base.errors import InputError
from fracepi.data.names import folded
from fracepi.data.reader.numbers import Cell
from fracepi.text.language import _, language
from fracepi.text.wording import quoted

_LANGUAGES = ("en", "de", "de_AT", "fr", "es", "it", "pt", "nl", "sv", "da", "pl", "tr", "ru")
_FILLERS = {"de", "del", "of", "the", "st", "nd", "rd", "th", "er", "feira"}
_TIME = re.compile(
    r"[t ,_]+(?:at )?\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?|uhr)?"
    r" ?(?:[a-z]{1,4})? ?(?:[+-]\d\d:?(?:\d\d)?)?$"
)
_REMARK = re.compile(r" ?(?:[*†]+|\([^\d()]+\))$")
_NUMERIC = re.compile(r"x?(\d{1,4}) ?([-/._年년 ]) ?(\d{1,2}) ?(?:\2|月|월) ?(\d{1,4})[.日일]?")
_WEEK_WORD = r"(?:w|wk|week|kw|cw|woche|s|se|sem|semaine|semana|settimana|v|vecka|uge|uke)\.? ?"
_WEEK = re.compile(rf"(?P<year>\d{{4}})[-/ ]*{_WEEK_WORD}(?P<week>\d{{1,2}})(?:-(?P<day>[1-7]))?")
_WEEK_FIRST = re.compile(rf"{_WEEK_WORD}(?P<week>\d{{1,2}})[-/, ]+(?P<year>\d{{4}})(?P<day>)")
_YEAR_AND_NUMBER = re.compile(r"((?:19|20)\d\d)[-/ ]?(\d{1,2})")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
EXCEL_DAY_0 = date(1899, 12, 30)


class Spelling(NamedTuple):
    """What a cell may mean: a date (None if impossible) for each order of its parts, or kind of week."""

    readings: Mapping[str, date | None]
    dotted: bool = False
    week: bool = False


@cache
def _names() -> tuple[dict[str, int], set[str]]:
    months, weekdays = {"sept": 9, "mrz": 3, "maerz": 3}, set[str]()
    for locale in _LANGUAGES:
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, locale).items():
                    months.setdefault(folded(name).rstrip("."), number)
            weekdays |= {
                folded(name).rstrip(".").split("-")[0] for name in get_day_names(width, locale=locale).values()
            }
    for name, number in list(months.items()):
        months.setdefault(name[:3], number)
    return months, weekdays


def _date(year: str, month: int | str, day: str) -> date | None:
    full = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 69 else 1900)
    try:
        return date(full, int(month), int(day)) if len(year) in (2, 4) and 1000 < full < 3000 else None
    except ValueError:
        return None


def _week_end(year: str, week: str, system: Literal["iso", "cdc"]) -> date | None:
    try:
        last: date = Week(int(year), int(week), system).enddate()
    except (ValueError, OverflowError):
        return None
    return last if 1000 < last.year < 3000 else None


def _week(year: str, week: str, day: str | None) -> Spelling:
    sunday = _week_end(year, week, "iso")
    if day:
        return Spelling({"any": sunday and sunday - timedelta(days=7 - int(day))})
    return Spelling({"iso": sunday, "mmwr": _week_end(year, week, "cdc")}, week=True)


@lru_cache(maxsize=20_000)
def spelling(cell: str) -> Spelling | None:
    """None for a cell that does not have the form of a date."""
    if not 5 < len(cell) < 60:
        return None
    text = _TIME.sub("", _REMARK.sub("", folded(cell.translate(_DASHES))))
    if week := _WEEK.fullmatch(text) or _WEEK_FIRST.fullmatch(text):
        return _week(week["year"], week["week"], week["day"])
    weekday = re.match(r"([^\W\d]+)\.?,? +(?=\d+[-/.]\d)", text)
    if parts := _NUMERIC.fullmatch(text[weekday.end() :] if weekday and weekday[1] in _names()[1] else text):
        a, mark, b, c = parts.groups()
        if len(a) == 4:
            return Spelling({"any": _date(a, b, c)}) if len(c) < 3 else None
        if len(a) == 3 or len(c) not in (2, 4):
            return None
        readings = {"dmy": _date(c, b, a), "mdy": _date(c, a, b), "ymd": _date(a, b, c) if len(c) == 2 else None}
        return Spelling(readings, dotted=mark == ".")
    numbers = re.findall(r"\d+", text)
    return _with_month_name(numbers, re.findall(r"[^\W\d]+", text)) if len(numbers) == 2 else None


def _with_month_name(numbers: list[str], letters: list[str]) -> Spelling | None:
    if not letters:
        return None
    months, weekdays = _names()
    named = [word for word in letters if word in months]
    if not named or any(word not in weekdays | _FILLERS for word in letters if word != named[-1]):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return Spelling({"any": _date(year, months[named[-1]], day)}) if len(day) < 3 else None


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and spelling(cell) is not None


def lacks_year(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and not cell.replace(".", "", 1).isdigit()
        and any(is_date(cell.rstrip(".") + mark + "2020") for mark in " /.")
    )


def is_possible(text: str) -> bool:
    found = spelling(text)
    return found is not None and any(found.readings.values())


def without_time(text: str) -> str:
    return _TIME.sub("", text.lower()) if ":" in text else text


def is_weekday(name: str) -> bool:
    return folded(name).rstrip(".") in _names()[1]


def month_number(name: str) -> int | None:
    return _names()[0].get(folded(name).rstrip("."))


def coded_date(cell: Cell, named_date: bool, named_week: bool, day_0: date) -> str | None:
    """A date written as a number, put in a form that `spelling` reads. Most need the column's name as a hint."""
    text = f"{cell:.15g}" if isinstance(cell, float) else cell
    if named_week and (week := _YEAR_AND_NUMBER.fullmatch(text)):
        return f"{week[1]}-W{week[2]}"
    if re.fullmatch(r"(19|20)\d{6}", text) and (found := _date(text[:4], text[4:6], text[6:])):
        return found.isoformat()
    if named_date and re.fullmatch(r"[2-5]\d{4}([.,]\d+)?", text):
        return (day_0 + timedelta(days=int(text[:5]))).isoformat()
    if named_date and re.fullmatch(r"1\d{9}(\d{3})?", text):
        return (date(1970, 1, 1) + timedelta(seconds=int(text[:10]))).isoformat()
    return None


def kind_of_weeks(lines: Mapping[str, int], stated: str | None) -> str | None:
    """None if no time is a week. They are ISO weeks unless it is `stated`, or a week 53, or its lack, says MMWR."""
    weeks = {text: found.readings for text in lines if (found := spelling(text)) and found.week}
    if not weeks:
        return None
    kinds = [stated] if stated else ["iso", "mmwr"]

    def merit(kind: str) -> tuple[int, int]:
        ends = [end.toordinal() for readings in weeks.values() if (end := readings[kind])]
        return len(ends), sum(later - earlier == 7 for earlier, later in pairwise(sorted(ends)))

    kind = max(kinds, key=merit)
    if text := next((text for text, readings in weeks.items() if readings[kind] is None), None):
        raise InputError(
            _(
                "Line {line}: there is no {kind} week {cell}. Correct it, or choose the other kind of weeks.",
                line=lines[text],
                kind=kind.upper(),
                cell=quoted(text),
            )
        )
    return kind


def resolve(lines: Mapping[str, int], given: str | None, weeks: str | None) -> dict[str, date]:
    """The date of each spelling, which `lines` maps to its first line. All share one order of day and month."""
    spellings = {text: found for text in lines if (found := spelling(text))}

    def read(order: str) -> dict[str, date | None]:
        return {
            text: found.readings.get("any") or found.readings.get(weeks if weeks and found.week else order)
            for text, found in spellings.items()
        }

    tried = {order: read(order) for order in ([given] if given else ["dmy", "mdy", "ymd"])}
    possible = {order: {t: d for t, d in dates.items() if d} for order, dates in tried.items() if all(dates.values())}
    if not possible:
        best = min(tried.values(), key=lambda dates: list(dates.values()).count(None))
        text = next(text for text, found in best.items() if found is None)
        raise InputError(
            _(
                "Line {line}: {cell} is not a real date, in the order that the other dates have.",
                line=lines[text],
                cell=quoted(text),
            )
        )
    if len(possible) > 1:  # a reading that puts the rows years apart is no reading of daily or weekly counts
        possible = {order: dates for order, dates in possible.items() if _typical_gap(dates) < 300} or possible
    if "dmy" in possible and all(found.dotted or found.week or "any" in found.readings for found in spellings.values()):
        return possible["dmy"]  # nobody writes the month first with dots
    for dates in possible.values():  # the first of each month, and not the first days of each January
        if {found.day for found in dates.values()} == {1} and len({found.year for found in dates.values()}) > 1:
            return dates
    first, *others = possible.values()
    for other in others:
        for text, one in first.items():
            if other[text] != one:
                raise InputError(
                    _(
                        "Is {cell} in {month} or {other_month}? Choose a date order.",
                        cell=text,
                        month=_month(one, other[text]),
                        other_month=_month(other[text], one),
                    )
                )
    return first


def _month(one: date, other: date) -> str:
    return format_date(one, "LLLL" if one.year == other.year else "LLLL y", locale=language())


def _typical_gap(dates: Mapping[str, date]) -> float:
    return median([(later - earlier).days for earlier, later in pairwise(sorted(set(dates.values())))] or [0])
