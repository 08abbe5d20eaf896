"""`fracepi briefing`."""

from pathlib import Path

import click

from fracepi.base.errors import InputError
from fracepi.cli.output import note, write_file
from fracepi.policy.compare import compare
from fracepi.policy.plans import from_files
from fracepi.reports.briefing import LOCAL_ADDRESS
from fracepi.reports.briefing import briefing as write_up
from fracepi.reports.tables import outcome_rows, to_csv, to_xlsx
from fracepi.scenario.scenario import Scenario


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The HTML file to write.")
@click.option("--title", help="Replaces the comparison's own title.")
@click.option("--capacity", type=float, help="Replaces the comparison's own capacity.")
@click.option("--table", type=click.Path(path_type=Path), help="Also write the table, as .csv or .xlsx.")
@click.option("--address", default=LOCAL_ADDRESS, show_default=True, help="The dashboard that the briefing links to.")
def briefing(
    files: tuple[Path, ...], output: Path, title: str | None, capacity: float | None, table: Path | None, address: str
) -> None:
    """Compare up to four scenarios with no action, in one HTML file.

    Each FILE is a named scenario, or a whole comparison saved from the dashboard.
    """
    if table and table.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"The table {table.name} must end in .csv or .xlsx.")
    if not address.startswith(("http://", "https://")):
        raise InputError("The address must begin with http:// or https://.")
    if {path.resolve() for path in files} & {path.resolve() for path in (output, table) if path}:
        raise InputError("The output would overwrite a scenario file. Choose another name.")
    scenario = from_files([(path.stem, Scenario.load(path)) for path in files])
    given = {key: value for key, value in (("title", title), ("capacity", capacity)) if value is not None}
    compared = compare(scenario.replace(comparison=scenario.to_dict()["comparison"] | given))
    write_file(output, write_up(compared, address).encode())
    if table:
        write_file(
            table,
            to_xlsx(outcome_rows(compared))
            if table.suffix.lower() == ".xlsx"
            else to_csv(outcome_rows(compared)).encode("utf-8-sig"),
        )
    note(f"Wrote {output}.")
