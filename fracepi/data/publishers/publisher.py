"""One whose table fracepi downloads, checks and keeps."""

import time
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Literal

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress
from fracepi.data.download import cached, download
from fracepi.data.reader.extract import extract
from fracepi.data.reader.opening import Counts
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reader.survey import Survey
from fracepi.data.reading import Reading
from fracepi.data.series import Kind
from fracepi.data.sources import opened
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, long_date, quoted

_A_DAY = 86_400


def surveyed(path: Path, blank: Literal["zero"] | None = None) -> Survey:
    """A publisher's file is one table of counts."""
    table = next(iter(opened(path, Format(rows="counts", blank=blank)).parts.values()))
    assert isinstance(table, Counts)
    return table.survey


@dataclass(frozen=True)
class Publisher:
    name: str
    credit: str
    addresses: tuple[str, ...]
    kinds: Mapping[str, Kind]
    """The columns that it must have, and what they count. The first is the usual one."""
    region: str | None = None
    archived: bool = False
    blank: Literal["zero"] | None = None
    """Set if its table leaves out rows of zero."""

    def fetch(self, progress: Progress) -> str:
        """Fill the cache, or refresh a copy older than a day. Returns a note if an older copy has to serve."""
        for position, address in enumerate(self.addresses):
            path, check = cached(address), partial(self._check, address)
            usable = _passes(check, path)
            if usable and (self.archived or time.time() - path.stat().st_mtime < _A_DAY):
                continue

            def report(share: float, done: int = position, file: str = path.name) -> None:
                progress((done + share) / len(self.addresses), _("Downloading {file}", file=file))

            try:
                download(address, report, check)
            except InputError as error:
                if not usable:
                    raise
                saved = long_date(date.fromtimestamp(path.stat().st_mtime))
                return " ".join([str(error), _("The copy saved on {date} is used.", date=saved)])
        return ""

    def _check(self, address: str, path: Path) -> None:
        """Refuses a file that lacks what it is downloaded for. Nothing else in it may stand in."""
        found = surveyed(path, self.blank)
        require_columns(self.kinds, found.columns)
        if self.region and self.region not in found.regions:
            # Translators: "It" is a downloaded file.
            raise InputError(_("It has no figures for the region {name}.", name=quoted(self.region)))

    def _table(self) -> Survey:
        self._check(self.addresses[0], path := cached(self.addresses[0]))
        return surveyed(path, self.blank)

    def choices(self) -> Choices:
        found = self._table()
        return Choices(found.regions, list(dict.fromkeys([*self.kinds, *found.measures])), region=self.region)

    def read(self, region: str | None, column: str | None) -> Reading:
        found = self._table()
        reading = extract(found, Format(), region or self.region, column or next(iter(self.kinds)))
        # Translators: {group} is an age group, as the publisher writes it.
        name = N_("Germany, {group}").format(group=reading.name) if found.regions else N_("Germany")
        return reading.replace(name=name, credit=self.credit, kind=self.kinds.get(reading.column))


def require_columns(wanted: Iterable[str], present: Collection[str]) -> None:
    if missing := [quoted(name) for name in wanted if name not in present]:
        # Translators: "It" is a downloaded file.
        raise InputError(_("It has no figures for the column {names}.", names=listing(missing, "or")))


def _passes(check: Callable[[Path], None], path: Path) -> bool:
    try:
        check(path)
    except (InputError, OSError):
        return False
    return True
