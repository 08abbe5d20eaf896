"""Tables whose year stands apart from its week or month: across the top, in a season, or in the sheet's name."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fracepi.data import names
from fracepi.data.reader.dates import is_date, month_number
from fracepi.data.reader.numbers import Cell
from fracepi.data.reader.rows import Row, Table, as_text, cell_at, clean
from fracepi.text.language import _

_YEARS = re.compile(r"((?:19|20)\d\d)(?: ?[-/–] ?(\d\d|\d{4}))?\*?")
_SEASON = names.vocabulary("season saison temporada stagione")
_SEASON_BEGINS = {"week": range(27, 46), "month": range(7, 12)}

Cells = list[Cell]


@dataclass(frozen=True)
class Unfolded:
    """With a row for each time, and the year in a column of its own."""

    table: Table
    header: Row
    unfold: Callable[[Cells], list[Cells]]

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.table.notes, _("Each week or month was joined with its year."))

    def rows(self) -> Iterator[Row]:
        for line, cells in self.table.rows():
            if line > self.header[0]:
                yield from ((line, one) for one in self.unfold([clean(cell) for cell in cells]))
            else:
                yield line, list(self.header[1]) if line == self.header[0] else cells


def _years(cell: Cell) -> tuple[int, ...]:
    """One, or the two of a season such as 2020/21."""
    if not (found := _YEARS.fullmatch(as_text(cell))):
        return ()
    first = int(found[1])
    return (first,) if not found[2] else (first, first + 1) if int(found[2]) % 100 == (first + 1) % 100 else ()


def _position(cell: Cell) -> int | None:
    """Of a week or a month, in its year."""
    found = re.fullmatch(r"(?:week|woche|wk|kw|w)? ?(\d\d?)", text := names.folded(as_text(cell)))
    return int(found[1]) if found else month_number(text)


def _beginning(first: Cell, unit: str) -> int:
    """Seasons begin where the table shows one to begin, or else at midsummer."""
    position = _position(first) or 0
    return position if position in _SEASON_BEGINS[unit] else _SEASON_BEGINS[unit][0]


def _dated(years: tuple[int, ...], cell: Cell, beginning: int) -> Cells:
    """What is no time, such as a total, gets no year."""
    if not years or (position := _position(cell)) is None:
        return ["", ""]
    return [str(years[0] if position >= beginning else years[-1]), str(position)]


def _parts_of_years(header: Cells, body: Sequence[Cells]) -> tuple[int, str] | None:
    """The column of weeks or months that have no year, and which they are."""
    for column, title in enumerate(header):
        words, cells = names.words(as_text(title)), [cell_at(row, column) for row in body]
        if 2 * sum(_position(cell) is not None for cell in cells) > len(cells):
            if words & names.WEEK and not words & names.COUNT:
                return column, "week"
            if words & names.MONTH or len({month_number(as_text(cell)) for cell in cells} - {None}) > 2:
                return column, "month"
    return None


def _from_across(table: Table, header: Row, timed: list[int], down: int, unit: str, first: Cell) -> Unfolded:
    """`timed` are the columns that years or months head. An empty cell is no row, as week 53 mostly is not.

    `first` is the first week or month that is listed.
    """
    line, titles = header
    labels = [k for k in range(timed[0]) if k != down]

    def time(cells: Cells, column: int) -> Cells:
        year, part = (titles[column], cell_at(cells, down))[:: 1 if _years(titles[column]) else -1]
        return _dated(_years(year), part, _beginning(first, unit))

    def unfold(cells: Cells) -> list[Cells]:
        named = [cell_at(cells, k) for k in labels]
        rows = [[*time(cells, k), *named, cell_at(cells, k)] for k in timed if cell_at(cells, k) != ""]
        return [row for row in rows if row[0]] or rows[:1]

    return Unfolded(table, (line, ["year", unit, *(titles[k] for k in labels), "value"]), unfold)


def _unfolded(table: Table, header: Row, body: Sequence[Cells], sheet: str) -> Unfolded | None:
    line, titles = header
    months = [k for k, title in enumerate(titles) if month_number(as_text(title))]
    if len(months) > 5:
        years = (k for k in range(months[0]) if 2 * sum(bool(_years(cell_at(row, k))) for row in body) > len(body))
        return (
            None
            if (down := next(years, None)) is None
            else _from_across(table, header, months, down, "month", titles[months[0]])
        )
    if not (found := _parts_of_years(titles, body)):
        return None
    down, unit = found
    if len(years_across := [k for k, title in enumerate(titles) if k > down and _years(title)]) > 1:
        return _from_across(table, header, years_across, down, unit, cell_at(body[0], down))
    words = [names.words(as_text(title)) for title in titles]
    season = next((k for k, own in enumerate(words) if own & _SEASON and _years(cell_at(body[0], k))), None)
    named = _years(stated[0]) if (stated := _YEARS.search(sheet)) else ()
    if any(own & (names.YEAR | names.DAY) for own in words) or (season is None and not named):
        return None
    changes = (row for above, row in pairwise(body) if cell_at(row, season or 0) != cell_at(above, season or 0))
    beginning = _beginning(cell_at(body[0] if season is None else next(changes, body[0]), down), unit)

    def unfold(cells: Cells) -> list[Cells]:
        years = named if season is None else _years(cell_at(cells, season))
        return [[*_dated(years, cell_at(cells, down), beginning), *others(cells)]]

    def others(cells: Cells) -> Cells:
        return [cell for k, cell in enumerate(cells) if k not in (down, season)]

    return Unfolded(table, (line, ["year", unit, *others(titles)]), unfold)


def with_years(table: Table, sample: list[Row], sheet: str) -> Table:
    """The table itself, unless it is one of those."""
    for position in range(min(10, len(sample) - 1)):
        header, body = sample[position], [cells for _line, cells in sample[position + 1 :]]
        if position and header[1][0] == "":  # as in SurvStat, where the weeks' heading stands a row higher
            header = header[0], [sample[position - 1][1][0], *header[1][1:]]
        if len(header[1]) > 1 and not any(map(is_date, body[0])) and (found := _unfolded(table, header, body, sheet)):
            return found
    return table
