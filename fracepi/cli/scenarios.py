"""Commands that take a scenario file."""

from pathlib import Path

import click

import fracepi
from fracepi.cli.options import AS_JSON, FILE
from fracepi.cli.output import note, print_json
from fracepi.reports.tables import trajectory_csv
from fracepi.text.wording import number, reproduction


@click.command()
@FILE
def simulate(file: Path) -> None:
    """Run a scenario file and print its days as CSV."""
    trajectory = fracepi.simulate(file)
    print(trajectory_csv(trajectory), end="")
    for notice in trajectory.notices:
        note(notice.text)


@click.command()
@FILE
@AS_JSON
def analyze(file: Path, as_json: bool) -> None:
    """Print a scenario's R₀, equilibria and stability verdicts."""
    analysis = fracepi.analyze(file)
    if as_json:
        print_json(analysis.to_dict())
        return
    print(f"{analysis.headline}\n{analysis.long_run}\nR₀ = {reproduction(analysis.r0)}")
    for equilibrium in analysis.equilibria:
        state = ", ".join(f"{name} = {number(value, 5)}" for name, value in equilibrium.state.items())
        print(f"\n{equilibrium.kind}: {equilibrium.verdict}\n  {state}\n  {equilibrium.reason}")
    for text in analysis.notes:
        print(f"\n{text}")
