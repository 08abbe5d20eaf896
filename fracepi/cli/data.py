"""`fracepi data`."""

from typing import Any

import click

from fracepi.cli.options import READING, SOURCE
from fracepi.cli.output import note, progress
from fracepi.data.loading import Request
from fracepi.data.reader.options import Format
from fracepi.reports.tables import reading_rows, to_csv


@click.command()
@SOURCE
@READING
def data(source: str, region: str | None, column: str | None, **options: Any) -> None:
    """Print one series of a CSV, TSV or xlsx file as date,value.

    FILE may also be germany, or a publisher to download from: jhu, rki-cases, rki-deaths or rki-icu.
    """
    request = Request(source, region, column, Format.from_dict(options))
    reading = request.reading(progress)  # as the file has them, where `read_data` lays them on a model's days
    print(to_csv(reading_rows(reading)), end="")
    note(*reading.notes, *request.flags_of(reading))
