"""four scenarios and the baseline over 365 days, with 200 draws each"""

from functools import partial

from benchmarks.timing import report, seconds
from fracepi.models.operators import OPERATORS
from fracepi.policy.compare import compare
from fracepi.policy.measures import CONTACTS, postponed, with_measure
from fracepi.policy.plans import combined
from fracepi.scenario.presets import preset


def main() -> None:
    others = ("seirs/endemic", "seihr/endemic", "seiarq/wuhan", "seiaqhrm/printed")
    for base in (*(preset("sird/wave").replace(operator=name) for name in OPERATORS), *map(preset, others)):
        ranges = {"parameters.transmission": [factor * base.parameters["transmission"] for factor in (0.9, 1.1)]}
        first = with_measure(base.replace(days=365, interventions=[], uncertainty={"ranges": ranges}), CONTACTS)
        scenario = combined(
            [first.model_copy(update={"interventions": postponed(first.interventions, 14 * k)}) for k in range(1, 5)]
        )
        if compare(scenario).draws != 200:
            raise RuntimeError("Some draws were dropped.")
        drag = seconds(partial(compare, scenario, with_uncertainty=False), 5)
        report(
            f"{base.model}, {base.operator} (without draws, as in a drag: {1000 * drag:.0f} ms)",
            f"{seconds(partial(compare, scenario), 3):.2f} s",
            "under 1 s",
        )
