"""`fracepi track`."""

from pathlib import Path
from typing import Any

import click

import fracepi
from fracepi.cli.options import FORMAT, REGION, kind_option, name_option, people_option
from fracepi.cli.output import ask_first, note, progress, refuse_overwriting, writing


@click.command()
@click.argument("source")
@people_option("--population", help="How many people live there. The publishers' data bring their own.")
@click.option("--from", "first", metavar="DATE", help="The first day of data to use.")
@click.option("--to", "last", metavar="DATE", help="The last day of data to use.")
@click.option("--ahead", default=0, metavar="DAYS", help="Add so many days of forecast.")
@name_option("--cases", help="The column of cases, new or in total. Default: found by its heading.")
@name_option("--icu", help="The column of patients in intensive care.")
@name_option("--deaths", help="The column of deaths, new or in total.")
@kind_option(multiple=True, help="What a column counts; repeat it for cases and deaths. Default: inferred.")
@click.option(
    "--disease", type=click.Choice(["covid-19", "influenza"]), help="Default: covid-19, except for rki-influenza."
)
@click.option("--assume", type=click.Path(path_type=Path), help="A scenario of the model care, whose values to assume.")
@click.option("--record", is_flag=True, help="Also score past forecasts of beds, and test whether memory helps them.")
@REGION
@FORMAT
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Save the tracked scenario here.")
def track(source: str, ahead: int, record: bool, output: Path | None, **options: Any) -> None:
    """Estimate Rₜ day by day from a file, rki, rki-influenza, jhu or example, as CSV."""
    refuse_overwriting(output, source)
    result = fracepi.track(source, progress=progress, **options)
    frame = result.to_frame(ahead)
    if output:
        with writing(output):
            result.scenario.save(output)
    note(result.headline, *ask_first(result.notes), *([str(result.record(progress))] if record else []))
    print(frame.to_csv(index=frame.index.name is not None, float_format="%.8g", lineterminator="\n"), end="")
