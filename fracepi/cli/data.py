"""`fracepi data`."""

from contextlib import suppress
from typing import Any

import click

from fracepi.base.errors import InputError
from fracepi.cli.options import KIND, READING, SOURCE
from fracepi.cli.output import note, progress
from fracepi.data.loading import Request, remarks_on
from fracepi.data.reader.options import Format
from fracepi.data.reading import to_series
from fracepi.data.series import Kind
from fracepi.reports.tables import reading_rows, to_csv


@click.command()
@SOURCE
@READING
@KIND
def data(source: str, region: str | None, column: str | None, kind: Kind | None, **options: Any) -> None:
    """Print one series of a table, or the counts of a line list, as date,value.

    FILE is CSV, TSV, xlsx, xls or ods, and may be packed as zip or gz. It may also be germany, or a publisher to
    download from: jhu, rki-cases, rki-deaths, rki-icu, rki-influenza, rki-rsv, rki-sari or rki-are.
    """
    request = Request(source, region, column, Format.from_dict(options))
    reading = request.reading(progress)  # as the file has them, where `read_data` lays them on a model's days
    print(to_csv(reading_rows(reading)), end="")
    kind, on_kind = request.kind_of(reading, kind)
    note(*reading.notes, *on_kind)
    with suppress(InputError):  # the numbers may be too many or too large for a series
        note(*remarks_on(to_series(reading, kind)))
