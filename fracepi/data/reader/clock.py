"""Which of a row's cells tell its time, and how."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fracepi.data import names
from fracepi.data.reader.dates import coded_date, is_date, lacks_year
from fracepi.data.reader.numbers import Cell
from fracepi.data.reader.rows import Row, as_text, cell_at

_NUMBERED = re.compile(r"(?:(?:day|tag|week|woche|d|t)[ _]?)?(-?\d{1,5})(?:[.,]0+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Clock:
    """Reads a row's time: a date's spelling, or a day or week number."""

    columns: tuple[int, ...]
    """One column; or year and week; or year, month and day."""
    title: str = ""
    numbered: bool = False

    def read(self, cells: Sequence[Cell]) -> str | None:
        parts = [cell_at(cells, column) for column in self.columns]
        if self.numbered:
            return str(int(match[1])) if (match := _NUMBERED.fullmatch(as_text(parts[0]))) else None
        text = ("-W" if len(parts) == 2 else "-").join(map(as_text, parts))
        if is_date(text):
            return text
        hints = names.words(self.title)
        return coded_date(text, bool(hints & (names.DATE | names.DAY)), bool(hints & names.WEEK))

    @property
    def step(self) -> int:
        """Days from one number to the next."""
        return 7 if names.words(self.title) & names.WEEK else 1


def clocks(sample: list[Row], header: Sequence[Cell], first_number: int) -> Iterator[Clock]:
    """Ways to read a time from a row, the most trustworthy first.

    `first_number` is the first row that has a number.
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

    def doubts(clock: Clock) -> tuple[bool, bool]:
        """A date that never changes is the report's, and one called just "date" is the likeliest."""
        words = names.words(clock.title)
        return len({clock.read(cells) for _, cells in sample} - {None}) < 2, not (words and words <= names.DATE)

    yield from sorted(single, key=doubts)
    for parts in ((names.YEAR, names.MONTH, names.DAY), (names.YEAR, names.WEEK)):
        if all(found := [named(part) for part in parts]):
            yield Clock(tuple(columns[0] for columns in found))
    for k in named(names.DAY | names.WEEK, exactly=True) + named(names.DAY | names.WEEK):
        if not names.words(titles[k]) & (names.COUNT | names.RATE) and not named(names.MONTH):
            yield Clock((k,), titles[k], numbered=True)
    counter = Clock((0,), titles[0], numbered=True)
    steps = Counter(
        abs(int(b) - int(a)) for a, b in pairwise(filter(None, (counter.read(cells) for _, cells in sample)))
    )
    if 2 * (steps[1] + steps[7]) > steps.total() and not any(lacks_year(cell) for cell in sample[first_number][1]):
        yield counter
