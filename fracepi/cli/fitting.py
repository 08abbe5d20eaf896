"""`fracepi fit`."""

from pathlib import Path
from typing import Any

import click

from fracepi.base.errors import InputError
from fracepi.cli.data import KIND, READING, Request
from fracepi.cli.output import note, print_json, progress, write_file
from fracepi.cli.scenarios import AS_JSON, FILE
from fracepi.data.series import Kind
from fracepi.inference.fit import method as fitting
from fracepi.inference.fit.memory import does_memory_help
from fracepi.inference.fit.problem import LOSSES, Loss
from fracepi.scenario.scenario import Scenario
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
@click.option("--population", type=float, help="The most that the effective population may be.")
@click.option("--smooth", is_flag=True, help="Fit the centred 7-day mean.")
@click.option("--memory", is_flag=True, help="Also test whether memory helps.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Save the fitted scenario here.")
@AS_JSON
def fit(
    file: Path,
    source: str | None,
    free: str | None,
    loss: Loss,
    kind: Kind | None,
    memory: bool,
    output: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Fit a scenario file to data."""
    scenario = Scenario.load(file)
    window = {key: options.pop(key) for key in ("first", "last", "population", "smooth")}
    if source == "germany" and not (kind or any(window.values())):
        scenario = scenario.replace(data="germany")
    elif source:
        scenario = scenario.replace(data=Request(source, **options).series(kind, "active", **window).to_dict())
    elif kind or any(window.values()) or any(options.values()):
        raise InputError("Options that choose or trim data need --data.")
    names = [name.strip() for name in (free or "").split(",") if name.strip()]
    result = fitting.fit(scenario, names, loss, progress)
    test = does_memory_help(scenario, names, loss, progress) if memory else None
    progress(1, "")
    if output:
        write_file(output, result.scenario.to_json().encode())
    for text in (*result.warnings, *result.notes):
        note(text)
    rows = (
        [{key: value for key, value in c._asdict().items() if key != "curve"} for c in test.contenders] if test else []
    )
    if as_json:
        print_json(result.to_dict() | ({"memory": {"answer": test.answer, "contenders": rows}} if test else {}))
        return
    print(f"RMSE {number(result.rmse, 4)}\n{'':<28}{'Best value':>14}   95 % interval")
    for title, value, span in result.table(digits=4):
        print(f"{title:<28}{value:>14}   {span}")
    if test:
        print(f"\n{test.answer}")
        for c in test.contenders:
            fitted = f"   RMSE {number(c.rmse)}   AICc {c.aicc:.1f}" if c.rmse is not None else ""
            print(f"{c.name:<20}held-out RMSE {number(c.held_out_rmse):>9}{fitted}")
