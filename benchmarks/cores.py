"""the gain from a second core, with the same work pinned to one core and then to two (Linux only)"""

import os
from collections.abc import Callable
from functools import partial

from benchmarks.timing import report, seconds
from fracepi.analysis.outcome_map import outcome_map
from fracepi.inference.fit.method import fit
from fracepi.policy.compare import compare
from fracepi.scenario.presets import preset
from tests.synthetic import noisy

FREE = ["transmission", "recovery", "order"]


def main() -> None:
    allowed = sorted(os.sched_getaffinity(0))
    tasks: dict[str, Callable[[], object]] = {
        "100×100 map, largest model": partial(outcome_map, preset("seiaqhrm/printed"), "transmission", "recovery"),
        "bands, caputo-delta": partial(compare, preset("sird/wave")),
        "bands, caputo": partial(compare, preset("sird/wave").replace(operator="caputo")),
        "fit, caputo-delta (one core by choice)": partial(fit, noisy(0), FREE),
        "fit, caputo": partial(fit, noisy(0).replace(operator="caputo"), FREE),
    }
    for name, task in tasks.items():
        times = []
        for count in (1, 2):
            os.sched_setaffinity(0, allowed[:count])
            times.append(seconds(task, 3))
        report(f"{name}: {times[0]:.2f} s and {times[1]:.2f} s", f"×{times[0] / times[1]:.2f}")
    os.sched_setaffinity(0, allowed)
