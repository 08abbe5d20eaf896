"""A file as a stream of rows, whether it is delimited text or a workbook."""

import csv
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Protocol, TextIO

from fracepi.base.errors import InputError, unknown
from fracepi.data.names import folded
from fracepi.data.reader.dates import is_date
from fracepi.data.reader.encodings import detect_encoding
from fracepi.data.reader.numbers import Cell, is_number
from fracepi.data.reader.options import Format
from fracepi.text.language import _

MAX_FILE_BYTES = 250_000_000
MAX_UNPACKED_BYTES = 50_000_000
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
    path: Path
    encoding: str
    separator: str
    encoding_note: str

    @property
    def notes(self) -> tuple[str, ...]:
        return (_(self.encoding_note, encoding=self.encoding),) if self.encoding_note else ()

    def rows(self) -> Iterator[Row]:
        """Rows that hold anything, each with its line number. Cells are not yet `clean`."""
        with _opened(self.path, self.encoding) as file:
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


@dataclass(frozen=True)
class Sheet:
    path: Path
    name: str
    one_of: int = 1
    """Among how many sheets the reader picked it."""

    @property
    def notes(self) -> tuple[str, ...]:
        if self.one_of == 1:
            return ()
        # Translators: "Read" is in the past tense, and {total} is the number of sheets in the workbook.
        return (_("Read the sheet '{name}', one of {total}.", name=self.name, total=self.one_of),)

    def rows(self) -> Iterator[Row]:
        with _workbook(self.path) as workbook:
            sheet = workbook[self.name]
            sheet.reset_dimensions()  # some programs state a wrong size
            for line, values in enumerate(islice(sheet.iter_rows(values_only=True), 1_048_576), start=1):
                cells = [_from_workbook(value) for value in values]
                while cells and clean(cells[-1]) == "":
                    cells.pop()
                if cells:
                    yield line, cells


def _from_workbook(value: object) -> Cell:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    from openpyxl import load_workbook  # slow to import, and most files are text

    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(
                _(
                    "The workbook unpacks to {size:,.0f} MB; the limit is {limit} MB. Save the sheet as CSV.",
                    size=unpacked / 1000000.0,
                    limit=MAX_UNPACKED_BYTES // 10**6,
                )
            )
        with path.open("rb") as file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            with closing(load_workbook(file, read_only=True, data_only=True)) as workbook:
                yield workbook
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl each have their own ways to fail on a damaged file
        raise InputError(
            _("This is an archive or a damaged workbook, not a readable xlsx file. Save it as CSV or xlsx.")
        ) from error


@contextmanager
def _opened(path: Path, encoding: str) -> Iterator[TextIO]:
    """A byte that cannot be decoded spoils only its own cell, and a spoilt number or date is refused by line."""
    try:
        with path.open(encoding=encoding, errors="replace", newline="") as file:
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


def _separator(path: Path, encoding: str) -> str:
    """The one under which most of the text turns into dates and numbers."""
    lines, size = [], 0
    with _opened(path, encoding) as file:
        for line in filter(str.strip, _lines(file)):
            lines.append(line)
            if (size := size + len(line)) > _SAMPLE_CHARACTERS or len(lines) == 200:
                break
    if not lines:
        raise InputError(_("The file is empty."))
    if stated := re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE):
        return stated[1]

    def recognised(separator: str) -> int:
        try:
            rows = [row for row in _split(lines, separator) if len(row) > 1]
        except csv.Error:
            return 0
        return sum(
            len(cell) for row in rows for cell in map(str.strip, row) if is_number(clean(cell)) or is_date(clean(cell))
        )

    return max(_SEPARATORS, key=recognised)


def tables_in(path: Path, options: Format) -> tuple[list[TextFile] | list[Sheet], tuple[str, ...]]:
    """The tables to try in turn, and the names of all sheets."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            magic = file.read(4)
    except OSError as error:
        raise InputError(_("Cannot read {path}: {reason}.", path=path, reason=error.strerror)) from None
    if size > MAX_FILE_BYTES:
        raise InputError(
            _(
                "The file has {size:,.0f} MB; the limit is {limit} MB.",
                size=size / 1000000.0,
                limit=MAX_FILE_BYTES // 10**6,
            )
        )
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(
            _("This is an old or password-protected Excel file. Save it as xlsx or CSV, without a password.")
        )
    if magic.startswith(b"\x1f\x8b"):
        raise InputError(_("This file is compressed. Unpack it first."))
    if magic != b"PK\x03\x04":
        if options.sheet:
            raise InputError(_("A sheet was chosen, but this is a text file, which has none."))
        encoding, note = detect_encoding(path, options.encoding)
        return [TextFile(path, encoding, _separator(path, encoding), note)], ()
    with _workbook(path) as workbook:
        names = tuple(sheet.title for sheet in sorted(workbook.worksheets, key=lambda s: s.sheet_state != "visible"))
    if options.sheet is None:
        return [Sheet(path, name, len(names)) for name in names], names
    numbered = {str(number): name for number, name in enumerate(names, start=1)} | {
        folded(name): name for name in names
    }
    if folded(options.sheet) not in numbered:
        raise unknown("sheet", options.sheet, names)
    return [Sheet(path, numbered[folded(options.sheet)])], names
