"""A user's file as the source of a Reading."""

from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from fracepi.data.reader.opening import Opened, open_file
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reading import Reading
from fracepi.text.language import N_

PASTED = N_("pasted text.")
"""The credit of a table that came from no file."""


@lru_cache(maxsize=6)
def _remembered(path: Path, options: Format, _version: object) -> Opened:
    return open_file(path, options)


def opened(path: Path, options: Format) -> Opened:
    version = (stat.st_mtime_ns, stat.st_size) if path.is_file() and (stat := path.stat()) else None
    return _remembered(path, options, version)


@dataclass(frozen=True)
class File:
    path: Path
    name: str
    options: Format = field(default_factory=Format)

    def choices(self) -> Choices:
        return opened(self.path, self.options).choices()

    def read(self, region: str | None, column: str | None) -> Reading:
        # Translators: follows "Data:" or "Source:".
        credit = N_("the file {name}.").format(name=self.name) if "." in self.name else f"{self.name}."
        reading = opened(self.path, self.options).read(region, column)
        # Translators: follows "Data:" or "Source:".
        return reading.replace(credit=N_("a line list.") if reading.is_of_people else credit, file_name=self.name)
