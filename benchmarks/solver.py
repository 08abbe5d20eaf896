"""`simulate` against other solvers on the reference case "seihr, endemic", and its growth with the horizon"""

import tracemalloc
from functools import partial
from typing import Any

import fodeint
import numpy as np
import pandas as pd

from benchmarks.timing import report, seconds
from fracepi import Scenario, simulate
from tests.equations import slope
from tests.reference import CASES, worst_error
from tests.rivals import pycaputo_states

CASE = CASES["seihr, endemic"]


def fodeint_states(scenario: Scenario, steps_a_day: int) -> Any:
    times = np.linspace(0, scenario.days, scenario.days * steps_a_day + 1)
    states = fodeint.caputoEuler(
        scenario.order, lambda x, _: slope("seihr", scenario.parameters, x), scenario.state, times
    )
    return states[::steps_a_day]


def peak_bytes(scenario: Scenario) -> int:
    """Python's, NumPy's and the kernel's allocations."""
    tracemalloc.start()
    simulate(scenario)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    scenario = Scenario.from_dict(CASE["scenario"])
    ours = seconds(partial(simulate, scenario), 200)
    report(f"simulate, error {worst_error(CASE, simulate(scenario).to_frame()):.0e}", f"{1000 * ours:.2f} ms")
    for name, solve, target in (("pycaputo PECE", pycaputo_states, "at least 100"), ("fodeint", fodeint_states, "")):
        for steps in 2 ** np.arange(7):  # the fewest steps a day that meet the tolerance
            error = worst_error(CASE, pd.DataFrame(solve(scenario, int(steps)), columns=list(scenario.initial)))
            if error <= CASE["tolerance"]:
                break
        # Taking turns exposes both to the same moods of the machine.
        rounds = [
            (seconds(partial(solve, scenario, int(steps)), 1), seconds(partial(simulate, scenario), 50))
            for _ in range(9 if target else 1)
        ]
        theirs, ours = np.median(rounds, axis=0)
        report(
            f"{name}, {steps} steps a day, error {error:.0e}, {1000 * theirs:,.0f} ms",
            f"{theirs / ours:,.0f}× slower",
            target,
        )

    year, decade = (scenario.replace(days=days) for days in (365, 3650))
    report(
        "time, 3,650 days against 365",
        f"×{seconds(partial(simulate, decade), 50) / seconds(partial(simulate, year), 50):.1f}",
        "at most 20",
    )
    sizes = [peak_bytes(scenario.replace(days=days)) for days in (365, 730, 3650)]
    rates = (sizes[1] - sizes[0]) / 365, (sizes[2] - sizes[1]) / 2920
    report("memory for each further day: up to 730, then up to 3,650", "{:.0f} B, {:.0f} B".format(*rates), "the same")
