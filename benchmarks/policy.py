"""four scenarios and the baseline with 200 draws each: on made-up tracked data, and in each model over 365 days"""

from functools import partial

import orjson

import fracepi
from benchmarks.timing import report, seconds
from fracepi.dashboard.server.application import create_app
from fracepi.inference.track.method import usual_assumptions
from fracepi.models.operators import OPERATORS
from fracepi.policy import edits
from fracepi.policy.compare import compare
from fracepi.policy.measures import CONTACTS, postponed, with_measure
from fracepi.policy.plans import combined
from fracepi.reports.telling import tell
from fracepi.scenario.presets import preset
from tests.synthetic import epidemic


def _tracked() -> None:
    """Three years of data, and a brake among the plans. An update is all that the page waits for."""
    client = create_app().server.test_client()
    for order in (1, 0.5):
        data = epidemic(4, 1100).drop(columns="rt")
        tracked = fracepi.track(data, 20_000_000, assume=usual_assumptions().replace(order=order)).scenario
        two = edits.with_usual_plans(tracked.updated(comparison={"capacity": 2 * data.icu.iloc[-1]}))
        four = edits.add_later_plan(edits.add_brake_plan(two))
        if tell(four).picture.paths[0].band is None:
            raise RuntimeError("The draws were dropped.")
        for what, dragging, runs in (("an update", "", 5), ("in a drag", "interventions.0.factor", 30)):
            body = {"scenario": four.to_dict(), "options": {"dragging": dragging}}
            ask = partial(client.post, "/_page/live/policy", data=orjson.dumps(body))
            if ask().status_code != 200:
                raise RuntimeError(ask().text)
            target = "" if dragging else "under 1.5 s"
            report(f"tracked at order {order}, {what}", f"{1000 * seconds(ask, runs):.0f} ms", target)
        report("its briefing, with the track record", f"{seconds(partial(fracepi.briefing, four), 3):.1f} s")


def main() -> None:
    _tracked()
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
