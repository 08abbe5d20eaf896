"""a 100×100 outcome map with one order"""

from functools import partial

from benchmarks.timing import report, seconds
from fracepi import Scenario
from fracepi.analysis.outcome_map import outcome_map
from fracepi.models.catalogue import catalogue


def main() -> None:
    for model in catalogue():
        scenario = Scenario.from_dict({"model": model, "order": 0.8})
        for second in ("recovery", "order"):
            time = seconds(partial(outcome_map, scenario, "transmission", second, 100), 5)
            report(f"{model}, transmission against {second}", f"{time:.3f} s", "under 0.5 s")
