"""The page's scripts, without a browser."""

import json
import re
import subprocess
from dataclasses import asdict
from datetime import UTC, datetime
from graphlib import TopologicalSorter

import pytest

from fracepi import Scenario
from fracepi.scenario.paths import ties_of, with_value
from tests.programs import require
from tests.servers import ROOT

IMPORTS = {
    path.name: set(re.findall(r'^import .*"\./(.+)";', path.read_text(encoding="utf-8"), re.M))
    for path in (ROOT / "assets").glob("*.js")
}
MEASURE = {"parameter": "transmission", "factor": 0.5, "start_day": 10}
SCENARIO = Scenario.from_dict(
    {"model": "sird", "name": "Act now", "order": 0.8, "interventions": [MEASURE | {"end_day": 30}, MEASURE]}
)


def called(function, *arguments):
    """What a function of values.js returns, and its arguments afterwards."""
    require("node")
    script = f"""import {{ {function} }} from "./assets/values.js";
        const given = {json.dumps(arguments)};
        console.log(JSON.stringify([{function}(...given), given]));"""
    command = ["node", "--input-type=module", "--eval", script]
    return json.loads(subprocess.run(command, cwd=ROOT, check=True, capture_output=True).stdout)


def test_no_imports_run_in_a_circle_and_the_entry_reaches_every_module():
    reached = {"main.js"}
    for module in reversed(list(TopologicalSorter(IMPORTS).static_order())):  # which raises at a circle
        if module in reached:
            reached |= IMPORTS[module]
    assert set(IMPORTS) - reached == {"early.js"}


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("parameters.recovery", 0.3),
        ("order", 0.5),
        ("order.I", 0.5),
        ("interventions.0.start_day", 50),
        ("interventions.0.end_day", 3),
        ("interventions.1.start_day", 50),
    ],
)
def test_a_slider_edits_the_scenario_as_python_does(path, value):
    _, (edited, *_) = called("setValue", SCENARIO.to_dict(), path, value, asdict(ties_of(SCENARIO, path)))
    assert Scenario.from_dict(edited) == with_value(SCENARIO, path, value) != SCENARIO


@pytest.mark.parametrize(
    ("typed", "may_be_large", "number"),
    [("0,5", True, 0.5), ("1,000", True, 1000), ("1,000", False, 1), ("−2", True, -2), ("8,9 Mio", True, 8.9e6)],
)
def test_a_typed_number_is_read_with_either_decimal_mark(typed, may_be_large, number):
    assert called("numberFrom", typed, may_be_large)[0] == number
    assert called("numberFrom", typed.replace(",", "."), may_be_large, ",")[0] == number


def test_a_german_box_reads_what_it_shows():
    assert called("textOf", 123.456, ",")[0] == "123,456"
    assert called("numberFrom", "123,456", True, ",")[0] == 123.456


@pytest.mark.parametrize("typed", ["2020-10-20", "20.10.2020", "20. Okt. 2020", " 20 October 2020"])
def test_a_typed_date_is_read_in_its_usual_forms(typed):
    assert called("dateFrom", typed, "de")[0] == 1000 * datetime(2020, 10, 20, tzinfo=UTC).timestamp()


@pytest.mark.parametrize("typed", ["31.06.2020", "20 Oktopus 2020", "10/11/2020", "20"])
def test_what_is_no_date_or_could_be_two_is_not_read(typed):
    assert called("dateFrom", typed, "de")[0] is None
