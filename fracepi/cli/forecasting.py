"""`fracepi forecast` and `fracepi backtest`."""

from typing import Any, get_args

import click

import fracepi
from fracepi.cli.options import KIND, READING, SOURCE, name_option, together
from fracepi.cli.output import ask_first, note, progress
from fracepi.reports.forecasts import Layout
from fracepi.text.wording import number

LAYOUT = together(
    click.option(
        "--format",
        "layout",
        type=click.Choice(get_args(Layout)),
        default="fracepi",
        help="hubverse gives the columns of a forecast hub's model output.",
    ),
    name_option("--location", help="The hub's name for the place. Default: the series' own."),
    name_option("--target", help="The hub's name for the quantity. Default: such as 'wk inc case'."),
)


@click.command()
@SOURCE
@READING
@KIND
@click.option("--origin", metavar="DATE", help="Forecast as if the data ended here. Default: their end.")
@LAYOUT
def forecast(source: str, layout: Layout, location: str | None, target: str | None, **options: Any) -> None:
    """Print 23 quantiles for each of the next four weeks, as CSV.

    FILE is read as by `fracepi data`. A daily series shorter than eight weeks is forecast in days, and a
    monthly one in months.
    """
    result = fracepi.forecast(source, progress=progress, **options)
    notes = ask_first(result.notes)
    print(result.to_csv(layout, location, target), end="")
    note(*notes)


@click.command()
@SOURCE
@READING
@KIND
@click.option("--from", "first", metavar="DATE", help="The first origin. Default: the first possible.")
@click.option("--to", "last", metavar="DATE", help="The last origin. Default: the last possible.")
@LAYOUT
def backtest(source: str, layout: Layout, location: str | None, target: str | None, **options: Any) -> None:
    """Print the forecast from every past origin as CSV, and its scores on stderr."""
    result = fracepi.backtest(source, progress=progress, **options)
    *about_the_data, about_the_scores = ask_first(result.notes)
    print(result.to_csv(layout, location, target), end="")
    note(*about_the_data)
    note(f"{'method':<22}{result.unit + 's ahead':>12}{'mean WIS':>12}{'relative':>10}  50 % band  95 % band")
    for method, horizon, wis, relative, cover_50, cover_95 in result.scores.itertuples(index=False):
        note(f"{method:<22}{horizon:>12}{number(wis):>12}{relative:>10.3f}{cover_50:>11.1%}{cover_95:>11.1%}")
    note(result.verdict, about_the_scores)
