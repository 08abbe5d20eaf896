"""Commands that take a scenario file."""

import sys
from pathlib import Path

import click

import fracepi
from fracepi.base.errors import InputError
from fracepi.cli.options import AS_JSON, FILE, name_option
from fracepi.cli.output import note, print_json, progress, refuse_overwriting, writing
from fracepi.data.contacts.table import USUAL_BANDS
from fracepi.reports.tables import trajectory_csv
from fracepi.text.language import translated
from fracepi.text.wording import number, reproduction


@click.command()
@FILE
@click.option("--runs", type=int, help="Draw so many runs by chance, in whole people.")
@click.option("--seed", type=int, help="The same seed gives the same runs. Default: the file's, or 1.")
@name_option("--group", help="One group. Default: the sum of all.")
def simulate(file: Path, runs: int | None, seed: int | None, group: str | None) -> None:
    """Run a scenario file and print its days as CSV."""
    if runs is not None:
        drawn = fracepi.simulate(file, runs=runs, seed=seed)
        drawn.to_frame(group).to_csv(sys.stdout, lineterminator="\n")
        note(f"In the whole population: {drawn}" if group else str(drawn))
        return
    if seed is not None:
        raise InputError("--seed is for runs by chance. Say how many with --runs.")
    trajectory = fracepi.simulate(file)
    print(trajectory_csv(trajectory, group), end="")
    for notice in trajectory.notices:
        note(notice.text)


@click.command()
@FILE
@name_option("--contacts", default="town", help="A country, a file with a contact matrix, or the made-up 'town'.")
@click.option("--bands", default=USUAL_BANDS, show_default=True, help="How many age groups: 3, 6 or 9.")
@click.option("-o", "--output", type=click.Path(path_type=Path), help="Where to save it. Default: print it.")
def split(file: Path, contacts: str, bands: int, output: Path | None) -> None:
    """Split a scenario into groups, such as a country's ages."""
    from fracepi.api.splitting import split_with_notes

    refuse_overwriting(output, contacts)
    scenario, notes = split_with_notes(file, contacts, bands, progress)
    assert scenario.groups
    progress(1, "")
    note(*notes, *filter(None, [translated(scenario.groups.credit)]))
    if output is None:
        print(scenario.to_json(), end="")
        return
    with writing(output):
        scenario.save(output)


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
