"""Merged cells and pivot tables: columns in which a value stands only at the head of its rows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from fracepi.data import names
from fracepi.data.reader.dates import is_date
from fracepi.data.reader.numbers import Cell, is_number
from fracepi.data.reader.rows import Row, as_text, cell_at, clean

Cells = Sequence[Cell]
_COUNTRY = names.vocabulary("country countries land pays")


def filled_down(rows: Iterable[Row], columns: Sequence[int]) -> Iterator[Row]:
    """In rows that hold a number, an empty cell in one of `columns` takes the value above it."""
    above: dict[int, Cell] = dict.fromkeys(columns, "")
    for line, cells in rows:
        for column in columns:
            if cell_at(cells, column) != "":
                above[column] = cells[column]
            elif column < len(cells) and any(is_number(clean(cell)) for cell in cells):
                cells[column] = above[column]
        yield line, cells


def _has_text(cells: Cells) -> bool:
    return any(cell != "" and not is_number(cell) and not is_date(cell) for cell in cells)


def merged_times(sample: Sequence[Cells]) -> tuple[int, ...]:
    """Columns of dates that head several labelled rows each, and of years that head their weeks or days."""
    counted = [cells for cells in sample if any(map(is_number, cells))]

    def is_merged(column: int) -> bool:
        heads = [as_text(cell) for cells in counted if (cell := cell_at(cells, column)) != ""]
        under = [cells for cells in counted if cell_at(cells, column) == ""]
        if not heads or 2 * len(under) < len(heads) or cell_at(counted[0], column) == "":
            return False
        if all(re.fullmatch(r"(19|20)\d\d", head) for head in heads):
            return any(names.words(as_text(cell_at(cells, column))) & names.YEAR for cells in sample)
        return 2 * sum(map(is_date, heads)) > len(heads) > 1 and all(map(_has_text, counted))

    return tuple(filter(is_merged, range(min(len(counted[0]), 3) if counted else 0)))


def merged_labels(
    titles: Sequence[str], body: Sequence[Cells], times: Sequence[object], labels: Sequence[int]
) -> tuple[int, ...]:
    """Those that head a run of times, or of smaller places. An empty province beside its country is neither."""

    def is_merged(column: int) -> bool:
        cells = [cell_at(row, column) for row in body]
        under = [k for k, cell in enumerate(cells) if cell == ""]
        if cells[0] == "" or 3 * len(under) < len(cells) or any(a == b != "" for a, b in pairwise(cells)):
            return False
        heads_times = cells[1] == "" and all(times[k] != times[k - 1] for k in under)
        heads_places = not names.words(titles[column]) & names.IDENTIFIER and any(
            all(cell_at(body[k], other) != "" for k in under) for other in labels if other > column
        )
        in_a_country = any(names.words(titles[other]) & _COUNTRY for other in labels if other > column)
        return (heads_times or heads_places) and not in_a_country

    return tuple(filter(is_merged, labels))
