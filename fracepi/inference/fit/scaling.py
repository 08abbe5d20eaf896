"""How a model's parameters change when its population does."""

from functools import lru_cache

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.models.machine import evaluate
from fracepi.models.system import System

_STEP = 1e-6


@lru_cache(maxsize=32)
def population_powers(system: System) -> FloatArray:
    """The power d of each parameter p for which p·kᵈ gives the same epidemic in a population k times as large.

    Every flow must grow by the factor k, which is a linear condition on the powers. Births get +1,
    and the transmission of mass action −1.
    """
    count, rng = len(system.model.parameters), np.random.default_rng(0)
    nudges = np.exp(_STEP * np.vstack([np.zeros(count + 1), np.eye(count + 1)]))
    conditions = []
    for _ in range(3):
        values, state = rng.uniform(0.3, 0.7, count), rng.uniform(0.3, 0.7, len(system.names))
        rates = evaluate(system.program, system.program.rate_at, state * nudges[:, :1], values * nudges[:, 1:])
        with np.errstate(all="ignore"):
            conditions.append(np.log(rates[1:] / rates[0]).T / _STEP)
    slopes = np.vstack(conditions)
    slopes = slopes[np.isfinite(slopes).all(axis=1)]
    # Where there is a choice, as in transmission / population, leave the main rates alone.
    ease = np.array([1e-2 if name in system.main_parameters else 1.0 for name in system.model.parameter_names])
    return np.asarray(np.round(ease * np.linalg.lstsq(slopes[:, 1:] * ease, 1 - slopes[:, 0], rcond=1e-5)[0]))
