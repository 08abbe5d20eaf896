"""`fracepi briefing`."""

from pathlib import Path
from typing import Any

import click

import fracepi
from fracepi.cli.options import people_option
from fracepi.cli.output import note, progress, refuse_overwriting, writing
from fracepi.reports.briefing import LOCAL_ADDRESS
from fracepi.reports.tables import check_table_name


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The HTML file to write.")
@click.option("--title", help="Replaces the comparison's own title.")
@people_option("--capacity", help="Replaces the comparison's own capacity.")
@click.option("--table", type=click.Path(path_type=Path), help="Also write the table, as .csv or .xlsx.")
@click.option("--address", default=LOCAL_ADDRESS, show_default=True, help="The dashboard that the briefing links to.")
@click.option("--lang", metavar="CODE", default="en", show_default=True, help="The HTML file's language, such as de.")
def briefing(files: tuple[Path, ...], output: Path, table: Path | None, **options: Any) -> None:
    """Compare up to four scenarios with no action, in one HTML file.

    Each FILE is a named scenario, or a whole comparison saved from the dashboard.
    """
    if table:
        check_table_name(table.name)
    refuse_overwriting(output, *files)
    refuse_overwriting(table, *files)
    if table and table.resolve() == output.resolve():
        raise fracepi.InputError("The briefing and its table need a name each.")
    page = fracepi.briefing(*files, progress=progress, **options)
    with writing(output):
        page.save(output)
    if table:
        with writing(table):
            page.comparison.save_table(table)
    note(f"Wrote {output}.")
