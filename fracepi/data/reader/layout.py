"""Where in a table the header, the times, the labels and the numbers are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.reader.clock import Clock, begins_weeks, clocks
from fracepi.data.reader.columns import heads_groups, roles_of, titles_of, with_codes
from fracepi.data.reader.dates import is_date, lacks_year
from fracepi.data.reader.merged import filled_down, merged_labels, merged_times
from fracepi.data.reader.numbers import Cell, is_missing, is_number, proven_mark
from fracepi.data.reader.options import Format
from fracepi.data.reader.rows import Row, as_text, cell_at, clean
from fracepi.text.language import _
from fracepi.text.wording import quoted

SAMPLE_ROWS = 300
_SAMPLE_CELLS = 100_000


@dataclass(frozen=True)
class Layout:
    header: tuple[str, ...]
    first_line: int
    """Of the data."""
    titles: tuple[int, ...]
    """The lines above the header."""
    clock: Clock
    across: tuple[tuple[int, str], ...]
    """In a wide table, the column and the time of each value. Empty in a long one."""
    labels: tuple[int, ...]
    carried: tuple[int, ...]
    """Columns in which an empty cell stands for the one above it."""
    numbers: tuple[int, ...]
    undecided: tuple[int, ...]
    """Those of `numbers` that the first rows leave empty, and that may yet hold text."""
    dates: tuple[int, ...]
    """Columns of dates other than the clock's."""
    beside: tuple[int, ...]
    """Those of `dates` that begin another table to the right."""
    decimal: str | None
    """The decimal mark that the first rows prove."""
    date_columns: dict[str, int]
    """The columns that could date a long table's rows, by title."""
    blank_is_zero: bool = False


def sample_of(rows: Iterator[Row]) -> list[Row]:
    sample, size = [], 0
    for line, cells in rows:
        sample.append((line, [clean(cell) for cell in cells]))
        if len(sample) == SAMPLE_ROWS or (size := size + len(cells)) > _SAMPLE_CELLS:
            break
    if not sample:
        raise InputError(_("The file is empty."))
    return sample


def _filled(cells: Sequence[Cell]) -> int:
    return sum(cell != "" for cell in cells)


def _wide(sample: list[Row], clock: Clock) -> tuple[int, tuple[tuple[int, str], ...]] | None:
    """The first row that is mostly times and has numbers below them, and those times."""
    for position, (_line, cells) in enumerate(sample[:30]):
        times = [(column, time) for column, cell in enumerate(cells) if (time := clock.read([cell]))]
        if len(times) < 2 + clock.numbered or 2 * len(times) < _filled(cells) - 8:
            continue
        if clock.numbered and (
            int(times[0][1]) > 1 or any(int(b) - int(a) != 1 for (_left, a), (_right, b) in pairwise(times))
        ):
            continue
        rows = ([cell_at(row, column) for column, _time in times] for _line, row in sample[position + 1 : position + 6])
        below = next((row for row in rows if any(is_number(cell) or is_date(cell) for cell in row)), None)
        if (
            below
            and any(map(is_number, below))
            and (clock.numbered or 2 * sum(bool(clock.read([cell])) for cell in below) < len(times))
        ):
            return position, tuple(times)
    return None


def _are_in_order(across: tuple[tuple[int, str], ...]) -> bool:
    """As months or years are, which numbers that happen to look like them are not."""
    years = [int(time[:4]) for _column, time in across]
    is_sorted = [time for _column, time in across] in (up := sorted({time for _column, time in across}), up[::-1])
    return len(across) > 2 and is_sorted and all(abs(b - a) <= 1 for a, b in pairwise(years))


def _first_data_row(sample: list[Row], clock: Clock) -> int | None:
    """Where a run of timed rows starts, if the clock reads most of the rows from there on that hold numbers."""
    timed = [clock.read(cells) is not None for _line, cells in sample]
    counted = [any(is_number(c) for k, c in enumerate(cells) if k not in clock.columns) for _line, cells in sample]
    for start in range(len(sample)):
        if timed[start] and (counted[start] or all(timed[start + 1 : start + 2])):
            rest = [has_time for has_time, has_number in zip(timed[start:], counted[start:], strict=True) if has_number]
            while sum(rest) > 1 and not rest[-1]:  # totals under the table
                rest.pop()
            return start if 2 * sum(rest) > len(rest) or (not rest and sum(timed) > 1) else None
    return None


def header_row(sample: list[Row], before: int) -> int | None:
    """The fullest row of text above the data; among equals the nearest, unless that one only gives units."""

    def merit(position: int) -> tuple[int, bool, int]:
        cells = sample[position][1]
        return _filled(cells), not any(as_text(cell).startswith(("(", "[", "#", "--")) for cell in cells), position

    texts = [k for k in range(before) if 2 * sum(map(is_number, sample[k][1])) < _filled(sample[k][1])]
    best = max(texts, key=merit, default=None)
    return (
        best
        if best is not None and (merit(best)[0] > 1 or len(sample[best][1]) > 1 or len(sample[before][1]) == 2)
        else None
    )


def find_layout(sample: list[Row], options: Format, day_0: date) -> Layout:
    """`day_0` is that of dates which a spreadsheet has left as numbers."""
    merged = merged_times([cells for _line, cells in sample])
    layout = _find(list(filled_down(sample, merged)), day_0, bool(options.weeks))
    layout = replace(layout, carried=(*merged, *layout.carried))
    return _dated_by(layout, options.date_column) if options.date_column else layout


def _dated_by(layout: Layout, title: str) -> Layout:
    """The same table under another of its columns of dates. If that begins a second table, the first is left out."""
    if not layout.date_columns:
        raise InputError(_("This table has no columns of dates to choose between."))
    column = layout.date_columns[names.meant("date column", title, layout.date_columns)]
    if column in layout.clock.columns:
        return layout
    edge = max((k for k in layout.beside if k <= column), default=0)

    def own(columns: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(k for k in columns if k >= edge and k != column)

    return replace(
        layout,
        clock=Clock((column,), layout.header[column], day_0=layout.clock.day_0),
        labels=own(layout.labels),
        carried=own(layout.carried),
        numbers=own(layout.numbers),
        undecided=own(layout.undecided),
        dates=own(layout.dates),
        beside=own(layout.beside),
    )


def _find(sample: list[Row], day_0: date, has_weeks: bool) -> Layout:
    if len(sample) > 1 and all(len(cells) == 1 for _line, cells in sample):
        raise InputError(
            _("The table has a single column. It needs dates or day numbers in one, and counts in another.")
        )
    if wide := _wide(sample, Clock((0,))):
        return _layout(sample, wide[0], wide[0] + 1, Clock((0,)), wide[1])
    numbered = Clock((0,), unit="number")
    if (wide := _wide(sample, numbered)) and not is_number(sample[wide[0]][1][wide[1][0][0]]):  # "Day 1", "Day 2", …
        return _layout(
            sample, wide[0], wide[0] + 1, replace(numbered, title=as_text(sample[wide[0]][1][wide[1][0][0]])), wide[1]
        )
    first_number = next((k for k, (_line, cells) in enumerate(sample) if any(map(is_number, cells))), 0)
    headings = [] if (row := header_row(sample, first_number)) is None else sample[row][1]
    for clock in (Clock((0,), unit="month"), Clock((0,), unit="year")):
        if (wide := _wide(sample[: first_number + 6], clock)) and wide[0] <= first_number and _are_in_order(wide[1]):
            return _layout(sample, wide[0], wide[0] + 1, clock, wide[1])
    for clock in clocks(sample, headings, first_number, has_weeks):
        if (start := _first_data_row(sample, clock)) is not None:
            header = header_row(sample, start)
            clock = replace(clock, day_0=day_0, is_followed=begins_weeks(clock, sample[start:]))
            return _layout(sample, header, start if header is None else header + 1, clock, ())
    for clock in (Clock((0,), "date", day_0=day_0), numbered):
        if wide := _wide(sample, clock):
            return _layout(sample, wide[0], wide[0] + 1, clock, wide[1])
    if yearless := next(((line, cell) for line, cells in sample for cell in cells if lacks_year(cell)), None):
        raise InputError(
            _(
                "Line {line}: the date {cell} has no year. Add the year, or number the days.",
                line=yearless[0],
                cell=quoted(yearless[1]),
            )
        )
    if any(names.words(as_text(cell)) & names.MONTH for cell in headings):
        raise InputError(_("The months cannot be dated. Write them as 2020-03, or add a column with the year."))
    if len(sample) == 1:
        raise InputError(_("The file has a single row, and no data under it."))
    raise InputError(
        _(
            "No dates were found. The table needs a column of dates, weeks, months, years or day numbers beside its "
            "counts, or dates as its column headings."
        )
    )


def too_many_cells(line: int) -> InputError:
    return InputError(
        _(
            "Line {line} has more cells than the header. "
            "Is a separator inside a number or a name without quotation marks?",
            line=line,
        )
    )


def _refuse_stray_columns(header: Row, timed: Sequence[int], numbers: Sequence[int]) -> None:
    """In a wide table, numbers under a spoilt date or under none would be lost."""
    line, cells = header
    for column in (k for k in numbers if k > timed[0]):
        heading = as_text(cell_at(cells, column))
        if not heading and column < timed[-1]:
            raise InputError(
                _(
                    "Line {line}: column {column} has numbers but no date. Keep one column for each date.",
                    line=line,
                    column=column + 1,
                )
            )
        if len(heading) > 5 and 2 * sum(map(str.isdigit, heading)) > len(heading):
            raise InputError(_("Line {line}: the heading {cell} is not a date.", line=line, cell=quoted(heading)))


def _layout(
    sample: list[Row], header: int | None, start: int, clock: Clock, across: tuple[tuple[int, str], ...]
) -> Layout:
    timed = [column for column, _time in across] or clock.columns
    body = [
        cells
        for _line, cells in sample[start:]
        if (any(is_number(cell_at(cells, k)) for k in timed) if across else clock.read(cells))
    ]
    if not body:
        raise InputError(_("Dates were found, but no counts with them. A table needs a number for each date."))
    given, groups = list(sample[header][1]) if header is not None else [], []
    width = max(len(given), Counter(map(len, body)).most_common(1)[0][0]) if header is None or across else len(given)
    counts_rows = all(len(cells) == len(given) + 1 and cells[0] == str(k) for k, cells in enumerate(body, start=1))
    if len(given) < 2 or (counts_rows and 0 not in timed):
        given, width = [*[""] * (len(body[0]) - len(given)), *given], len(body[0])  # R leaves the first heading out
    elif header and not across and heads_groups(sample[header - 1][1], given):
        header -= 1
        groups = sample[header][1]
    if max(timed) >= width:
        raise too_many_cells(sample[start][0])
    titles = titles_of(given, width, groups)
    roles = roles_of(titles, body, sorted(set(range(width)) - set(timed)))
    times = [None if across else clock.read(cells) for cells in body]
    carried = merged_labels(titles, body, times, roles.labels)
    if across:
        _refuse_stray_columns(sample[start - 1], timed, [k for k in roles.numbers if any(cell_at(c, k) for c in body)])
    elif not carried:
        roles = with_codes(roles, body, times)
    shown = set(roles.numbers) | set(timed if across else ())
    return Layout(
        header=titles,
        first_line=sample[start][0],
        titles=tuple(line for line, _cells in sample[: start if header is None else header]),
        clock=clock,
        across=across,
        labels=roles.labels,
        carried=carried,
        numbers=roles.numbers,
        undecided=tuple(k for k in roles.numbers if all(is_missing(cell_at(cells, k)) for cells in body)),
        dates=roles.dates,
        beside=tuple(
            k
            for k in roles.dates
            if k > timed[0] and (cell_at(given, k - 1) == "" or cell_at(given, k) == cell_at(given, timed[0]))
        ),
        decimal=proven_mark(cell for cells in body for column, cell in enumerate(cells) if column in shown),
        date_columns={} if across else {titles[k]: k for k in sorted((timed[-1], *roles.dates))},
    )
