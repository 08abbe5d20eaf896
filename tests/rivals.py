"""Other people's solvers, for the tests and the benchmarks."""

from typing import Any

import numpy as np
from pycaputo.controller import make_fixed_controller
from pycaputo.derivatives import CaputoDerivative
from pycaputo.events import StepCompleted
from pycaputo.fode.caputo import PECE
from pycaputo.stepping import evolve

from fracepi import Scenario
from tests.equations import slope


def pycaputo_states(scenario: Scenario, steps_a_day: int) -> Any:
    """The daily states by pycaputo's predictor-corrector."""
    method: Any = PECE(
        ds=tuple(CaputoDerivative(order) for order in scenario.orders),
        control=make_fixed_controller(1 / steps_a_day, tstart=0.0, tfinal=scenario.days),
        source=lambda _, x: slope(str(scenario.model), scenario.parameters, x),
        y0=(scenario.state,),
        corrector_iterations=1,
    )
    states = [event.y for event in evolve(method, dtinit=1 / steps_a_day) if isinstance(event, StepCompleted)]
    return np.array(states[::steps_a_day])
