"""Data from whatever a caller names: a path, a publisher's id, "germany", or a pandas object."""

import os
from bisect import bisect
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, silent
from fracepi.data.flags import flags
from fracepi.data.germany import GERMANY
from fracepi.data.meaning import meaning_of, note_on_rate, notes_for_caller, questions_first
from fracepi.data.publishers import PUBLISHERS, WINTER
from fracepi.data.publishers.bundles import BUNDLES
from fracepi.data.reader.line_list import LineList
from fracepi.data.reader.opening import Counts, open_table
from fracepi.data.reader.options import Format
from fracepi.data.reading import Reading, to_series
from fracepi.data.roles import Columns, by_role, read_columns
from fracepi.data.series import Series, Stated
from fracepi.data.several import Several, together
from fracepi.data.sources import File
from fracepi.text.language import _, translated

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
    def is_file(self) -> bool:
        return self._path is not None and self._path.is_file()

    def _table(self) -> Counts | LineList:
        from fracepi.data.reader.frames import frame_of  # pandas is slow to import

        return open_table(frame_of(self.source), self.options)

    def _read(self, table: Counts | LineList | File, column: str | None, is_typed: bool = True) -> Reading:
        """What the caller has typed may be its title. A region may also be a column's heading."""
        reading = table.read(self.region, column)
        is_typed = bool(is_typed and column) or bool(self.region and not reading.region)
        return reading.replace(name=(self.region and reading.region) or reading.name, is_column_typed=is_typed)

    def reading(self, progress: Progress = silent) -> Reading:
        """The numbers as they stand. A file comes before a publisher of the same name."""
        if (path := self._path) is None:
            return self._read(self._table(), self.column)
        if path.is_file() or self.source not in ("germany", *PUBLISHERS):
            return self._read(File(path, path.name, self.options), self.column)
        if self.source == "germany":
            return _germany()
        publisher = PUBLISHERS[self.source]
        stale = publisher.fetch(progress)
        reading = publisher.read(self.region, self.column)
        credit = _("Data: {credit}", credit=translated(publisher.credit))
        return reading.replace(notes=[f"{stale} {credit}".strip(), *reading.notes])

    def several(
        self, columns: Columns, first: str | None, last: str | None, progress: Progress, kinds: Sequence[Stated] = ()
    ) -> Several:
        """The series for tracking. The source may also be the id of a bundle, or of a weekly table."""

        def from_table(table: Counts | LineList | File) -> Several:
            readings = read_columns(partial(self._read, table, is_typed=bool(columns)), table.choices(), columns, kinds)
            return together(readings, first, last, by_role(kinds, readings))

        if (path := self._path) is None:
            return from_table(self._table())
        if kinds and not self.is_file and self.source in (*WINTER, *BUNDLES):
            raise InputError(_("What a publisher's columns count is known. Leave the kind out."))
        if not self.is_file and self.source in WINTER:
            if columns.keys() - {"cases"}:
                raise InputError(
                    _("{name} has only cases, and no intensive care or deaths. Leave those out.", name=self.source)
                )
            read = in_english(replace(self, column=columns.get("cases")).reading)
            return together({"cases": read(progress)}, first, last)
        if self.is_file or self.source not in BUNDLES:
            return from_table(File(path, path.name, self.options))
        if columns:
            raise InputError(_("A publisher's columns are known. Leave them out."))
        bundle = BUNDLES[self.source]
        stale = bundle.fetch(progress)
        found = together(bundle.read(self.region), first, last)
        credit = _("Data: {credit}", credit=translated(bundle.publishers[0].credit))
        return found._replace(notes=(*found.notes, f"{stale} {credit}".strip()))

    def series(
        self, kind: Stated | None, origin: str | None, progress: Progress, **window: Any
    ) -> tuple[Series, tuple[str, ...]]:
        """The series and its notes."""
        reading = self.reading(progress)
        kind, notes = kind_and_notes(reading, kind, origin)
        series = to_series(reading, kind, **window)
        return series, (*notes, *remarks_on(series))


def kind_and_notes(
    reading: Reading, stated: Stated | None, origin: str | None = None
) -> tuple[Stated, tuple[str, ...]]:
    """The days after `origin` are not looked at, lest they sway a forecast."""
    enough = next((k for k, value in enumerate(reading.values) if value), 0) + _ENOUGH_TO_JUDGE
    seen = max(bisect(reading.days, reading.day(origin)), enough) if origin else None
    known = reading.replace(days=reading.days[:seen], values=reading.values[:seen])
    meaning = meaning_of(known, stated)
    on_kind = *notes_for_caller(known, meaning), note_on_rate(reading, meaning.kind)
    return meaning.kind, questions_first(*reading.notes, *reading.advice, *on_kind)


def remarks_on(series: Series) -> list[str]:
    return [*filter(None, [translated(series.note)]), *flags(series)]
