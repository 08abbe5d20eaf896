"""Which of a row's cells tell its time, and how."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise, product
from typing import Literal

from fracepi.data import names
from fracepi.data.reader.dates import EXCEL_DAY_0, coded_date, is_date, lacks_year, spelling
from fracepi.data.reader.months import Unit, last_day_of
from fracepi.data.reader.numbers import Cell
from fracepi.data.reader.rows import Row, as_text, cell_at

_NUMBERED = re.compile(r"(?:(?:day|tag|week|woche|d|t)[ _]?)?(-?\d{1,5})(?:[.,]0+)?", re.IGNORECASE)
_WEEK_MARK = re.compile(r"^(?:week|woche|wk|kw|w|semaine|semana|sem|se|s)\.? ?", re.IGNORECASE)
_FLOAT = re.compile(r"\d{1,6}[.,](?:0+|\d+[eE]\+?0?\d)")
ONSET = names.vocabulary("onset erkrankungsbeginn erkrankungsdatum symptombeginn")
_DATED = names.DATE | names.DAY | ONSET
_PERIOD = names.vocabulary("period periode zeitraum")
_BEGINNING = re.compile(r"start|commenc|wochenbeginn|week of|\b(beginn?(ing)?|sdate|debut|inicio|from|von|ab|w/?c)\b")
_YEAR_AND_PERIOD = re.compile(r"(?:19|20)\d\d[-/ ]?(\d\d)")
_ISO = names.vocabulary("iso isoweek isoyear kw kalenderwoche meldewoche")
_MMWR = names.vocabulary("mmwr mmwrweek mmwryear cdc epi epiweek epiyear epidemiologica epidemiological")


def _whole(part: str) -> str:
    """pandas writes 2022.0 in a column that has a gap."""
    return as_text(float(part.replace(",", "."))) if _FLOAT.fullmatch(part) else part


@dataclass(frozen=True)
class Clock:
    """Reads a row's time: a date's spelling, or a day or week number. A month, quarter or year gives its last day."""

    columns: tuple[int, ...]
    """One column; or a year and its week, month or quarter; or year, month and day."""
    title: str = ""
    unit: Literal["date", "number"] | Unit = "date"
    day_0: date = EXCEL_DAY_0
    """Of dates that a spreadsheet has left as numbers."""
    in_weeks: bool = False
    """Whether 202301 is a week, although the heading does not say so."""
    is_followed: bool = False
    """Whether another column has the last day of the week that its date begins."""

    @property
    def numbered(self) -> bool:
        return self.unit == "number"

    def read(self, cells: Sequence[Cell]) -> str | None:
        parts = [as_text(cell_at(cells, column)) for column in self.columns]
        parts = [*map(_whole, parts)] if len(parts) > 1 or self.unit == "year" or self.in_weeks else parts
        if self.unit == "number":
            return str(int(match[1])) if (match := _NUMBERED.fullmatch(parts[0])) else None
        if self.unit != "date":
            return last_day_of(self.unit, parts)
        text = f"{parts[0]}-W{_WEEK_MARK.sub('', parts[1])}" if len(parts) == 2 else "-".join(parts)
        if is_date(text):
            return text
        hints = names.words(self.title)
        return coded_date(text, bool(hints & _DATED), self.in_weeks or bool(hints & names.WEEK), self.day_0)

    @property
    def step(self) -> int:
        """Days from one number to the next."""
        return 7 if names.words(self.title) & names.WEEK else 1

    @property
    def dates_begin(self) -> bool:
        """Whether a week is dated by its first day."""
        return self.is_followed or bool(_BEGINNING.search(names.folded(self.title)))


def begins_weeks(clock: Clock, body: list[Row]) -> bool:
    def dates(cell: Cell) -> set[date]:
        found = spelling(as_text(cell))
        return set(filter(None, found.readings.values())) if found and not found.week else set()

    def is_followed(cells: Sequence[Cell]) -> bool:
        ends = {first + timedelta(days=6) for first in dates(cell_at(cells, clock.columns[0]))}
        return any(ends & dates(cell) for cell in cells[:200])

    return len(clock.columns) == 1 and all(is_followed(cells) for _line, cells in body[:3])


def stated_weeks(headings: Iterable[str]) -> str | None:
    """The kind of weeks that the headings name."""
    said = [words for words in map(names.words, headings) if words & (names.WEEK | names.YEAR)]
    if any(words & _ISO for words in said):
        return "iso"
    return "mmwr" if any(words & _MMWR for words in said) else None


def clocks(sample: list[Row], header: Sequence[Cell], first_number: int, has_weeks: bool = False) -> Iterator[Clock]:
    """Ways to read a time from a row, the most trustworthy first.

    `first_number` is the first row that has a number. It `has_weeks` if the user has said which.
    """
    width = min(max(len(cells) for _, cells in sample), 200)
    titles = [as_text(cell_at(header, column)) for column in range(width)]

    def named(vocabulary: frozenset[str], exactly: bool = False) -> list[int]:
        return [
            k
            for k, title in enumerate(titles)
            if names.words(title) & vocabulary and not (exactly and len(names.words(title)) > 1)
        ]

    dated = [k for k in range(width) if k == 0 or any(is_date(cell_at(cells, k)) for _, cells in sample)]
    single = [Clock((k,), titles[k]) for k in dict.fromkeys(dated + named(names.DATE | names.WEEK | names.DAY))]

    def doubts(clock: Clock) -> tuple[bool, ...]:
        """A date that never changes is the report's, and one called just "date" is the likeliest."""
        words, is_fixed = names.words(clock.title), len({clock.read(cells) for _, cells in sample} - {None}) < 2
        return is_fixed, names.is_of_birth(clock.title), not (words and words <= names.DATE)

    yield from sorted(single, key=doubts)
    for parts in ((names.YEAR, names.MONTH, names.DAY), (names.YEAR, names.WEEK)):
        if all(found := [named(part) for part in parts]):
            yield Clock(tuple(columns[0] for columns in found))
    for k in dict.fromkeys([*named(names.DATE | _PERIOD), 0]):
        if not names.words(titles[k]) & names.MONTH and _are_weeks(sample[first_number:], k, has_weeks):
            yield Clock((k,), titles[k], in_weeks=True)
    yield from _coarse_clocks(sample, titles, named)
    for k in named(names.DAY | names.WEEK, exactly=True) + named(names.DAY | names.WEEK):
        if not names.words(titles[k]) & (names.COUNT | names.RATE) and not named(names.MONTH):
            yield Clock((k,), titles[k], "number")
    counter = Clock((0,), titles[0], "number")
    steps = Counter(
        abs(int(b) - int(a)) for a, b in pairwise(filter(None, (counter.read(cells) for _, cells in sample)))
    )
    is_yearless = any(lacks_year(cell) for cell in sample[first_number][1]) or named(names.MONTH, exactly=True)
    if 2 * (steps[1] + steps[7]) > steps.total() and not is_yearless:
        yield counter


def _are_weeks(body: list[Row], column: int, is_stated: bool) -> bool:
    """202301 is a month, unless the user or a label such as "isoweek" says otherwise, or the numbers pass 12."""
    codes = (_YEAR_AND_PERIOD.fullmatch(_whole(as_text(cell_at(cells, column)))) for _line, cells in body)
    numbers = {int(code[1]) for code in codes if code}
    is_labelled = any(names.folded(as_text(cell)) in names.WEEK for cell in body[0][1])
    return bool(numbers) and max(numbers) <= 53 and (is_stated or is_labelled or len(numbers - set(range(13))) > 1)


def _coarse_clocks(
    sample: list[Row], titles: list[str], named: Callable[[frozenset[str]], list[int]]
) -> Iterator[Clock]:
    """Months, quarters and years. Beside a column of days or weeks, they only describe those."""
    units: dict[Unit, frozenset[str]] = {"month": names.MONTH, "quarter": names.QUARTER}
    if any(names.words(title) and names.words(title) <= (names.DAY | names.WEEK) - names.DATE for title in titles[1:]):
        return
    for unit, vocabulary in units.items():
        for k in dict.fromkeys([*named(vocabulary), *named(names.DATE | _PERIOD), 0]):
            clock = Clock((k,), titles[k], unit)
            times = [time for _line, cells in sample if (time := clock.read(cells))]
            if k in named(vocabulary) or 2 * len({time[5:7] for time in times}) > min(len(set(times)), 7) > 1:
                yield clock
        for year, k in product(named(names.YEAR)[:1], named(vocabulary)[:1]):
            yield Clock((year, k), titles[k], unit)
    if not named(names.MONTH | names.QUARTER):
        yield from (Clock((k,), titles[k], "year") for k in named(names.YEAR))
        if not names.words(titles[0]) & (names.DAY | names.WEEK):
            yield Clock((0,), titles[0], "year")
