"""The second pass over a file: the cells of one series, and the lines that were passed over."""

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.reader.dates import is_date
from fracepi.data.reader.layout import Layout, too_many_cells
from fracepi.data.reader.numbers import Cell, is_blank, is_number
from fracepi.data.reader.rows import Row, as_text, cell_at, clean
from fracepi.data.reader.selection import Selection
from fracepi.data.reader.spill import refuse_spill
from fracepi.data.reader.survey import Survey, is_row_of_counts
from fracepi.text.language import _
from fracepi.text.wording import quoted

LINES_KEPT = 4
_MOST_VALUES = 600_000


class Entry(NamedTuple):
    line: int
    part: str
    time: str
    cell: Cell


class Lines:
    """How many lines, and the first few."""

    def __init__(self, lines: Sequence[int] = ()) -> None:
        self.count, self.first = len(lines), list(dict.fromkeys(lines))[:LINES_KEPT]

    def add(self, line: int) -> None:
        self.count += 1
        if len(self.first) < LINES_KEPT:
            self.first.append(line)


class Collected(NamedTuple):
    entries: list[Entry]
    populations: dict[str, Cell]
    """Of each part."""
    untimed: Lines
    """Rows without a date or, in a wide table, without numbers."""
    second_table: Lines


def collect(survey: Survey, selection: Selection, title: str) -> Collected:
    """`title` is that of the chosen column, and empty in a wide table."""
    layout, width = survey.layout, len(survey.layout.header)
    entries: list[Entry] = []
    populations: dict[str, Cell] = {}
    untimed, second_table = Lines(), Lines()
    own_dates = max((k for k in layout.beside if k < survey.columns.get(title, 0)), default=None)
    population = _population_column(layout)
    commas = getattr(survey.table, "separator", "") == ","
    may_spill = [k for k in layout.numbers if k <= survey.columns[title]] if commas and title else []
    latest: dict[str, Row] = {}
    # Raw cells repeat from row to row, so each is interpreted only once.
    raw_time, raw_label = itemgetter(*layout.clock.columns), itemgetter(*layout.labels, -1)
    times: dict[object, str] = {}
    parts: dict[object, str | None] = {}
    for line, cells in survey.body():
        if second_table.count:
            second_table.add(line)
            continue
        if own_dates and clean(cells[own_dates]) not in ("", cell_at(cells, layout.clock.columns[0])):
            raise InputError(
                _(
                    "{column} belongs to a second table, which has dates of its own (line {line}). "
                    "Choose those as the date column.",
                    column=quoted(title),
                    line=line,
                )
            )
        if layout.across:
            time = "all" if is_row_of_counts(layout, cells) else None
        elif (time := times.get(raw_time(cells))) is None and (time := layout.clock.read(cells)):
            times[raw_time(cells)] = time
        if time is None:
            if not layout.across and survey.label_of(cells) in selection.parts:
                _refuse_spoilt_time(layout, (line, cells), survey.columns[title])
            begins_second_table = (entries or not title) and _heads_another_table(survey, cells, title)
            (second_table if begins_second_table else untimed).add(line)
            continue
        if raw_label(cells) not in parts:
            parts[raw_label(cells)] = selection.parts.get(survey.label_of(cells))
        if (part := parts[raw_label(cells)]) is None:
            continue
        if any(clean(cell) != "" for cell in cells[width:]):
            raise too_many_cells(line)
        if may_spill:
            refuse_spill(latest.get(part, (line, cells)), (line, cells), may_spill)
            latest[part] = line, cells
        for column, when in layout.across or [(survey.columns[title], time)]:
            cell = clean(cells[column])
            cell = 0.0 if layout.blank_is_zero and is_blank(cell) else cell
            entries.append(Entry(line, part, when, cell[:80] if isinstance(cell, str) else cell))
        if population is not None and is_number(clean(cells[population])):
            populations[part] = clean(cells[population])
        if len(entries) > _MOST_VALUES:
            raise InputError(
                _(
                    "This series has more than {limit:,} rows. It needs one row for each day: sum it up first.",
                    limit=_MOST_VALUES,
                )
            )
    return Collected(entries, populations, untimed, second_table)


def _population_column(layout: Layout) -> int | None:
    for column in layout.numbers:
        words = names.words(layout.header[column]) - {"data"}
        if words and words <= names.POPULATION:
            return column
    return None


def _refuse_spoilt_time(layout: Layout, row: Row, column: int) -> None:
    """A number beside a cell that is mostly digits, and yet no time, would be lost."""
    line, cells = row
    written = as_text(cell_at(cells, layout.clock.columns[-1]))
    if names.is_whole(as_text(cell_at(cells, layout.clock.columns[0]))):
        return
    if is_number(cell_at(cells, column)) and sum(map(str.isdigit, written)) > len(written) / 2:
        if layout.clock.numbered:
            raise InputError(_("Line {line}: {cell} is not a day number.", line=line, cell=quoted(written)))
        raise InputError(_("Line {line}: {cell} is not a date.", line=line, cell=quoted(written)))


def _heads_another_table(survey: Survey, cells: list[Cell], title: str) -> bool:
    """Whether a row repeats the heading of the times, but has another over the chosen numbers; or has dates across."""
    if not title:
        return all(is_date(clean(cells[column])) for column, _time in survey.layout.across[:2])
    clock = survey.layout.clock.columns[0]
    over_times, over_numbers = (names.folded(as_text(clean(cells[k]))) for k in (clock, survey.columns[title]))
    return (
        bool(over_times)
        and names.folded(survey.layout.header[clock]).startswith(over_times)
        and over_numbers not in names.folded(title)
    )
