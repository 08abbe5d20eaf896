"""Loading the compiled kernel before the first request or job needs it."""

import gc
import sys
from contextlib import suppress

from fracepi.analysis.summary import analyze
from fracepi.base.jit import KERNEL_FOLDER
from fracepi.models.operators import OPERATORS
from fracepi.scenario.chance import Chance
from fracepi.scenario.presets import opening_scenario
from fracepi.solver.chance import draw_runs
from fracepi.solver.simulate import simulate


def is_compiled() -> bool:
    return KERNEL_FOLDER is not None and (KERNEL_FOLDER / "ready").exists()


def warm_up() -> None:
    """Load every compiled loop, compiling it if this is the first start."""
    if not is_compiled():
        print("Compiling the solver. This happens once and takes about half a minute…", file=sys.stderr, flush=True)
    scenario = opening_scenario()
    mixed = dict.fromkeys(scenario.initial, 0.9) | {scenario.system.names[0]: 0.8}
    for operator in OPERATORS:
        simulate(scenario.replace(operator=operator))
    analyze(scenario.replace(order=mixed))
    draw_runs(scenario.replace(order=1), Chance(runs=1))
    if KERNEL_FOLDER and not is_compiled():
        with suppress(OSError):
            (KERNEL_FOLDER / "ready").touch()
    gc.freeze()  # a full collection would otherwise walk all that was imported, and stall every request
