"""How far the answer moves when one assumption at a time is changed."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.inference.ensemble import draws_of
from fracepi.policy.plans import baseline_of
from fracepi.policy.tracked.frame import FOUR_WEEKS, Frame, curve_of
from fracepi.scenario.limits import highest_values
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.schedule import OverTime, bend_places
from fracepi.scenario.tracking import SHARES, TRANSMISSION
from fracepi.solver.runner import Runner

_TENTH = 1.2816  # standard deviations
_CAPACITIES = (0.8, 1.2)
_INFECTIONS = 2.0
_LEAST_SUSCEPTIBLE = 0.1
_SEVERE = ("W", "ICU", "F", "D")  # the data fix their numbers, however many are infected


class Assumption(Enum):
    TRANSMISSION = auto()
    SEVERITY = auto()
    IMMUNITY = auto()
    CAPACITY = auto()


class Driver(NamedTuple):
    assumption: Assumption
    size: float
    """The factor by which it is made larger."""
    low: float
    high: float
    """The answer's two ends, which are infinite beyond the horizon or the ceiling."""


class Question(Enum):
    """The day on which one of three levels is passed, or else the level in four weeks."""

    CAPACITY = auto()
    DOUBLING = auto()
    CEILING = auto()
    LEVEL = auto()


class Drivers(NamedTuple):
    question: Question
    answer: float
    limit: float
    """The horizon, or the ceiling."""
    ranked: list[Driver]
    """The one that moves it most comes first."""

    @property
    def is_a_day(self) -> bool:
        return self.question is not Question.LEVEL


def _with_path(scenario: Scenario, name: str, days: list[int], factors: FloatArray) -> Scenario:
    path = OverTime.model_construct(days=tuple(days), factors=tuple(factors.tolist()))
    return scenario.model_copy(update={"over_time": scenario.over_time | {name: path}})


def _transmission_bends(scenario: Scenario) -> FloatArray | None:
    """The mean of the draws in which today's transmission is at the top of its range."""
    if (draws := draws_of(scenario)) is None:
        return None
    place, bends = bend_places(scenario.over_time)[TRANSMISSION], np.zeros(draws.bends.shape[1])
    own = draws.bends[:, place] - draws.bends[:, place].mean(axis=0)
    if not (spread := own[:, -1].std()):
        return None
    bends[place] = _TENTH * (own * own[:, -1:]).mean(axis=0) / spread
    return bends


def _severity_step(frame: Frame) -> float:
    """The logarithm of the share's last change over four weeks, or of its usual one if that is larger."""
    path = frame.scenario.over_time.get(SHARES["icu"]) if frame.role == "icu" else None
    steps = np.abs(np.diff(np.log(path.factors))) if path else np.empty(0)
    return float(max(steps[-1], np.median(steps))) if len(steps) else 0.0


def with_more_infections(tracked: Scenario, times: float) -> Scenario:
    """The same past, if the reports had come from `times` as many infections. More are then immune today."""
    system, days = tracked.system, np.arange(tracked.today + 1)
    states, path = Runner(tracked, days=tracked.today).run().states, tracked.over_time[TRANSMISSION]
    people, susceptible = tracked.state.sum(), states @ system.susceptible
    factors = np.exp(np.interp(days, path.days, np.log(path.factors)))
    factors *= susceptible / (people - times * (people - susceptible))
    state = np.where(np.isin(system.names, _SEVERE), 1, times) * tracked.state
    state[system.susceptible] += people - state.sum()
    scaled = {
        "initial": dict(zip(tracked.initial, state.tolist(), strict=True)),
        "parameters": tracked.parameters | {name: tracked.parameters[name] / times for name in SHARES.values()},
    }
    return _with_path(tracked, TRANSMISSION, days.tolist(), factors).model_copy(update=scaled)


def _times_as_many(tracked: Scenario) -> tuple[float, float]:
    """Half and twice, as far as the shares stay under 1 and some people susceptible."""
    highest = dict(zip(tracked.parameters, highest_values(tracked.rates).tolist(), strict=True))
    states = Runner(tracked, days=tracked.today).run().states
    infected = 1 - float((states @ tracked.system.susceptible).min() / tracked.state.sum())
    most = max((1 - _LEAST_SUSCEPTIBLE) / max(infected, 1e-9), 1)
    return max(1 / _INFECTIONS, *(highest[name] for name in SHARES.values())), min(_INFECTIONS, most)


def _trials(frame: Frame) -> Iterator[tuple[Assumption, float, list[FloatArray]]]:
    unchanged, horizon = baseline_of(frame.scenario), frame.horizon
    if (bends := _transmission_bends(unchanged)) is not None:
        size = float(np.exp(bends[bend_places(unchanged.over_time)[TRANSMISSION]][-1]))
        yield Assumption.TRANSMISSION, size, [curve_of(unchanged, horizon, way * bends) for way in (-1, 1)]
    if step := _severity_step(frame):
        path, name = unchanged.over_time[SHARES["icu"]], SHARES["icu"]
        days = [*path.days, path.days[-1] + FOUR_WEEKS]
        moved = (np.append(path.factors, path.factors[-1] * np.exp(way * step)) for way in (-1, 1))
        curves = [curve_of(_with_path(unchanged, name, days, factors), horizon) for factors in moved]
        yield Assumption.SEVERITY, float(np.exp(step)), curves
    ends = _times_as_many(unchanged)
    yield Assumption.IMMUNITY, ends[1], [curve_of(with_more_infections(unchanged, times), horizon) for times in ends]


def _question(frame: Frame) -> tuple[Question, float]:
    """With the level whose day it asks for."""
    if not frame.is_over and frame.first_above(frame.unchanged, frame.mark):
        return Question.CAPACITY if frame.capacity else Question.DOUBLING, frame.mark
    is_beyond = frame.without_return(frame.unchanged)[frame.soon] > frame.ceiling
    return Question.CEILING if is_beyond else Question.LEVEL, frame.ceiling


def drivers_of(frame: Frame) -> Drivers:
    question, mark = _question(frame)
    limit = frame.ceiling if question is Question.LEVEL else frame.horizon

    def answer(curve: FloatArray, level: float = mark) -> float:
        if question is not Question.LEVEL:
            return frame.first_above(curve, level) or np.inf
        soon = float(frame.without_return(curve)[frame.soon])
        return soon if soon <= limit else np.inf

    central = answer(frame.unchanged)
    answers = [(which, size, list(map(answer, curves))) for which, size, curves in _trials(frame)]
    if question is Question.CAPACITY:
        others = [answer(frame.unchanged, share * frame.capacity) for share in _CAPACITIES]
        answers.append((Assumption.CAPACITY, _CAPACITIES[1], others))
    drivers = [Driver(which, size, min(central, *ends), max(central, *ends)) for which, size, ends in answers]
    return Drivers(question, central, limit, sorted(drivers, key=lambda one: one.low - min(one.high, limit + 1)))
