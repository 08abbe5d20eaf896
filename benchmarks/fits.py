"""the time of a fit with its intervals, and how often 95 % intervals hold the truth on made-up data"""

from collections import Counter

import numpy as np

from benchmarks.timing import report, seconds
from fracepi import analyze
from fracepi.inference.fit.method import fit
from fracepi.scenario.presets import preset
from tests.synthetic import TRUTH, noisy

FREE = ["transmission", "recovery", "order"]
RUNS = 100


def main() -> None:
    report("Germany's table, one order", f"{seconds(lambda: fit(preset('sird/printed'), FREE), 5):.2f} s", "under 1 s")
    truth = TRUTH.parameters | {"order": TRUTH.orders[0], "r0": analyze(TRUTH).r0}
    for noise, correlation, proportional in (
        ("independent", 0.0, False),
        ("correlated", 0.7, False),
        ("correlated, proportional", 0.7, True),
    ):
        covered, orders = Counter[str](), []
        for seed in range(RUNS):
            found = fit(noisy(seed, correlation, proportional), FREE)
            covered.update({e.name: int(e.low <= truth[e.name] <= e.high) for e in (*found.estimates, found.r0)})
            orders.append(found.scenario.orders[0])
        report(f"{noise} noise: fitted order (truth {truth['order']})", f"{np.mean(orders):.3f} ± {np.std(orders):.3f}")
        report(f"  covered of {RUNS}: {', '.join(covered)}", ", ".join(map(str, covered.values())), "at least 85")
