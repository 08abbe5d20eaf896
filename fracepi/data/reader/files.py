"""From a path to the tables in it: text, a workbook's sheets, or what is packed in a zip or gz file."""

import gzip
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import IO

from fracepi.base.errors import InputError
from fracepi.data.reader import formats
from fracepi.data.reader.encodings import Content
from fracepi.data.reader.rows import Table, text_table
from fracepi.data.reader.workbooks import sheets_in
from fracepi.text.language import _

MAX_FILE_BYTES = 250_000_000
MAX_WORKBOOK_BYTES = 50_000_000
"""Unpacked."""
_MOST_MEMBERS = 200
_ZIP, _GZIP, _OLD_OFFICE = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_OF_A_WORKBOOK = {"xl/workbook.xml", "xl/workbook.bin", "xl/sharedStrings.xml"}

Tables = dict[str, Callable[[], Table]]
"""By the name of their sheet or packed file. Plain text has one, with no name."""


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, UnicodeError) as error:
        raise InputError(_("This is a damaged workbook or archive. Save or download it again.")) from error
    except (RuntimeError, NotImplementedError) as error:
        raise InputError(_("This archive has a password or an unusual compression. Unpack it first.")) from error


def _size(content: Content, limit: int) -> int:
    """Reads no further than the limit. It also shows up any damage, before the rows are read."""
    size = 0
    with _unpacking(), content() as file:
        while size <= limit and (chunk := file.read(1 << 20)):
            size += len(chunk)
    return size


def _refuse_large_archive(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(_("Unpacked, the file has more than {limit} MB.", limit=MAX_FILE_BYTES // 10**6))


def _workbook(content: Content, size: int) -> Tables:
    if size > MAX_WORKBOOK_BYTES:
        raise InputError(
            _(
                "The workbook unpacks to {size:,.0f} MB; the limit is {limit} MB. Save the sheet as CSV.",
                size=size / 1000000.0,
                limit=MAX_WORKBOOK_BYTES // 10**6,
            )
        )
    with content() as file:
        return {sheet.name: partial(lambda own: own, sheet) for sheet in sheets_in(file.read())}


@contextmanager
def _member(content: Content, name: str) -> Iterator[IO[bytes]]:
    with content() as file, zipfile.ZipFile(file) as archive, archive.open(name) as member:
        yield member


def _is_wanted(member: zipfile.ZipInfo) -> bool:
    parts = PurePosixPath(member.filename).parts
    return not member.is_dir() and not any(part.startswith((".", "__MACOSX", "~$")) for part in parts)


def _in_zip(content: Content, encoding: str | None, is_packed: bool) -> Tables:
    with _unpacking(), content() as file, zipfile.ZipFile(file) as archive:
        members, names = archive.infolist(), set(archive.namelist())
        kind = archive.open("mimetype").read(100) if "mimetype" in names else b""
    formats.refuse_other_members(names)
    size = sum(member.file_size for member in members)
    if b"opendocument" in kind and b"spreadsheet" not in kind:
        raise formats.not_read("OpenDocument")
    if names & _OF_A_WORKBOOK or b"spreadsheet" in kind:
        if size <= MAX_WORKBOOK_BYTES:  # a member may be larger than it says, which calamine would not notice
            size = sum(_size(partial(_member, content, name), MAX_WORKBOOK_BYTES) for name in names)
        return _workbook(content, size)
    if is_packed:
        raise InputError(_("This is an archive within an archive. Unpack it first."))
    _refuse_large_archive(size)
    wanted = sorted(member.filename for member in members if _is_wanted(member))
    if len(wanted) > _MOST_MEMBERS:
        raise InputError(_("The archive holds more than {limit} files. Unpack the one you need.", limit=_MOST_MEMBERS))
    if len(wanted) == 1:
        return _unpacked(partial(_member, content, wanted[0]), encoding)
    return {name: partial(_first_table, partial(_member, content, name), encoding) for name in wanted}


def _first_table(content: Content, encoding: str | None) -> Table:
    if not (tables := _unpacked(content, encoding)):
        raise InputError(_("The file is empty."))
    return next(iter(tables.values()))()


def _unpacked(content: Content, encoding: str | None) -> Tables:
    _refuse_large_archive(size := _size(content, MAX_FILE_BYTES))
    with content() as file:
        is_zip = file.read(4) == _ZIP
        if is_zip and size <= MAX_WORKBOOK_BYTES:  # a zip file is read out of order, which is slow while it is packed
            content = partial(BytesIO, _ZIP + file.read())
    return _in(content, size, encoding, is_packed=True)


def _in(content: Content, size: int, encoding: str | None, is_packed: bool) -> Tables:
    with content() as file:
        head = file.read(formats.HEAD)
    formats.refuse_other_bytes(head)
    if head.startswith(_ZIP):
        return _in_zip(content, encoding, is_packed)
    if head.startswith(_OLD_OFFICE):
        return _workbook(content, size)
    if head.startswith(_GZIP):
        raise InputError(_("This is an archive within an archive. Unpack it first."))
    return {"": partial(text_table, content, encoding)}


def tables_in(path: Path, encoding: str | None) -> Tables:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            is_gzip = file.read(2) == _GZIP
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
    if is_gzip:
        return _unpacked(partial(gzip.open, path, "rb"), encoding)  # type: ignore[arg-type]
    return _in(lambda: path.open("rb"), size, encoding, is_packed=False)
