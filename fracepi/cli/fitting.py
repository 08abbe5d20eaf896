"""`fracepi fit`."""

from pathlib import Path
from typing import Any

import click

import fracepi
from fracepi.cli.options import AS_JSON, FILE, KIND, READING, people_option
from fracepi.cli.output import ask_first, note, print_json, progress, refuse_overwriting, writing
from fracepi.inference.fit.problem import LOSSES
from fracepi.text.wording import number


@click.command()
@FILE
@click.option("--data", "source", metavar="germany|FILE", help="Or a publisher's id. Default: the scenario's own data.")
@click.option("--free", metavar="NAMES", help="Such as transmission,recovery,order. Default: chosen automatically.")
@click.option("--loss", type=click.Choice(list(LOSSES)), default="squares", show_default=True)
@READING
@KIND
@click.option("--from", "first", metavar="DATE", help="The first day of data to fit.")
@click.option("--to", "last", metavar="DATE", help="The last day of data to fit.")
@people_option("--population", help="The most that the effective population may be. It turns a rate into counts.")
@click.option("--smooth", is_flag=True, help="Fit the centred 7-day mean.")
@click.option("--memory", is_flag=True, help="Also test whether memory helps.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Save the fitted scenario here.")
@AS_JSON
def fit(file: Path, source: str | None, output: Path | None, as_json: bool, **options: Any) -> None:
    """Fit a scenario file to data."""
    refuse_overwriting(output, source)
    result = fracepi.fit(file, source, progress=progress, **options)
    if output:
        with writing(output):
            result.scenario.save(output)
    note(*result.warnings, *ask_first(result.notes))
    if as_json:
        print_json(result.to_dict())
        return
    print(f"RMSE {number(result.rmse, 4)}\n{'':<28}{'Best value':>14}   95 % interval")
    for title, value, span in result.table(digits=4):
        print(f"{title:<28}{value:>14}   {span}")
    if test := result.to_dict().get("memory"):
        print(f"\n{test['answer']}")
        for row in test["contenders"]:
            fitted = "" if row["rmse"] is None else f"   RMSE {number(row['rmse'])}   AICc {row['aicc']:.1f}"
            print(f"{row['name']:<20}held-out RMSE {number(row['held_out_rmse']):>9}{fitted}")
