"""Runs one of the papers' figures, and says where each of its values comes from."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from fracepi.analysis.summary import analyze
from fracepi.base.arrays import FloatArray
from fracepi.data.germany import GERMANY
from fracepi.papers.figures import Figure, Measured, Values
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import error_against
from fracepi.solver.simulate import simulate
from fracepi.text.language import filled, translated


class Source(Enum):
    PAPER = auto()
    READ = auto()
    OURS = auto()


class Given(NamedTuple):
    value: float
    source: Source


@dataclass(frozen=True)
class Run:
    """One curve of a figure, under one reading."""

    scenario: Scenario
    layers: tuple[Values, ...]

    @cached_property
    def states(self) -> FloatArray:
        return simulate(self.scenario).states

    def total(self, compartments: tuple[str, ...]) -> FloatArray:
        return self.states[:, [self.scenario.system.names.index(name) for name in compartments]].sum(axis=1)

    def given(self, key: str, name: str = "") -> Given:
        """A value of the scenario, such as ("days") or ("initial", "S")."""
        value = getattr(self.scenario, key)
        value = value[name] if name else value
        paths = {key, f"{key}.{name}"}
        if any(paths.intersection(layer.ours) for layer in self.layers):
            return Given(value, Source.OURS)
        return Given(
            value, Source.READ if any(paths.intersection(layer.read) for layer in self.layers) else Source.PAPER
        )


@dataclass(frozen=True)
class Recomputed:
    figure: Figure
    runs: list[list[Run]]
    """By reading, then by curve."""

    @property
    def varies_start(self) -> bool:
        return any("initial" in curve.scenario for curve in self.figure.curves)

    @cached_property
    def numbers(self) -> dict[str, float]:
        return {name: self._measure(asked) for name, asked in self.figure.numbers.items()}

    @property
    def caveat(self) -> str:
        return filled(translated(self.figure.caveat), self.numbers)

    @property
    def notes(self) -> list[str]:
        return [filled(translated(note), self.numbers) for note in self.figure.notes]

    def _measure(self, asked: Measured) -> float:
        run = self.runs[asked.reading][asked.curve]
        values = run.total(asked.of)

        def rest() -> float:
            state = analyze(run.scenario).equilibria[-1].state
            return sum(state[name] for name in asked.of)

        measures: dict[str, Callable[[], Any]] = {
            "first": lambda: values[0],
            "last": lambda: values[-1],
            "peak": values.max,
            "peak_day": values.argmax,
            "rmse": lambda: error_against(GERMANY, values),
            "r0": lambda: analyze(run.scenario).r0,
            "rest": rest,
            "way": lambda: 100 * (values[-1] - values[0]) / (rest() - values[0]),
        }
        return float(measures[asked.measure]())


def _run(figure: Figure, *layers: Values) -> Run:
    scenario = preset(figure.preset).replace(data=None)
    for layer in (figure, *layers):
        scenario = scenario.updated(**layer.scenario)
    return Run(scenario, (figure, *layers))


def recompute(figure: Figure) -> Recomputed:
    """For a figure that has panels. Nothing is stored: every curve and every quoted number is worked out afresh."""
    return Recomputed(
        figure, [[_run(figure, reading, curve) for curve in figure.curves] for reading in figure.readings]
    )
