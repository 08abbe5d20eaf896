import csv
import io
from urllib.parse import parse_qsl

import pytest

from fracepi import Scenario, simulate
from fracepi.dashboard.views.explore import comparing
from fracepi.dashboard.views.explore.asked import CompareOptions, asked_of, read_orders
from fracepi.dashboard.views.explore.comparing import compare, pin_of
from fracepi.dashboard.views.explore.differences import differences
from fracepi.dashboard.views.explore.main_chart import main_table
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import opening_scenario, preset
from fracepi.solver.observation import observed_curve
from tests.servers import ROOT

NOW = Scenario.from_dict({"model": "sird", "order": 0.9, "days": 40})
CLOSED = {"name": "Closed", "parameter": "transmission", "factor": 0.5, "start_day": 3}
TWO = {"names": ["a", "b"], "shares": [0.5, 0.5], "contacts": {"home": [[2, 1], [1, 2]]}}


def pins(*scenarios):
    return "~".join(pin_of(scenario.to_dict()) for scenario in scenarios)


@pytest.fixture
def chart(live):
    def ask(scenario, **options):
        update = live("explore", scenario, validate=False, **options)
        figure = update["figures"]["chart-trajectory"]
        curves = {trace["name"]: trace["y"] for trace in figure["data"]}
        return curves, figure["layout"]["yaxis"]["range"], update["html"]["explore-notices"]

    return ask


@pytest.mark.parametrize(
    ("typed", "orders"),
    [
        *((typed, [0.9, 0.8]) for typed in ("0.9,0.8", "0.9, 0.8", "0,9 0,8", "0,9; 0,8", "0,9, 0,8", "0,9,0,8")),
        (" .9 0.8 0.90,", [0.9, 0.8]),
        ("0,9", [0.9]),
        ("1,0", [1]),
        ("1,0.5", [1, 0.5]),
        ("1,3,10", [1, 3, 10]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("", []),
    ],
)
def test_orders_are_read_with_either_decimal_mark(typed, orders):
    assert read_orders(typed, 10) == (orders, [])


def test_a_saved_link_with_comparisons_always_opens(chart):
    """Never rewrite this fixture."""
    keys = dict(parse_qsl((ROOT / "tests/fixtures/format-1/compared.address").read_text().strip()[1:]))
    scenario = from_token(keys.pop("s"))
    curves, _axis, notes = chart(scenario, **keys)
    for name, changes in {
        "α = 0.8": {"order": 0.8},
        "Atangana–Baleanu nabla": {"operator": "abc-nabla"},
        "Pin 1: Caputo, continuous": {"operator": "caputo"},
        "Pin 2: I starts at 5": {"initial": {"I": 5}},
    }.items():
        assert curves[name] == pytest.approx(simulate(scenario.updated(**changes)).states[:, 0], rel=1e-6)
    assert "Left out" not in notes


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"name": "Mine", "days": 9}, []),
        ({"operator": "caputo-nabla"}, ["Caputo nabla"]),
        ({"order": 0.90001}, ["α = 0.90001"]),
        ({"order": {"I": 0.5}}, ["α of I = 0.5"]),
        ({"parameters": {"waning": 0.25}, "initial": {"R": 7}}, ["loss of immunity 0.25", "R starts at 7"]),
        ({"interventions": [CLOSED]}, ["Closed × 0.5 from day 3"]),
        ({"groups": TWO}, ["2 groups"]),
    ],
)
def test_a_pin_names_what_differs(changes, words):
    assert differences(NOW.updated(**changes), NOW) == words


def test_a_pin_names_what_it_lacks():
    other = CLOSED | {"name": "Masks"}
    now = NOW.replace(interventions=[CLOSED, other], groups=TWO)
    assert differences(NOW, now) == ["no measures", "no groups"]
    assert differences(now.replace(interventions=[other | {"end_day": 9}]), now) == [
        "Masks × 0.5 from day 3 to day 9",
        "without Closed",
    ]


def test_what_makes_no_sense_is_noted_and_the_rest_shows(chart):
    curves, _axis, notes = chart(NOW, orders="0.5,<b>,2,0", pins=f"{pins(NOW)[:-5]}~{pins(NOW)}", curve="X")
    assert set(curves) == {"α = 0.5", "Pin 2: the same as now", "Model, α = 0.9"}
    for words in (
        "&lt;b&gt;",
        "&#39;2&#39; and &#39;0&#39;",
        "Pin 1 is not drawn. This link is damaged",
        "&#39;X&#39;",
    ):
        assert words in notes
    curves, _axis, notes = chart(NOW, orders=",".join(f"0.{n}1" for n in range(10)), pins=pins(*[NOW] * 6))
    assert len(curves) == 1 + 8 + 5
    assert "first 8 orders" in notes
    assert "first 5 pins" in notes


def test_an_operator_that_cannot_run_the_scenario_says_why(chart):
    curves, _axis, notes = chart(NOW.replace(operator="stays", order=3), operators="all")
    assert list(curves) == ["Lengths of stay, α = 3"]
    assert "“Caputo nabla” is not drawn. This operator allows no order above 1." in notes


def test_pins_stay_within_the_axis_and_one_that_diverges_flattens_nothing(chart):
    now = opening_scenario()
    high, wild = now.updated(initial={"I": 2e5}), now.updated(parameters={"recovery": 3})
    curves, (low, top), notes = chart(now, pins=pins(high, wild))
    del curves["No memory, α = 1"]
    assert curves["Pin 2: recovery 3"].pop() < low  # the one step with which it leaves
    assert all(low <= value <= top for values in curves.values() for value in values)
    assert top < 4 * max(observed_curve(high))
    assert "falls below zero on 26 Apr 2022" in notes
    assert "It is drawn only until" in notes


def test_data_are_drawn_only_beside_the_compartment_that_they_count(chart):
    assert "Germany, reported" in chart(opening_scenario(), curve="I")[0]
    curves, _axis, notes = chart(opening_scenario(), curve="R")
    assert "Germany, reported" not in curves
    assert "Data:" not in notes
    assert curves["No memory, α = 1"] == pytest.approx(simulate(opening_scenario().replace(order=1)).states[:, 2])


def test_a_drag_runs_no_pin_again(monkeypatch):
    asked = asked_of(NOW, CompareOptions(pins=pins(preset("sird/wave")), orders="0.5"))
    compare(NOW, asked)
    monkeypatch.setattr(comparing, "Runner", None)
    assert len(compare(NOW.replace(order=0.7), asked).others) == 2


def test_the_table_holds_every_curve_in_full():
    now = opening_scenario().replace(data={"name": "=1+1", "values": [5, None, 7], "start": "2020-01-31"})
    wild = now.updated(parameters={"recovery": 3})
    table = main_table(now, asked_of(now, CompareOptions(orders="0.5", pins=pins(wild))))
    columns = {name: values for name, *values in zip(*csv.reader(io.StringIO(table)), strict=True)}
    assert columns["date"][:2] == ["2020-01-31", "2020-02-01"]
    assert columns["'=1+1, reported"][:4] == ["5.0", "", "7.0", ""]
    assert list(map(float, columns["α = 0.5"])) == observed_curve(now, 0.5).tolist()
    assert [float(value) for value in columns["Pin 1: recovery 3"] if value] == observed_curve(wild).tolist()
    assert columns["about"][0] == "Active cases"
    assert "falls below zero" in columns["about"][1]
