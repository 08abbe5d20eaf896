"""The papers' numbered figures as data: one TOML file for each paper, named after its model."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from pydantic import Field

from fracepi.base.records import Record
from fracepi.models.catalogue import catalogue


class Values(Record):
    """Changes to a scenario. Whatever `ours` and `read` do not name is as the paper gives it."""

    scenario: dict[str, Any] = Field(default={})
    ours: tuple[str, ...] = ()
    """What we supply: "order", "days", "initial", or one value, as in "parameters.onset"."""
    read: tuple[str, ...] = ()
    """What the paper gives, but in a form that we had to interpret."""


class Reading(Values):
    """One way to take the paper's rates. Each has all the panels."""

    heading: str = ""


class Panel(Record):
    of: tuple[str, ...] = ()
    """The compartments whose sum it shows."""
    against: str = ""
    """For a phase portrait, the compartment that takes the place of time."""
    letter: str = ""
    missing: str = ""
    """Why it cannot be drawn."""


class Measured(Record):
    """A number that a note quotes."""

    measure: Literal["first", "last", "peak", "peak_day", "rmse", "r0", "rest", "way"]
    """`rest` is the level of the last equilibrium, and `way` the percentage of the way there that the run covers."""
    of: tuple[str, ...] = ("I",)
    reading: int = 0
    curve: int = 0


class Figure(Values):
    """One without panels is not a simulation, and `shows` says why."""

    model: str
    number: int
    title: str
    shows: str
    caveat: str = ""
    """What a reader must know before looking at the panels. Like the notes, it may quote `numbers`."""
    preset: str = ""
    readings: tuple[Reading, ...] = (Reading(),)
    curves: tuple[Values, ...] = (Values(),)
    panels: tuple[Panel, ...] = ()
    notes: tuple[str, ...] = ()
    numbers: dict[str, Measured] = Field(default={})

    @property
    def key(self) -> str:
        return f"{self.model}-{self.number}"


def _with_shared(figure: dict[str, Any], shared: dict[str, Any]) -> dict[str, Any]:
    """A simulated figure takes what its file has under [shared]. Lists and tables are joined."""
    if "panels" not in figure:
        return figure
    joined = shared | figure
    for key in shared.keys() & figure.keys():
        joined[key] = figure[key] + shared[key] if isinstance(shared[key], list) else shared[key] | figure[key]
    return joined


@cache
def figures() -> dict[str, Figure]:
    """Every figure by its key, such as "sird-5", in the catalogue's order."""
    found = []
    for model, entry in catalogue().items():
        path = files(__name__).joinpath(f"{model}.toml")
        if entry.paper and path.is_file():
            listed = tomllib.loads(path.read_text(encoding="utf-8"))
            shared = listed.get("shared", {})
            found += [Figure.from_dict({"model": model, **_with_shared(item, shared)}) for item in listed["figures"]]
    return {figure.key: figure for figure in found}


def first_figure(model: object) -> Figure:
    """The first simulated figure of this model's paper, or else of the first paper."""
    simulated = [figure for figure in figures().values() if figure.panels]
    return next((figure for figure in simulated if figure.model == model), simulated[0])
