"""Counting a line list by date. Nothing of it but those counts gets into the Reading."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import product

from fracepi.base.errors import InputError, unknown
from fracepi.data import names
from fracepi.data.periods import WEEK, every_period, every_step
from fracepi.data.reader import advice, notes
from fracepi.data.reader.cases import Cases
from fracepi.data.reader.clock import Clock, stated_weeks
from fracepi.data.reader.dates import is_possible, kind_of_weeks, resolve, without_time
from fracepi.data.reader.entries import Lines
from fracepi.data.reader.numbers import is_missing, to_number
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reader.people import are_marks, mark_of
from fracepi.data.reader.rows import Row, Table, as_text, cell_at
from fracepi.data.reader.selection import some
from fracepi.data.reader.survey import MAX_TIMES
from fracepi.data.reading import Reading
from fracepi.text.language import N_, _, ngettext
from fracepi.text.wording import listing, long_date, quoted

EVERYONE, ROWS = "all", ("cases", "deaths")
"""The region that filters nothing, and the columns that count each row once."""
_MOST_VALUES = 500  # of a column to filter by
_MOST_IDS = 200_000  # that are checked for repeats
_APART = 28  # days without a case, beyond which a date may be mistyped
_A_YEAR = 365

Filter = dict[int, str]


@dataclass(frozen=True)
class LineList:
    table: Table
    cases: Cases
    options: Format

    def _rows(self) -> Iterator[Row]:
        return (row for row in self.table.rows() if row[0] >= self.cases.first_line)

    @property
    def shape(self) -> tuple[str, ...]:
        return self.cases.header

    @cached_property
    def times(self) -> set[str]:
        clock = self._clock(None)
        return {without_time(time) for _line, cells in self._rows() if (time := clock.read(cells))}

    @cached_property
    def _values(self) -> dict[int, dict[str, str]]:
        """Those of each column that rows can be filtered by, under their folded spelling."""
        hidden = {k for clock in self.cases.clocks.values() for k in clock.columns} | set(self.cases.private)
        found: dict[int, set[str]] = {k: set() for k in range(len(self.cases.header)) if k not in hidden}
        for _line, cells in self._rows():
            for column in list(found):
                found[column].add(as_text(cell_at(cells, column)))
                if len(found[column]) > _MOST_VALUES:
                    del found[column]
        return {k: {names.folded(v): v for v in sorted(values) if not is_missing(v)} for k, values in found.items()}

    def choices(self) -> Choices:
        filters = [f"{self.cases.header[k]}: {v}" for k, values in self._values.items() for v in values.values()]
        each_row = ROWS[bool(names.words(self._clock(None).title) & names.DEATHS)]
        columns = list(dict.fromkeys([self.cases.weight or each_row, *self.cases.amounts]))
        return Choices([EVERYONE, *filters], columns, (), EVERYONE, tuple(self.cases.clocks), is_line_list=True)

    def _clock(self, column: str | None) -> Clock:
        title = self.options.date_column or column or next(iter(self.cases.clocks))
        return self.cases.clocks[names.meant("date column", title, self.cases.clocks)]

    def _condition(self, wanted: str) -> list[tuple[int, str]]:
        """The columns and values that "f" or "sex: f" may mean."""
        target, titles = names.folded(re.sub(r" *[:=] *", ": ", wanted, count=1)), self.cases.header
        return [
            (column, value)
            for column, values in self._values.items()
            for value in values
            if target == names.folded(f"{titles[column]}: {value}") or names.folded(wanted) == value
        ]

    def _filter(self, region: str | None) -> Filter:
        if region in (None, EVERYONE):
            return {}
        chosen: Filter = {}
        for wanted in [region] if self._condition(region) else region.split(","):
            if not (found := self._condition(wanted.strip())):
                raise unknown("filter", wanted.strip(), self.choices().regions)
            if len(found) > 1 or found[0][0] in chosen:
                options = some([f"{self.cases.header[k]}: {self._values[k][value]}" for k, value in found])
                raise InputError(_("Filter each column by one value, and name the column: {names}.", names=options))
            chosen.update(found)
        return chosen

    def _amount(self, column: str | None) -> int | None:
        """The column to add up. None counts the rows."""
        title = column or self.cases.weight or ROWS[0]
        by_folded = {names.folded(name): k for name, k in self.cases.amounts.items()}
        if names.folded(title) in by_folded or names.folded(title) in ROWS:
            return by_folded.get(names.folded(title))
        raise InputError(
            _(
                "This is a line list, whose rows are counted. {column} holds no counts: leave the column out.",
                column=quoted(title),
            )
        )

    def read(self, region: str | None, column: str | None) -> Reading:
        is_a_date = column is not None and names.folded(column) in map(names.folded, self.cases.clocks)
        clock, amount = self._clock(column if is_a_date else None), self._amount(None if is_a_date else column)
        is_ticked = amount in self._values and set(self._values[amount]) == {"x"}  # so no tick means no
        tally = _Tally(clock, amount, float(self._is_weight(amount) and not is_ticked), bool(self.cases.private))
        chosen = self._filter(region)
        for line, cells in self._rows():
            is_chosen = all(names.folded(as_text(cell_at(cells, k))) == value for k, value in chosen.items())
            tally.add((line, cells), is_chosen)
        if not tally.counts:
            raise InputError(_("None of these rows has a date under {column}.", column=quoted(clock.title)))
        weeks = kind_of_weeks(tally.lines, stated := self.options.weeks or stated_weeks(self.cases.header))
        day_of = {text: when.toordinal() for text, when in resolve(tally.lines, self.options.date_order, weeks).items()}
        by_day = Counter[int]()
        for text, count in tally.counts.items():
            by_day[day_of[text]] += count
        core, seen = _core_and_counted(sorted(set(day_of.values())))
        if clock.unit == "date":
            days = tuple(every_step(seen[0], seen[-1], WEEK if weeks else 1))
        else:
            days = tuple(every_period(seen[0], seen[-1], seen, dated=True))
        counted = names.words(clock.title if amount is None else f"{clock.title} {self.cases.header[amount]}")
        remarks = [
            *self.table.notes,
            *self._on_counting(tally, sum(by_day[day] for day in seen), amount, chosen),
            *(_on_stray(tally.lines[text], day, day in seen) for text, day in day_of.items() if day not in core),
            *notes.on_times(clock, weeks),
        ]
        return Reading(
            name=N_("Part of a line list") if chosen else N_("Line list"),
            column="",
            days=days,
            values=tuple(by_day[day] for day in days),
            dated=True,
            is_of_people=True,
            is_private=True,
            advice=(advice.on_weeks(),) if weeks and not stated else (),
            kind="new-deaths" if counted & names.DEATHS else "new",
            notes=tuple(filter(None, remarks)),
        )

    def _is_weight(self, column: int | None) -> bool:
        return column is not None and self.cases.header[column] == self.cases.weight

    def _is_a_mark(self, column: int) -> bool:
        """Whether it says no more than who is a case."""
        values = self._values.get(column)
        return self._is_weight(column) and values is not None and are_marks([*values])

    def _on_counting(self, tally: "_Tally", total: float, amount: int | None, chosen: Filter) -> Iterator[str]:
        title = quoted(names.shown(self.cases.header[tally.clock.columns[-1]]))
        yield ngettext(
            "This is a line list: {count:,} case was counted by {column}, with 0 on the dates between.",
            "This is a line list: {count:,} cases were counted by {column}, with 0 on the dates between.",
            round(total),
            column=title,
        )
        if self._is_weight(amount) and tally.marked_no.count:
            yield ngettext(
                "{count:,} row that is no case by the column {column} left out ({lines}).",
                "{count:,} rows that are no cases by the column {column} left out ({lines}).",
                tally.marked_no.count,
                column=quoted(self.cases.weight or ""),
                lines=notes.where(tally.marked_no),
            )
        if amount is not None and not self._is_a_mark(amount):
            yield _("Each row counts as its value under {column}.", column=quoted(self.cases.header[amount]))
        if chosen:
            filters = (f"{self.cases.header[k]}: {self._values[k][value]}" for k, value in chosen.items())
            yield _("Only rows with {filters} count.", filters=listing(map(quoted, filters)))
        if len(self.cases.clocks) > 1 and not self.options.date_column:
            yield _(
                "Another date column can be chosen: {names}.", names=some([*map(names.shown, self.cases.clocks)][1:])
            )
        if tally.undated.count:
            yield ngettext(
                "{count:,} row without a date under {column} left out ({lines}).",
                "{count:,} rows without a date under {column} left out ({lines}).",
                tally.undated.count,
                column=title,
                lines=notes.where(tally.undated),
            )
        if tally.repeated.count:
            yield ngettext(
                "{count:,} row repeats an earlier one, id and all, and was counted again ({lines}).",
                "{count:,} rows repeat earlier ones, id and all, and were counted again ({lines}).",
                tally.repeated.count,
                lines=notes.where(tally.repeated),
            )


class _Tally:
    """One pass over the rows."""

    def __init__(self, clock: Clock, amount: int | None, unknown_as: float, has_ids: bool) -> None:
        """A row counts as its value in the column `amount` or, where that is missing, as `unknown_as`."""
        self.clock, self._amount, self._unknown_as, self._has_ids = clock, amount, unknown_as, has_ids
        self.lines: dict[str, int] = {}
        """The first line of each time, among all rows."""
        self.counts: Counter[str] = Counter()
        self.undated, self.repeated, self.marked_no = Lines(), Lines(), Lines()
        self._seen: set[int] = set()
        self._has_counts = False

    def add(self, row: Row, is_chosen: bool) -> None:
        line, cells = row
        time = without_time(self.clock.read(cells) or "")
        if time := time if is_possible(time) else "":
            self.lines.setdefault(time, line)
            if len(self.lines) > MAX_TIMES:
                raise InputError(_("The file has more than {limit:,} different dates.", limit=MAX_TIMES))
        if not is_chosen:
            return
        if not time:
            self.undated.add(line)
            return
        count = 1 if self._amount is None else self._number(row, self._amount)
        self.counts[time] += count  # type: ignore[assignment]
        if not count:
            self.marked_no.add(line)
        if self._has_ids and len(self._seen) < _MOST_IDS:
            if (key := hash(tuple(cells))) in self._seen:
                self.repeated.add(line)
            self._seen.add(key)

    def _number(self, row: Row, column: int) -> float:
        """Among marks, a word that is neither yes nor no counts as a missing value does. Among counts it is refused."""
        cell = cell_at(row[1], column)
        if (mark := mark_of(cell)) is not None:
            return mark
        if is_missing(cell) or not (self._has_counts or any(map(str.isdigit, as_text(cell)))):
            return self._unknown_as
        self._has_counts = True
        value = to_number(cell, ".")
        if value is None or not value.is_integer():
            raise InputError(_("Line {line}: {cell} is not a number of cases.", line=row[0], cell=quoted(cell)))
        return value


def _core_and_counted(days: list[int]) -> tuple[list[int], list[int]]:
    """The days without a stray one or two at either end, and with those of the strays that may yet be right.

    A stray lies further from the rest than those span. It is wrong if that is over a year, or if only its year differs.
    """
    for early, late in sorted(product(range(3), repeat=2), key=sum, reverse=True)[:-1]:
        if len(core := days[early : len(days) - late]) >= 2 * (early + late):
            gaps = [core[0] - days[early - 1]] * bool(early) + [days[-late] - core[-1]] * bool(late)
            if min(gaps) > max(_APART, core[-1] - core[0]):
                around = range(core[0] - _APART, core[-1] + _APART + 1)
                near = (day for day in days if core[0] - _A_YEAR <= day <= core[-1] + _A_YEAR)
                return core, [day for day in near if day in core or not {day - _A_YEAR, day + _A_YEAR} & {*around}]
    return days, days


def _on_stray(line: int, day: int, is_counted: bool) -> str:
    place = {"line": line, "date": long_date(date.fromordinal(day))}
    if is_counted:
        return _("Line {line}: {date} lies far from the other dates, but was counted. Is it mistyped?", **place)
    return _("Line {line}: {date} lies far from the other dates, and was left out. Is it mistyped?", **place)
