"""The sheets of an xlsx, xls or ods workbook, read by calamine."""

import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from io import BytesIO
from pathlib import Path
from time import sleep

import orjson

from fracepi.base.errors import InputError
from fracepi.data.reader import dump_sheets
from fracepi.data.reader.dates import EXCEL_DAY_0
from fracepi.data.reader.rows import Row, clean
from fracepi.text.language import _

_MOST_MEMORY = 1_500_000_000
_DAY_0_OF_1904 = date(1904, 1, 1)


@dataclass(frozen=True)
class Sheet:
    name: str
    day_0: date
    dumped: bytes = field(repr=False)
    notes: tuple[str, ...] = ()

    def rows(self) -> Iterator[Row]:
        for line, cells in orjson.loads(self.dumped):
            while cells and clean(cells[-1]) == "":
                cells.pop()
            if cells:
                yield line, cells


def _counts_from_1904(content: bytes) -> bool:
    """Calamine converts cells that are formatted as dates. Those left as plain numbers need this too."""
    if not content.startswith(b"PK"):
        return b"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00" in content  # the records Date1904 and CalcPrecision
    with zipfile.ZipFile(BytesIO(content)) as archive:
        settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    return bool(re.search(rb"""date1904=["'](1|true)""", settings))


def _dumped(content: bytes) -> list[bytes]:
    """In a process of its own: calamine lays a sheet out as one rectangle, so one stray cell can take gigabytes."""
    import psutil  # most files are text

    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as output:
        (path := Path(folder) / "workbook").write_bytes(content)
        command = [sys.executable, "-P", dump_sheets.__file__, str(path)]
        with psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL) as process:
            while (code := process.poll()) is None:
                with suppress(psutil.NoSuchProcess):
                    if process.memory_info().rss > _MOST_MEMORY:
                        process.kill()
                sleep(0.005)
        output.seek(0)
        if code == 0:
            return output.read().splitlines()
    if code == dump_sheets.PROTECTED:
        raise InputError(_("This workbook is protected by a password. Save it without one."))
    if code < 0 or code == dump_sheets.TOO_LARGE:
        raise InputError(_("A sheet reaches too far to be read. Delete cells far from the table, or save it as CSV."))
    raise InputError(_("This is a damaged workbook, or another kind of Office file. Save it as CSV or xlsx."))


def sheets_in(content: bytes) -> list[Sheet]:
    """The visible ones first."""
    lines, day_0 = _dumped(content), _DAY_0_OF_1904 if _counts_from_1904(content) else EXCEL_DAY_0
    return [Sheet(orjson.loads(name), day_0, rows) for name, rows in zip(lines[::2], lines[1::2], strict=True)]
