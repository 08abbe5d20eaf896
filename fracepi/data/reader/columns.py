"""What a table's columns are called, and which hold labels and which numbers."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fracepi.data import names
from fracepi.data.reader.dates import is_date
from fracepi.data.reader.numbers import Cell, is_missing, is_number
from fracepi.data.reader.rows import as_text, cell_at

Cells = Sequence[Cell]


class Roles(NamedTuple):
    labels: tuple[int, ...]
    numbers: tuple[int, ...]
    dates: tuple[int, ...]


def _texts(cells: Cells) -> list[str]:
    return [" ".join(as_text(cell).split()) for cell in cells]


def heads_groups(above: Cells, header: Cells) -> bool:
    """Whether a row names groups of columns, such as regions, under each of which the headings repeat."""
    headings = [text for text in _texts(header) if text]
    return len(set(headings)) < len(headings) and sum(cell != "" for cell in above[1:]) > 1


def titles_of(header: Cells, width: int, groups: Cells = ()) -> tuple[str, ...]:
    """A different title for each column. A group's name reaches to the next one, as a merged cell does."""
    own, above = (_texts([cell_at(row, column) for column in range(width)]) for row in (header, groups))
    titles: list[str] = []
    spanning = ""
    for column in range(width):
        spanning = above[column] or spanning
        title = f"{spanning} {own[column]}".strip() if own[column] else above[column] or f"column {column + 1}"
        titles.append(title)
    uses = Counter(titles)
    return tuple(f"{title} (column {k})" if uses[title] > 1 else title for k, title in enumerate(titles, 1))


def roles_of(titles: Sequence[str], body: Sequence[Cells], columns: Sequence[int]) -> Roles:
    labels, numbers, dates = [], [], []
    for column in columns:
        values = [cell for cells in body if not is_missing(cell := cell_at(cells, column))]
        if 2 * sum(map(is_date, values)) > len(values):
            dates.append(column)
        elif names.words(titles[column]) & names.IDENTIFIER or _are_labels(values):
            labels.append(column)
        else:
            numbers.append(column)
    return Roles(tuple(labels), tuple(numbers), tuple(dates))


def _are_labels(values: Cells) -> bool:
    """Text, codes padded with zeros, or bands such as 15-34."""
    texts, numeric = list(map(as_text, values)), sum(map(is_number, values))
    padded = any(re.fullmatch(r"0\d+", text) for text in texts) and len(set(map(len, texts))) == 1
    banded = numeric < len(values) and any(re.fullmatch(r"\d+(-\d+|\+)", text) for text in texts)
    return 2 * numeric < len(values) or banded or (padded and len(set(values)) < len(values) / 2)


def with_codes(roles: Roles, body: Sequence[Cells], times: Sequence[object]) -> Roles:
    """Where rows share their time and labels, whole numbers that recur at every time are codes, such as of a sex."""
    rows = set(zip(times, map(tuple, body), strict=True))

    def sharing(labels: Sequence[int]) -> int:
        return max(Counter((time, *(cell_at(cells, k) for k in labels)) for time, cells in rows).values())

    for column in roles.numbers[:-1]:
        codes = Counter(as_text(cell_at(cells, column)) for _, cells in rows)
        before = sharing(roles.labels)
        recurs = len(codes) <= min(before, len(rows) / 2) and all(map(str.isdigit, codes))
        if recurs and sharing((*roles.labels, column)) < before:
            roles = roles._replace(
                labels=tuple(sorted((*roles.labels, column))), numbers=tuple(k for k in roles.numbers if k != column)
            )
    return roles
