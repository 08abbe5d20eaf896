"""Unquoted thousands in a comma-separated file, where a spare column hides the extra cell."""

import re
from collections.abc import Sequence

from fracepi.data.reader.numbers import Cell, to_number
from fracepi.data.reader.rows import Row, as_text, clean
from fracepi.errors import InputError

_SPLIT = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


def _extent(cells: Sequence[Cell]) -> int:
    return next((k + 1 for k in reversed(range(len(cells))) if cells[k] != ""), 0)


def refuse_spill(one: Row, other: Row, columns: Sequence[int]) -> None:
    """Compare two neighbouring rows of a series.

    Cells such as 1,234 are one number if their row is longer by just those cells and the other row has a number
    of that size there; or if they end both rows, and one has a leading zero that the other lacks.
    """
    (_, short), (line, long) = sorted((one, other), key=lambda row: _extent(row[1]))
    extra = _extent(long) - _extent(short)
    for k in columns:
        if extra:
            joined = ",".join(map(as_text, long[k : k + extra + 1]))
            usual = to_number(clean(short[k]), ".") if _SPLIT.fullmatch(joined) else None
            split = bool(usual and 1 / 4 < float(joined.replace(",", "")) / usual < 4)
        elif split := _extent(long) == k + 2 and str(long[k + 1])[0] == "0" != str(short[k + 1])[0]:
            joined, before = (f"{cells[k]},{cells[k + 1]}" for cells in (long, short))
            split = bool(_SPLIT.fullmatch(joined) and _SPLIT.fullmatch(before))
        if split:
            raise InputError(
                f"Line {line}: {joined} looks like one number that its comma has split over two columns. "
                "Put it in quotation marks, or leave the comma out."
            )
