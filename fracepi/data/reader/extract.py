"""The second pass: one series' times and values, with a note on every row that gave none."""

from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from fracepi.base.errors import InputError
from fracepi.data.reader import names
from fracepi.data.reader.dates import is_date, resolve, spelling
from fracepi.data.reader.decimal_mark import decimal_mark_of
from fracepi.data.reader.numbers import Cell, is_missing, is_number, to_number
from fracepi.data.reader.options import Format
from fracepi.data.reader.rows import Row, as_text, cell_at, clean
from fracepi.data.reader.selection import Selection, choose_column, choose_region, region_as_column
from fracepi.data.reader.spill import refuse_spill
from fracepi.data.reader.survey import Survey
from fracepi.data.reading import Reading
from fracepi.text.wording import counted, listing, quoted

_MOST_VALUES = 600_000


class _Entry(NamedTuple):
    line: int
    part: str
    time: str
    cell: Cell


class _Tally:
    """How many lines, and the first few."""

    def __init__(self, lines: Sequence[int] = ()) -> None:
        self.count, self.first = len(lines), list(dict.fromkeys(lines))[:4]

    def add(self, line: int) -> None:
        self.count += 1
        self.first += [line] * (len(self.first) < 4)

    def notes(self, noun: str, what: str) -> list[str]:
        lines = f"line{'s' * (len(self.first) > 1)} {', '.join(map(str, self.first))}{', …' * (self.count > 4)}"
        return [f"{counted(self.count, noun)} {what} ({lines})."] if self.count else []


def extract(survey: Survey, options: Format, region: str | None = None, column: str | None = None) -> Reading:
    layout = survey.layout
    if region and (headed := region_as_column(survey, region, column)):
        region, column = None, headed
    title = "" if layout.across else choose_column(survey, column)
    selection = choose_region(survey, region, column if layout.across else None)
    entries, populations, skipped = _collect(survey, selection, title)
    present = [entry for entry in entries if not is_missing(entry.cell)]
    if not present:
        raise InputError(
            "There is no number for "
            f"{listing(quoted(name) for name in (selection.name, title) if name) or 'this series'}."
        )
    decimal, decimal_note = decimal_mark_of(survey, options, title, [entry.cell for entry in present])
    if layout.clock.numbered:
        if layout.clock.step > 1:
            _refuse_new_year(entries)
        day_of = {time: int(time) * layout.clock.step for time in survey.times}
    else:
        day_of = {time: when.toordinal() for time, when in resolve(survey.times, options.date_order).items()}
    by_part, repeated = _values(present, day_of, decimal)
    days = sorted(set.intersection(*(set(values) for values in by_part.values())))
    incomplete = len(set().union(*by_part.values())) - len(days)
    if not days:
        raise InputError(f"The parts of {selection.name} have no date in common. Choose one of them.")
    totals = [sum(values[day] for values in by_part.values()) for day in days]
    if len(by_part) > 1:
        _refuse_doubtful_sum(selection.name, title, by_part, days, totals)

    sizes = [to_number(cell, decimal) for cell in populations.values()]
    notes = [
        *survey.table.notes,
        *_Tally(layout.titles).notes("title row", "above the table skipped"),
        *skipped,
        f"The dates are those under {quoted(layout.header[layout.clock.columns[0]])}. Another column can be chosen."
        * bool(set(layout.dates) - set(layout.beside) and not layout.across and not options.date_column),
        *(f"Empty cells under {quoted(layout.header[k])} take the value above them." for k in layout.carried),
        *_Tally([entry.line for entry in entries if is_missing(entry.cell)]).notes("missing value", "left out"),
        *repeated.notes("exact repeat", "of an earlier row counted once"),
        f"{counted(incomplete, 'date')} on which a part has no value left out." * bool(incomplete),
        "Each ISO week is dated by its Sunday." * any(found.week for found in map(spelling, survey.times) if found),
        f"The file has no dates; its {'week' if layout.clock.step > 1 else 'day'} numbers are used."
        * layout.clock.numbered,
        *_merged(survey, selection),
        selection.note,
        decimal_note,
    ]
    return Reading(
        name=selection.name,
        column=title or column or "",
        days=tuple(days),
        values=tuple(totals),
        dated=not layout.clock.numbered,
        population=sum(filter(None, sizes)) if sizes and all(size and size > 0 for size in sizes) else None,
        notes=tuple(filter(None, notes)),
    )


def _collect(survey: Survey, selection: Selection, title: str) -> tuple[list[_Entry], dict[str, Cell], list[str]]:
    """The entries, each part's population, and notes on the rows that were skipped."""
    layout, width = survey.layout, len(survey.layout.header)
    entries: list[_Entry] = []
    populations: dict[str, Cell] = {}
    untimed, below = _Tally(), _Tally()
    own_dates = max((k for k in layout.beside if k < survey.columns.get(title, 0)), default=None)
    sizes = [
        k
        for k in layout.numbers
        if names.words(layout.header[k]) - {"data"} and names.words(layout.header[k]) - {"data"} <= names.POPULATION
    ]
    raw_time, raw_label = itemgetter(*layout.clock.columns), itemgetter(*layout.labels, -1)
    times: dict[object, str] = {}
    parts: dict[object, str | None] = {}
    latest: dict[str, Row] = {}
    commas = getattr(survey.table, "separator", "") == ","
    may_spill = [k for k in layout.numbers if k <= survey.columns[title]] if commas and title else []
    for line, cells in survey.body():
        if below.count:
            below.add(line)
            continue
        if own_dates and clean(cells[own_dates]) not in ("", cell_at(cells, layout.clock.columns[0])):
            raise InputError(
                f"{quoted(title)} belongs to a second table, which has dates of its own (line {line}). "
                "Choose those as the date column."
            )
        if layout.across:
            time = "all" if any(is_number(clean(cells[column])) for column, _ in layout.across) else None
        elif (time := times.get(raw_time(cells))) is None and (time := layout.clock.read(cells)):
            times[raw_time(cells)] = time
        if time is None:
            written = as_text(cell_at(cells, layout.clock.columns[-1]))
            chosen = not layout.across and survey.label_of(cells) in selection.parts
            if (
                chosen
                and is_number(cell_at(cells, survey.columns[title]))
                and sum(map(str.isdigit, written)) > len(written) / 2
            ):
                raise InputError(
                    f"Line {line}: {quoted(written)} is not a {'day number' if layout.clock.numbered else 'date'}."
                )
            (below if (entries or not title) and _heads_another_table(survey, cells, title) else untimed).add(line)
            continue
        if raw_label(cells) not in parts:
            parts[raw_label(cells)] = selection.parts.get(survey.label_of(cells))
        if (part := parts[raw_label(cells)]) is None:
            continue
        if any(clean(cell) != "" for cell in cells[width:]):
            raise InputError(
                f"Line {line} has more cells than the header. Is a separator inside a number or a name without "
                "quotation marks?"
            )
        if may_spill:
            refuse_spill(latest.get(part, (line, cells)), (line, cells), may_spill)
            latest[part] = line, cells
        for column, when in layout.across or [(survey.columns[title], time)]:
            cell = clean(cells[column])
            entries.append(_Entry(line, part, when, cell[:80] if isinstance(cell, str) else cell))
        if sizes and is_number(clean(cells[sizes[0]])):
            populations[part] = clean(cells[sizes[0]])
        if len(entries) > _MOST_VALUES:
            raise InputError(
                f"This series has more than {_MOST_VALUES:,} rows. It needs one row for each day: sum it up first."
            )
    return (
        entries,
        populations,
        [
            *untimed.notes("row", "without numbers skipped" if layout.across else "without a date skipped"),
            *below.notes("row", "of a second table skipped"),
        ],
    )


def _heads_another_table(survey: Survey, cells: list[Cell], title: str) -> bool:
    """Whether a row repeats the heading of the times, but has another over the chosen numbers; or has dates across."""
    if not title:
        return all(is_date(clean(cells[column])) for column, _ in survey.layout.across[:2])
    clock = survey.layout.clock.columns[0]
    over_times, over_numbers = (names.folded(as_text(clean(cells[k]))) for k in (clock, survey.columns[title]))
    return (
        bool(over_times)
        and names.folded(survey.layout.header[clock]).startswith(over_times)
        and over_numbers not in names.folded(title)
    )


def _refuse_new_year(entries: list[_Entry]) -> None:
    """Week numbers without a year cannot be put in order once they start again."""
    for earlier, later in pairwise(entries):
        low, high = sorted((int(earlier.time), int(later.time)))
        if earlier.part == later.part and low <= 1 and high in (52, 53):
            raise InputError(
                f"Line {later.line}: the week numbers pass the turn of a year. Add a column with the year."
            )


def _values(entries: list[_Entry], day_of: dict[str, int], decimal: str) -> tuple[dict[str, dict[int, float]], _Tally]:
    by_part: dict[str, dict[int, float]] = {}
    repeated = _Tally()
    for entry in entries:
        value = to_number(entry.cell, decimal)
        if value is None:
            reason = (
                f"does not fit the decimal mark '{decimal}' of the other numbers"
                if is_number(entry.cell)
                else "is not a number"
            )
            raise InputError(f"Line {entry.line}: {quoted(entry.cell)} {reason}.")
        values, day = by_part.setdefault(entry.part, {}), day_of[entry.time]
        if day in values:
            if values[day] != value:
                first = next(other for other in entries if other.part == entry.part and day_of[other.time] == day)
                raise InputError(
                    f"Lines {first.line} and {entry.line} give different values for {entry.time}: "
                    f"{values[day]:.15g} and {value:.15g}. Keep one row for each day."
                )
            repeated.add(entry.line)
        values[day] = value
    return by_part, repeated


def _refuse_doubtful_sum(
    name: str, title: str, by_part: dict[str, dict[int, float]], days: list[int], totals: list[float]
) -> None:
    if names.words(title) & names.RATE or not all(total.is_integer() for total in totals):
        raise InputError(f"{name} has several parts, and these numbers are not counts that add up. Choose one part.")
    for part, values in by_part.items():
        if len(by_part) > 2 and sum(
            abs(2 * values[day] - total) for day, total in zip(days, totals, strict=True)
        ) < 0.01 * sum(totals):
            raise InputError(
                f"{quoted(part)} looks like the total of the other parts of {name}. Choose it, or one part."
            )


def _merged(survey: Survey, selection: Selection) -> list[str]:
    """Labels that change within the series without ever sharing a date."""
    changing = [
        quoted(survey.layout.header[column])
        for position, column in enumerate(survey.layout.labels)
        if all(label[position] for label in selection.parts)
        and len({(part, label[position].casefold()) for label, part in selection.parts.items()})
        > len(set(selection.parts.values()))
    ]
    return [f"Rows that differ in {listing(changing)} never share a date, and were read as one series."] * bool(
        changing
    )
