import itertools

import pytest

from fracepi.models.ranges import range_of
from fracepi.scenario.links import to_token
from fracepi.scenario.presets import opening_scenario, preset, presets

EVERYTHING = {"compartments": True, "rt": True, "orders": "0.9,0.3", "pins": to_token(preset("sird/mixed"))}


@pytest.mark.parametrize("key", presets())
@pytest.mark.parametrize("log", [False, True])
def test_figures_are_valid_plotly(live, key, log):
    assert {"chart-trajectory", "chart-rt"} <= set(live("explore", preset(key), log=log, **EVERYTHING)["figures"])


def test_no_corner_of_the_sliders_gives_a_blank_chart_or_nan(live):
    scenario = opening_scenario().replace(days=365)
    ends = [range_of(p, p.default)[:2] for p in scenario.system.model.parameters]
    for order, *values in itertools.product([0.1, 1], *ends):
        update = live(
            "explore",
            scenario.replace(order=order, parameters=dict(zip(scenario.parameters, values, strict=True))),
            validate=False,
            rt=True,
        )
        chart = update["figures"]["chart-trajectory"]
        low, high = chart["layout"]["yaxis"]["range"]
        model = next(trace for trace in chart["data"] if trace["name"].startswith("Model"))
        assert sum(value is not None and low <= value <= high for value in model["y"]) >= 2


def test_the_error_covers_all_the_data_whatever_the_horizon(live):
    assert ">370<" in live("explore", opening_scenario().replace(days=10))["html"]["explore-figures"]


def test_mixed_orders_show_their_drift(live):
    update = live("explore", preset("sird/mixed"))
    assert "not conserved" in update["html"]["explore-notices"]
    assert "chart-drift" in update["figures"]


def test_a_rise_below_the_threshold_is_explained(live):
    scenario = opening_scenario()
    near = scenario.replace(parameters=scenario.parameters | {"transmission": 3.9e-7})
    assert "rise for a while although R₀ is below 1" in live("explore", near)["html"]["explore-lead"]
    assert "rise for a while" not in live("explore", scenario)["html"]["explore-lead"]


def test_the_compartment_that_falls_below_zero_is_drawn(live):
    scenario = preset("sird/printed-r0")
    chart = live("explore", scenario.replace(parameters=scenario.parameters | {"waning": 1.2}))["figures"][
        "chart-trajectory"
    ]
    (recovered,) = (trace for trace in chart["data"] if trace["name"] == "Recovered (R)")
    assert max(recovered["y"][1], chart["layout"]["yaxis"]["range"][0]) < 0


def test_a_verdict_that_the_chart_does_not_reach_says_so(live):
    assert "far beyond this chart" in live("explore", preset("seiarq/cleaned"))["html"]["explore-lead"]
    assert "far beyond" not in live("explore", preset("seihr/endemic"))["html"]["explore-lead"]
    assert "at 195 cases" in live("explore", preset("seihr/endemic"))["html"]["explore-figures"]


def test_a_chart_over_days_says_so_to_the_pages_scripts(live):
    scenario = preset("seihr/endemic")
    assert live("explore", scenario)["figures"]["chart-trajectory"]["layout"]["meta"] == {"days": True}
    assert "meta" not in live("stability", scenario)["figures"]["chart-spectrum"]["layout"]


def test_the_papers_death_rate_is_not_passed_off_as_germanys(live):
    """D(60) is 88,806 of a million."""
    assert "8.9\xa0% of all people die" in live("explore", opening_scenario())["html"]["explore-notes"]
    assert 'id="toll"' not in live("explore", preset("sird/wave"))["html"]["explore-notes"]
