"""One whose table fracepi downloads, checks and keeps."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Literal

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress
from fracepi.data.download import cached, fetch
from fracepi.data.reader.extract import extract
from fracepi.data.reader.opening import Counts
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reader.survey import Survey
from fracepi.data.reading import Reading
from fracepi.data.series import Kind
from fracepi.data.sources import opened
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, quoted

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
    caveat: tuple[date, str] | None = None
    """What must be said of its figures before that day."""

    def fetch(self, progress: Progress, again: bool = False) -> str:
        """Fill the cache, or refresh a copy older than a day, or `again` any. Returns a note on what has to serve."""
        kept_for, note = 0 if again else math.inf if self.archived else _A_DAY, ""
        for position, address in enumerate(self.addresses):

            def report(share: float, done: int = position, file: str = cached(address).name) -> None:
                progress((done + share) / len(self.addresses), _("Downloading {file}", file=file))

            fetched = fetch(address, report, partial(self._check, address), kept_for)
            note = fetched.note or note
            if fetched.has_failed:  # the other copies serve too, without a wait for each
                kept_for = math.inf
        return note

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
        name = N_("Germany, {group}").format(group=reading.region) if found.regions else N_("Germany")
        caveat = self.caveat and (self.caveat[0].toordinal(), self.caveat[1])
        kind = self.kinds.get(reading.column)
        return reading.replace(name=name, credit=self.credit, kind=kind, caveat=caveat, is_private=False)


def require_columns(wanted: Iterable[str], present: Collection[str]) -> None:
    if missing := [quoted(name) for name in wanted if name not in present]:
        # Translators: "It" is a downloaded file.
        raise InputError(_("It has no figures for the column {names}.", names=listing(missing, "or")))
