"""A table as a stream of rows, and delimited text as such a table."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Protocol, TextIO

from fracepi.base.errors import InputError
from fracepi.data.reader.dates import is_date
from fracepi.data.reader.encodings import Content, detect_encoding
from fracepi.data.reader.formats import refuse_other_text
from fracepi.data.reader.months import last_day_of
from fracepi.data.reader.numbers import Cell, is_number
from fracepi.text.language import _

MAX_LINE = 1_000_000
MAX_COLUMNS = 20_000
_SAMPLE_CHARACTERS = 200_000
_SEPARATORS = "\t;|, "
_INVISIBLE = " \t\xa0\u202f\u200b\ufeff\x1a\x00"

Row = tuple[int, list[Cell]]


class Table(Protocol):
    @property
    def notes(self) -> tuple[str, ...]: ...

    def rows(self) -> Iterator[Row]: ...


def clean(cell: Cell) -> Cell:
    """Without padding, or the wrappers with which spreadsheets mark text."""
    if isinstance(cell, float):
        return cell
    cell = cell.strip(_INVISIBLE)
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell.strip("'") if cell[:1] == "'" and (cell[-1] == "'" or cell[1:2].isdigit()) else cell


def cell_at(cells: Sequence[Cell], column: int) -> Cell:
    return clean(cells[column]) if column < len(cells) else ""


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


@dataclass(frozen=True)
class TextFile:
    content: Content
    encoding: str
    separator: str
    encoding_note: str

    @property
    def notes(self) -> tuple[str, ...]:
        return (_(self.encoding_note, encoding=self.encoding),) if self.encoding_note else ()

    def rows(self) -> Iterator[Row]:
        """Rows that hold anything, each with its line number. Cells are not yet `clean`."""
        with _opened(self.content, self.encoding) as file:
            reader, line = _split(_lines(file), self.separator), 1
            try:
                for cells in reader:
                    if reader.line_num > line and _swallows_rows(cells, self.separator):
                        raise InputError(_("Line {line} opens a quotation mark that is not closed.", line=line))
                    if len(cells) > MAX_COLUMNS:
                        raise InputError(
                            _("Line {line} has more than {limit:,} columns.", line=line, limit=MAX_COLUMNS)
                        )
                    if "".join(cells).strip(_INVISIBLE):
                        yield line, cells
                    line = reader.line_num + 1
            except csv.Error as error:
                raise InputError(
                    _("Line {line} cannot be read ({reason}). Is a quotation mark left open?", line=line, reason=error)
                ) from None


@contextmanager
def _opened(content: Content, encoding: str) -> Iterator[TextIO]:
    """A byte that cannot be decoded spoils only its own cell, and a spoilt number or date is refused by line."""
    try:
        with content() as packed, io.TextIOWrapper(packed, encoding=encoding, errors="replace", newline="") as file:
            yield file
    except UnicodeError:
        raise InputError(
            _("The file is not {encoding}. Save it as UTF-8, or choose its encoding.", encoding=encoding)
        ) from None


def _lines(file: TextIO) -> Iterator[str]:
    for line in iter(partial(file.readline, MAX_LINE), ""):
        if len(line) == MAX_LINE:
            raise InputError(_("A line is longer than {limit:,} characters. Is this a table?", limit=MAX_LINE))
        yield line


def _split(lines: Iterable[str], separator: str) -> Any:
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell that spans lines holds what were meant as rows of their own."""
    later = (line for cell in cells for line in cell.splitlines()[1:])
    return any(
        separator in line and any(is_date(part) or is_number(part) for part in line.split(separator)) for line in later
    )


def is_number_or_time(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or last_day_of("month", [as_text(cell)]) is not None


def _separator(content: Content, encoding: str) -> str:
    """The one under which most of the text turns into dates and numbers."""
    lines, size = [], 0
    with _opened(content, encoding) as file:
        for line in filter(str.strip, _lines(file)):
            lines.append(line)
            if (size := size + len(line)) > _SAMPLE_CHARACTERS or len(lines) == 200:
                break
    if not lines:
        raise InputError(_("The file is empty."))
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):
        return stated[1]

    @cache
    def cells(separator: str) -> list[str]:
        try:
            return [cell.strip() for row in _split(lines, separator) if len(row) > 1 for cell in row]
        except csv.Error:
            return []

    def recognised(separator: str) -> int:
        return sum(len(cell.rstrip(",")) for cell in cells(separator) if is_number_or_time(clean(cell)))

    def dated(separator: str) -> int:
        return sum(is_date(clean(cell)) for cell in cells(separator))

    best, *others = sorted(_SEPARATORS, key=recognised, reverse=True)
    # Spaces also cut numbers out of text, as in "room 12". They give way to a separator that finds the dates too.
    return others[0] if best == " " and dated(others[0]) > dated(best) / 2 else best


def text_table(content: Content, given_encoding: str | None) -> TextFile:
    encoding, note = detect_encoding(content, given_encoding)
    with _opened(content, encoding) as file:
        refuse_other_text(file.read(2000))
    return TextFile(content, encoding, _separator(content, encoding), note)
