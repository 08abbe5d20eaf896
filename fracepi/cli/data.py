"""`fracepi data`."""

from contextlib import suppress
from typing import Any

import click

from fracepi.base.errors import InputError
from fracepi.cli.options import KIND, READING, SOURCE
from fracepi.cli.output import ask_first, note, progress
from fracepi.data.loading import Request, kind_and_notes, remarks_on
from fracepi.data.reader.options import Format
from fracepi.data.reading import dated_by_last_days, to_series
from fracepi.data.series import Stated
from fracepi.reports.tables import reading_rows, to_csv


@click.command()
@SOURCE
@READING
@KIND
def data(source: str, region: str | None, column: str | None, kind: Stated | None, **options: Any) -> None:
    """Print one series of a table, or the counts of a line list, as date,value.

    FILE is CSV, TSV, xlsx, xls or ods, and may be packed as zip or gz. It may also be germany, or a publisher to
    download from: jhu, rki-cases, rki-deaths, rki-icu, rki-influenza, rki-rsv, rki-sari or rki-are.
    """
    request = Request(source, region, column, Format.from_dict(options))
    reading = request.reading(progress)  # as the file has them, where `read_data` lays them on a model's days
    kind, notes = kind_and_notes(reading, kind)
    others = ask_first(notes)
    print(to_csv(reading_rows(dated_by_last_days(reading, kind))), end="")
    note(*others)
    with suppress(InputError):  # the numbers may be too many or too large for a series
        note(*remarks_on(to_series(reading, kind)))
