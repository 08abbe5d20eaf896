"""The built-in models: one TOML file each, with its paper and its presets."""

import tomllib
from functools import cache, cached_property
from importlib.resources import files
from typing import Any

import numpy as np
from pydantic import Field

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import unknown
from fracepi.base.records import Record
from fracepi.models.model import Model
from fracepi.models.system import System
from fracepi.text.language import N_


class Paper(Record):
    authors: str
    title: str
    published: str = ""
    doi: str = ""
    equations: str


class Preset(Record):
    id: str
    name: str
    shows: str
    scenario: dict[str, Any]
    fitted: tuple[str, ...] = ()
    """The parameters that were fitted to its data."""
    sources: dict[str, str] = Field(default={})
    """Where its own values come from, by parameter."""


class Measure(Record):
    name: str
    factors: dict[str, float]


class ByDecade(Record):
    percent: tuple[float, ...]
    """For the ages 0–9, 10–19 and so on. The last holds for all who are older."""
    overall: float
    """The figure for all ages on which the parameter's default rests."""

    def factors_at(self, ages: IntArray) -> FloatArray:
        return np.asarray(np.take(self.percent, ages // 10, mode="clip") / self.overall)


class ByAge(Record):
    help: str
    parameters: dict[str, ByDecade]


class Entry(Record):
    position: int
    operator: str
    isolation: str = ""
    """The rate that faster isolation raises, where that is not recovery."""
    made_up: bool = False
    """Whether the default values are ours, because the paper prints none."""
    main: tuple[str, ...] = ()
    measures: tuple[Measure, ...] = ()
    """The sliders on show and the ready-made measures, where the flows do not reveal them."""
    by_age: ByAge | None = None
    paper: Paper | None = None
    """A model without one is ours. It is in human terms, and each default has its source or is an assumption."""
    model: Model
    presets: tuple[Preset, ...]

    @cached_property
    def system(self) -> System:
        return System(self.model, self.main)


@cache
def catalogue() -> dict[str, Entry]:
    """Every built-in model by its id. The first is the one that the dashboard opens on."""
    entries = {
        path.name.removesuffix(".toml"): Entry.from_dict(tomllib.loads(path.read_text(encoding="utf-8")))
        for path in files(__name__).iterdir()
        if path.name.endswith(".toml")
    }
    return dict(sorted(entries.items(), key=lambda item: item[1].position))


def entry(model_id: str) -> Entry:
    if model_id not in catalogue():
        raise unknown("model", model_id, catalogue())
    return catalogue()[model_id]


def starter_model() -> Model:
    """Plain SIR, from which to build one's own."""
    return Model.model_validate_json(files(__name__).joinpath("starter.json").read_bytes()).replace(
        name=N_("Plain SIR")
    )
