"""Where the epidemic ends up, over a grid of two quantities."""

from dataclasses import dataclass

import numpy as np

from fracepi.analysis.stability import MARGINAL, STABLE
from fracepi.analysis.sweep import axis_range, sweep
from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.scenario.scenario import Scenario

MAX_MAP_SIZE = 200
OUTCOMES = ("Neither is stable", "Dies out", "Endemic", "Both are stable")


@dataclass(frozen=True)
class OutcomeMap:
    names: tuple[str, str]
    x: FloatArray
    y: FloatArray
    outcomes: IntArray
    """Positions in OUTCOMES; a row for each y."""
    r0: FloatArray


def outcome_map(scenario: Scenario, x_name: str, y_name: str, size: int = 100) -> OutcomeMap:
    if not 2 <= size <= MAX_MAP_SIZE:
        raise InputError(f"The map's size is {size}, but it must be from 2 to {MAX_MAP_SIZE} points a side.")
    if x_name == y_name:
        raise InputError("The map needs two different quantities.")
    x, y = axis_range(scenario, x_name).spread(size), axis_range(scenario, y_name).spread(size)
    grid_x, grid_y = np.meshgrid(x, y)
    found = sweep(scenario, {x_name: grid_x.ravel(), y_name: grid_y.ravel()})
    holds = np.isin(found.verdicts, (STABLE, MARGINAL))  # in a closed population nothing does better than marginal
    outcomes = holds[:, 0] + 2 * holds[:, 1:].any(axis=1)
    return OutcomeMap((x_name, y_name), x, y, outcomes.reshape(size, size), found.r0.reshape(size, size))
