"""Data from whatever a caller names: a path, a publisher's id, "germany", or a pandas object."""

import os
from bisect import bisect
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from fracepi.base.english import in_english
from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress, silent
from fracepi.data.flags import flags
from fracepi.data.germany import GERMANY
from fracepi.data.meaning import likely_kind, note_on_rate
from fracepi.data.publishers import PUBLISHERS, WINTER
from fracepi.data.reader.line_list import LineList
from fracepi.data.reader.opening import Counts, open_table
from fracepi.data.reader.options import Format
from fracepi.data.reading import Reading, to_series
from fracepi.data.series import KINDS, Kind, Series
from fracepi.data.several import BUNDLES, Columns, Several, read_columns, together
from fracepi.data.sources import File
from fracepi.text.language import _, translated
from fracepi.text.wording import in_sentence

_ENOUGH_TO_JUDGE = 60  # values, from the first that is not zero


def _germany() -> Reading:
    assert GERMANY.start
    days, values = GERMANY.points()
    return Reading(
        name=GERMANY.name,
        column="",
        days=tuple(days + GERMANY.start.toordinal()),
        values=tuple(values),
        dated=True,
        population=GERMANY.population,
        notes=(translated(GERMANY.note),),
        credit=GERMANY.credit,
        kind=GERMANY.kind,
    )


@dataclass(frozen=True)
class Request:
    source: Any
    region: str | None = None
    column: str | None = None
    options: Format = field(default_factory=Format)

    @property
    def _path(self) -> Path | None:
        return Path(self.source) if isinstance(self.source, str | os.PathLike) else None

    @property
    def _file_name(self) -> str:
        return self._path.name if self._path else ""

    @property
    def is_file(self) -> bool:
        return self._path is not None and self._path.is_file()

    def _table(self) -> Counts | LineList:
        from fracepi.data.reader.frames import frame_of  # pandas is slow to import

        return open_table(frame_of(self.source), self.options)

    def reading(self, progress: Progress = silent) -> Reading:
        """The numbers as they stand. A file comes before a publisher of the same name."""
        if (path := self._path) is None:
            return self._table().read(self.region, self.column)
        if path.is_file() or self.source not in ("germany", *PUBLISHERS):
            return File(path, path.name, self.options).read(self.region, self.column)
        if self.source == "germany":
            return _germany()
        publisher = PUBLISHERS[self.source]
        stale = publisher.fetch(progress)
        reading = publisher.read(self.region, self.column)
        credit = _("Data: {credit}", credit=translated(publisher.credit))
        return reading.replace(notes=[f"{stale} {credit}".strip(), *reading.notes])

    def several(self, columns: Columns, first: str | None, last: str | None, progress: Progress) -> Several:
        """The series for tracking. The source may also be the id of a bundle, or of a weekly table."""
        if (path := self._path) is None:
            table = self._table()
            return together(read_columns(partial(table.read, self.region), table.choices(), columns), first, last)
        if not self.is_file and self.source in WINTER:
            if columns.keys() - {"cases"}:
                raise InputError(
                    _("{name} has only cases, and no intensive care or deaths. Leave those out.", name=self.source)
                )
            read = in_english(replace(self, column=columns.get("cases")).reading)
            return together({"cases": read(progress)}, first, last)
        if self.is_file or self.source not in BUNDLES:
            file = File(path, path.name, self.options)
            return together(read_columns(partial(file.read, self.region), file.choices(), columns), first, last)
        if columns:
            raise InputError(_("A publisher's columns are known. Leave them out."))
        bundle = BUNDLES[self.source]
        stale = bundle.fetch(progress)
        found = together(bundle.read(self.region), first, last)
        credit = _("Data: {credit}", credit=translated(bundle.publishers[0].credit))
        return found._replace(notes=(*found.notes, f"{stale} {credit}".strip()))

    def kind_of(self, reading: Reading, stated: Kind | None, origin: str | None = None) -> tuple[Kind, list[str]]:
        """With notes on what was guessed. The days after `origin` are not looked at, lest they sway a forecast."""
        if stated is not None and stated not in KINDS:
            raise unknown("kind", stated, KINDS)
        enough = next((k for k, value in enumerate(reading.values) if value), 0) + _ENOUGH_TO_JUDGE
        seen = max(bisect(reading.days, reading.day(origin)), enough) if origin else None
        known = reading.replace(days=reading.days[:seen], values=reading.values[:seen])
        kind = stated or likely_kind(known, self._file_name)
        on_kind = _(
            "The numbers are taken as '{kind}' ({title}). If that is wrong, give --kind, or kind= in Python.",
            kind=kind,
            title=in_sentence(translated(KINDS[kind])),
        )
        return kind, [note for note in ("" if stated or reading.kind else on_kind, note_on_rate(reading)) if note]

    def series(
        self, kind: Kind | None, origin: str | None, progress: Progress, **window: Any
    ) -> tuple[Series, list[str]]:
        """The series and its notes."""
        reading = self.reading(progress)
        kind, on_kind = self.kind_of(reading, kind, origin)
        series = to_series(reading, kind, **window)
        return series, [*reading.notes, *on_kind, *remarks_on(series)]


def remarks_on(series: Series) -> list[str]:
    return [*filter(None, [translated(series.note)]), *flags(series)]
