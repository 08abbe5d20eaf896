"""One pass over a whole file, to learn which series it holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from unicodedata import normalize

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.reader.layout import Layout
from fracepi.data.reader.merged import filled_down
from fracepi.data.reader.numbers import Cell, is_blank, is_missing, is_number
from fracepi.data.reader.rows import Row, Table, as_text, cell_at, clean
from fracepi.text.language import N_, _

MAX_TIMES = 40_000
MAX_SERIES = 100_000
_MAX_BOOKKEEPING = 100_000_000  # bytes of labels and of the bits that mark each series' times

Label = tuple[str, ...]


@dataclass(frozen=True)
class Survey:
    table: Table
    layout: Layout
    times: dict[str, int]
    """Each spelling of a time, and the line on which it first appears."""
    series: dict[Label, int]
    """For each combination of labels, a bit for each of `times` at which it has a row."""
    empty: frozenset[int]
    """Columns that hold nothing at all."""

    def body(self) -> Iterator[Row]:
        return _body(self.table, self.layout)

    def label_of(self, cells: Sequence[Cell]) -> Label:
        return label_of(self.layout, cells)

    @cached_property
    def keys(self) -> tuple[int, ...]:
        """The fewest labels that tell the series apart, as positions in a Label. Names are kept rather than codes."""
        titles = [self.layout.header[column] for column in self.layout.labels]

        rows = sum(map(int.bit_count, self.series.values()))

        def is_place(position: int) -> bool:
            return names.is_place(titles[position])

        def readability(position: int) -> tuple[bool, bool, bool, int]:
            values = {label[position] for label in self.series}
            return (
                is_place(position) and not names.words(titles[position]) & names.IDENTIFIER,
                bool(self.layout.across) or len(values) < rows,  # a row's own id tells no series apart
                any(v != v.upper() for v in values),
                -position,
            )

        kept = list(range(len(titles)))
        for position in sorted(kept, key=readability):
            fewer = [other for other in kept if other != position]
            merges = len(self._grouped(fewer)) < len(self._grouped(kept))
            varies = len({label[position] for label in self.series}) > 1
            keeps_apart = self._clashes(fewer) > self._clashes(kept) or (merges and is_place(position))
            if (
                not keeps_apart
                and not (is_place(position) and self._shares_a_name(position, fewer))
                and not (varies and readability(position)[0] and self.layout.across)
            ):
                kept = fewer
        return tuple(kept)

    def _shares_a_name(self, position: int, others: Sequence[int]) -> bool:
        """Whether one of its names means another place in another column, as Georgia can."""
        own = {label[position] for label in self.series} - {""}
        return any(label[other] in own and label[other] != label[position] for label in self.series for other in others)

    def _grouped(self, positions: Sequence[int]) -> dict[Label, int]:
        groups: dict[Label, int] = {}
        for label, times in self.series.items():
            key = tuple(label[position].casefold() for position in positions)
            groups[key] = groups.get(key, 0) | times
        return groups

    def _clashes(self, positions: Sequence[int]) -> int:
        """How many rows would share their time with another if only these labels counted."""
        return sum(map(int.bit_count, self.series.values())) - sum(
            map(int.bit_count, self._grouped(positions).values())
        )

    def name_of(self, label: Label) -> str:
        return ", ".join(label[position] for position in self.keys if label[position]) or N_("(blank)")

    @cached_property
    def regions(self) -> list[str]:
        """Empty if the file holds a single series."""
        found = {self.name_of(label).casefold(): self.name_of(label) for label in reversed(self.series)}
        return list(reversed(found.values())) if len(found) > 1 else []

    @cached_property
    def columns(self) -> dict[str, int]:
        """The columns of numbers in a long table, by name."""
        numbers = () if self.layout.across else self.layout.numbers
        return {self.layout.header[column]: column for column in numbers if column not in self.empty}

    @cached_property
    def measures(self) -> list[str]:
        """The columns that may hold counts: not parts of the date, ages, coordinates, the population or row numbers."""
        other = names.TIME | names.COORDINATE | names.POPULATION | {"index"}
        found = [name for name in self.columns if not (names.words(name) and names.words(name) <= other)]
        found = [name for name in found if not names.is_age(name)]
        return [name for name in found if name != "column 1"] or list(self.columns)


def _body(table: Table, layout: Layout) -> Iterator[Row]:
    """The rows from the first with data, each with an empty cell beyond the header's and its own."""
    width = len(layout.header)
    rows = (row for row in table.rows() if row[0] >= layout.first_line)
    for line, cells in filled_down(rows, layout.carried) if layout.carried else rows:
        cells += [""] * (max(width - len(cells), 0) + 1)
        yield line, cells


def label_of(layout: Layout, cells: Sequence[Cell]) -> Label:
    """Macs store an accent apart from its letter."""
    return tuple(normalize("NFC", " ".join(as_text(cell_at(cells, column)).split())) for column in layout.labels)


def is_row_of_counts(layout: Layout, cells: Sequence[Cell]) -> bool:
    """In a wide table: it has a number or, where blank means zero, is a row of blanks with its labels."""
    counts = [clean(cells[column]) for column, _time in layout.across]
    is_all_zero = layout.blank_is_zero and all(map(is_blank, counts)) and all(label_of(layout, cells) or [""])
    return is_all_zero or any(map(is_number, counts))


def survey_of(table: Table, layout: Layout) -> Survey:
    while not isinstance(found := _scan(table, layout), Survey):
        layout = found
    return found


def _scan(table: Table, layout: Layout) -> Survey | Layout:
    """The survey, or a corrected layout if a column that began empty turns out to hold text."""
    times = {time: layout.first_line - 1 for _column, time in layout.across}
    series: dict[Label, int] = {}
    empty = set(layout.undecided)
    # Raw cells repeat from row to row, so each is interpreted only once.
    bits: dict[object, int] = {}
    positions: dict[str, int] = {}
    labels: dict[object, Label] = {}
    raw_time, raw_label, size = itemgetter(*layout.clock.columns), itemgetter(*layout.labels, -1), 0
    for line, cells in _body(table, layout):
        if layout.across:
            bit = 0 if is_row_of_counts(layout, cells) else -1
        elif (bit := bits.get(raw_time(cells), -1)) < 0 and (time := layout.clock.read(cells)):
            times.setdefault(time, line)
            bit = bits[raw_time(cells)] = positions.setdefault(time, len(positions))
            if len(bits) > MAX_TIMES:
                raise InputError(
                    _("The file has more than {limit:,} different times. Sum it up by day first.", limit=MAX_TIMES)
                )
        if bit < 0:
            continue
        if (label := labels.get(raw_label(cells))) is None:
            label = labels[raw_label(cells)] = label_of(layout, cells)
            size += 2 * sum(map(len, label)) + 100 * len(label)
            if len(labels) > MAX_SERIES:
                raise InputError(
                    _(
                        "The file has more than {limit:,} different labels. Keep only the region that you need.",
                        limit=MAX_SERIES,
                    )
                )
        series[label] = series.get(label, 0) | 1 << bit
        if size + len(series) * len(bits) // 8 > _MAX_BOOKKEEPING:
            raise InputError(_("The file has too many different labels and times. Keep only the region that you need."))
        for column in [column for column in empty if cells[column] != "" and not is_missing(clean(cells[column]))]:
            empty.remove(column)
            if not is_number(clean(cells[column])):
                numbers, undecided = (
                    tuple(c for c in part if c != column) for part in (layout.numbers, layout.undecided)
                )
                return replace(
                    layout, labels=tuple(sorted((*layout.labels, column))), numbers=numbers, undecided=undecided
                )
    return Survey(table, layout, times, series, frozenset(empty))
