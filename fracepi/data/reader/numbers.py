"""Numbers, with whatever decimal and thousands marks."""

import math
import re
from collections.abc import Iterable

Cell = str | float
"""Workbooks have real numbers; everything else is text."""

_MISSING = {
    *("", ".", "..", "...", "…", "-", "--", "–", "—", "?", ":", "\\n"),
    *("na", "n/a", "n.a.", "nd", "n.d.", "s/d", "k.a.", "nan", "null", "none", "missing", "unknown"),
    *("#n/a", "#nv", "#div/0!", "#value!", "#wert!", "#ref!", "#num!"),
}
_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "'": " ", "’": " "})


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} ]\d{{3}})+|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    fraction = rf"(?:[{decimal}]\d*)?"
    return re.compile(rf"[-+]?(?:(?:{grouped}){fraction}|(?:\d+{fraction}|[{decimal}]\d+)(?:[eE][-+]?\d{{1,3}})?)")


_BY_DECIMAL = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def _bare(text: str) -> str:
    text = text.translate(_PLAIN).removesuffix("%").strip()
    if text.startswith("(") and text.endswith(")"):
        return f"-{text[1:-1]}"
    return f"-{text[:-1]}" if text.endswith("-") else text


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_blank(cell: Cell) -> bool:
    """Empty, or the dash that official tables print for none."""
    return cell in ("", "-", "–", "—")


def decimal_marks(cell: Cell) -> str:
    """The decimal marks under which the cell is a number: both for 12 and for 1.234, none for text."""
    if isinstance(cell, float) or cell.isdecimal():
        return ".,"
    text = _bare(cell) if len(cell) < 60 else ""
    return "".join(mark for mark, pattern in _BY_DECIMAL.items() if pattern.fullmatch(text))


def is_number(cell: Cell) -> bool:
    return bool(decimal_marks(cell))


def to_number(cell: Cell, decimal: str) -> float | None:
    """None if the cell is no finite number under this decimal mark."""
    if isinstance(cell, float):
        return cell
    if decimal not in decimal_marks(cell):
        return None
    value = float(_bare(cell).replace(" ", "").replace("," if decimal == "." else ".", "").replace(",", "."))
    return value if math.isfinite(value) else None


def proven_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark, if some cells allow only that one and none allows only the other."""
    proofs = {marks for marks in map(decimal_marks, cells) if len(marks) == 1}
    return proofs.pop() if len(proofs) == 1 else None
