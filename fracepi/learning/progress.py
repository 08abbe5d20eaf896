"""How far a learner is with a step, and which figures go with its chart."""

import math
from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple

from fracepi.learning.lesson import Check, Step


class Stage(Enum):
    STRAYED = auto()
    PREDICTING = auto()
    TRYING = auto()
    TOO_FAR = auto()
    RIGHT = auto()
    WRONG = auto()

    @property
    def is_finished(self) -> bool:
        return self in (Stage.RIGHT, Stage.WRONG)


class Topic(Enum):
    """What the figures beside R₀ are about."""

    WEIGHT = auto()
    STABLE = auto()
    NOT_STABLE = auto()
    HELD_OUT = auto()
    ORDERS = auto()
    DEAD = auto()
    CHANCE = auto()
    STILL_RISING = auto()
    PEAK = auto()


class Readout(NamedTuple):
    topic: Topic
    values: Mapping[str, float]
    shows_error: bool = False
    shows_lowest: bool = False
    shows_spared: bool = False


def stage_of(step: Step, check: Check, prediction: int | None) -> Stage:
    if check.strayed:
        return Stage.STRAYED
    if prediction is None:
        return Stage.PREDICTING
    if not check.done or check.right is None:
        start, now = check.values["start_slider"], check.values["slider"]
        return Stage.TOO_FAR if (now - step.solution) * (step.solution - start) > 0 else Stage.TRYING
    return Stage.RIGHT if prediction == check.right else Stage.WRONG


def readout_of(step: Step, check: Check) -> Readout | None:
    """None once the learner has strayed from the step."""
    if check.strayed:
        return None
    values = check.values
    if step.chart == "weights":
        return Readout(Topic.WEIGHT, values)
    if step.chart == "spectrum":
        return Readout(Topic.STABLE if values["stable"] else Topic.NOT_STABLE, values)
    if step.chart in ("orders", "dead"):
        return Readout(Topic.ORDERS if step.chart == "orders" else Topic.DEAD, values)
    if not math.isnan(values.get("fizzled", math.nan)):
        return Readout(Topic.CHANCE, values)
    if step.held_out:
        return Readout(Topic.HELD_OUT, values)
    topic = Topic.STILL_RISING if values["still_rising"] else Topic.PEAK
    has_error, asks_about_spared = not math.isnan(values["error"]), "{spared}" in step.explanation
    return Readout(topic, values, has_error, values["lowest"] < 0, asks_about_spared)
