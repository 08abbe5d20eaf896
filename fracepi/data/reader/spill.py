"""Unquoted thousands in a comma-separated file, where a spare column hides the extra cell."""

import re
from collections.abc import Sequence

from fracepi.base.errors import InputError
from fracepi.data.reader.numbers import Cell, to_number
from fracepi.data.reader.rows import Row, as_text, clean
from fracepi.text.language import _

_SPLIT = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


def _extent(cells: Sequence[Cell]) -> int:
    return next((k + 1 for k in reversed(range(len(cells))) if cells[k] != ""), 0)


def _joined(cells: Sequence[Cell], first: int, count: int) -> str:
    """The cells as one number with thousands marks, or empty if they cannot be one."""
    text = ",".join(map(as_text, cells[first : first + count]))
    return text if _SPLIT.fullmatch(text) else ""


def _fits_neighbour(joined: str, neighbour: Cell) -> bool:
    usual = to_number(clean(neighbour), ".")
    return bool(usual and 1 / 4 < float(joined.replace(",", "")) / usual < 4)


def refuse_spill(one: Row, other: Row, columns: Sequence[int]) -> None:
    """Compare two neighbouring rows of a series.

    Cells such as 1,234 are one number if their row is longer by just those cells and the other row has a number
    of that size there; or if they end both rows, and one has a leading zero that the other lacks.
    """
    (_short_line, short), (line, long) = sorted((one, other), key=lambda row: _extent(row[1]))
    end = _extent(long)
    extra = end - _extent(short)
    for k in columns:
        if extra:
            joined = _joined(long, k, extra + 1)
            split = bool(joined) and _fits_neighbour(joined, short[k])
        elif k + 2 == end:
            joined, before = _joined(long, k, 2), _joined(short, k, 2)
            split = bool(before) and ",0" in joined and ",0" not in before
        else:
            continue
        if split:
            raise InputError(
                _(
                    "Line {line}: {cells} looks like one number that its comma has split over two columns. "
                    "Put it in quotation marks, or leave the comma out.",
                    line=line,
                    cells=joined,
                )
            )
