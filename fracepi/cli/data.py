"""Reading data on the command line: the options that several commands share, and `fracepi data`."""

from bisect import bisect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from fracepi.base.records import LARGEST_NUMBER
from fracepi.cli.output import note, progress
from fracepi.data.germany import GERMANY
from fracepi.data.reader.options import Format
from fracepi.data.reading import Reading, flags, likely_kind, to_series
from fracepi.data.series import KINDS, MAX_DAYS, Kind, Series
from fracepi.data.sources import PUBLISHERS, File
from fracepi.reports.tables import to_csv

F = TypeVar("F", bound=Callable[..., Any])
_ENOUGH_TO_JUDGE = 60  # values, from the first that is not zero


def _options(*options: Callable[[F], F]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _text(argument: str) -> str:
    """Under an ASCII locale, an accented name arrives as undecoded bytes."""
    return argument.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


_name_option = partial(click.option, type=_text, metavar="NAME")
READING = _options(
    _name_option("--region", help="Which of the file's series: a name or a code in any of its label columns."),
    _name_option("--column", help="Which column of numbers."),
    _name_option("--sheet", help="Which sheet of a workbook, by name or number. Default: the first with a table."),
    _name_option("--date-column", help="Which column dates the rows, where several could."),
    click.option(
        "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="Where dates such as 03/04/2020 leave doubt."
    ),
    click.option(
        "--decimal", type=click.Choice([".", ","]), help="The decimal mark, where numbers such as 1.234 leave doubt."
    ),
    click.option("--encoding", help="The file's encoding, if it is not recognised."),
)
KIND = click.option(
    "--kind", type=click.Choice(list(KINDS)), help="What the numbers are. Default: inferred, and noted."
)


@dataclass(frozen=True)
class Request:
    """A file, a publisher's id or "germany", with the options of READING."""

    source: str
    region: str | None = None
    column: str | None = None
    sheet: str | None = None
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def reading(self) -> Reading:
        path = Path(self.source)
        if self.source == "germany" and not path.is_file():
            assert GERMANY.start
            days, values = GERMANY.points()
            reading = Reading(
                name=GERMANY.name,
                column="",
                days=tuple(days + GERMANY.start.toordinal()),
                values=tuple(values),
                dated=True,
                population=GERMANY.population,
                notes=(GERMANY.note,),
                credit=GERMANY.credit,
                kind=GERMANY.kind,
            )
        elif self.source in PUBLISHERS and not path.is_file():
            publisher = PUBLISHERS[self.source]
            stale = publisher.fetch(progress)
            reading = publisher.read(self.region, self.column)
            note(f"{stale} Data: {publisher.credit}".strip())
        else:
            options = Format.from_dict({key: getattr(self, key) for key in Format.model_fields})
            reading = File(path, path.name, options).read(self.region, self.column)
        for text in reading.notes:
            note(text)
        return reading

    def series(self, kind: Kind | None, otherwise: Kind, origin: str | None = None, **window: Any) -> Series:
        """What the numbers are is judged without those after `origin`, so that they cannot change its forecast."""
        reading = self.reading()
        enough = next((k for k, value in enumerate(reading.values) if value), 0) + _ENOUGH_TO_JUDGE
        seen = max(bisect(reading.days, reading.day(origin)), enough) if origin else None
        chosen = kind or likely_kind(reading.replace(values=reading.values[:seen]), Path(self.source).name, otherwise)
        if not kind and not reading.kind:
            note(f"The numbers are taken as '{chosen}' ({KINDS[chosen].lower()}). If that is wrong, give --kind.")
        series = to_series(reading, chosen, **window)
        for text in filter(None, (series.note, *flags(series))):
            note(text)
        return series


@click.command()
@click.argument("source", metavar="FILE")
@READING
def data(**request: Any) -> None:
    """Print one series of a CSV, TSV or xlsx file as date,value.

    FILE may also be germany, or a publisher to download from: jhu, rki-cases, rki-deaths or rki-icu.
    """
    reading = Request(**request).reading()
    rows = zip(reading.days, reading.values, strict=True)
    table = [
        [reading.label(day) if reading.dated else day, int(value) if value.is_integer() else value]
        for day, value in rows
    ]
    print(to_csv([["date", "value"], *table]), end="")
    if reading.days[-1] - reading.days[0] < MAX_DAYS - 31 and max(map(abs, reading.values)) < LARGEST_NUMBER:
        for text in flags(to_series(reading, likely_kind(reading, Path(request["source"]).name))):
            note(text)
