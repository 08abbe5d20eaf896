"""what one slider update costs the server, from the request's bytes to the compressed answer"""

from functools import partial

import orjson

from benchmarks.timing import report, seconds
from fracepi import Scenario
from fracepi.dashboard.application import create_app
from fracepi.scenario.presets import opening_scenario


def main() -> None:
    client = create_app().server.test_client()

    def measure(what: str, view: str, scenario: Scenario, target: str) -> None:
        body = orjson.dumps({"scenario": scenario.to_dict(), "options": {}})
        ask = partial(client.post, f"/_page/live/{view}", data=body, headers={"Accept-Encoding": "gzip"})
        if ask().status_code != 200:
            raise RuntimeError(ask().text)
        report(what, f"{1000 * seconds(ask, 60):.1f} ms", target)

    measure("Explore, opening example, 365 days", "explore", opening_scenario().replace(days=365), "under 10 ms")
