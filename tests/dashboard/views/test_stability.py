import pytest

from fracepi.models.operators import OPERATORS
from fracepi.scenario.presets import preset, presets

PARTS = {
    "spectrum": "chart-spectrum",
    "map": "chart-map",
    "bifurcation": "chart-bifurcation",
    "portrait": "chart-sensitivity",
    "theorems": "theorems",
}


@pytest.mark.parametrize("key", presets())
def test_every_part_shows_for_every_example(live, key):
    for part, element in PARTS.items():
        update = live("stability", preset(key), stability_part=part, dragging="days")
        assert (update["figures"] | update["html"])[element]


@pytest.mark.parametrize("operator", OPERATORS)
def test_one_order_shows_the_region_and_mixed_orders_the_winding_curve(live, operator):
    def names(key):
        return [
            trace["name"]
            for trace in live("stability", preset(key).replace(operator=operator))["figures"]["chart-spectrum"]["data"]
        ]

    assert "Stable region at α = 1" in names("sird/printed")
    assert "Disease-free: 1 turn round zero, unstable" in names("sird/mixed")


def test_the_theorems_say_what_a_failed_condition_means(live):
    assert "proves nothing" in live("stability", preset("sird/printed"), stability_part="theorems")["html"]["theorems"]


def test_equations_come_from_the_flows_and_keep_alpha_for_the_order(live):
    page = live("explore", preset("seihr/endemic"), model_open=True)["html"]["model-description"]
    assert '<span class="named">onset</span>&thinsp;<i>E</i>' in page
    assert "10.28919/cmbn/8064" in page


@pytest.mark.parametrize("key", ["sird/printed", "seihr/endemic", "seiarq/wuhan"])
def test_the_first_map_shows_the_threshold(live, key):
    chart = live("stability", preset(key), stability_part="map", map_size=12)["figures"]["chart-map"]
    assert "R₀ = 1" in [trace.get("name") for trace in chart["data"]]


def test_a_map_without_the_threshold_says_so(live):
    assert (
        "above 1 all over"
        in live("stability", preset("seiaqhrm/printed"), stability_part="map", map_size=6)["html"]["map-help"]
    )
