import re

import fracepi
from fracepi.scenario.presets import preset
from tests.reference import FIXTURES
from tests.synthetic import winters


def forecast(live, scenario, **options):
    return live("track", scenario, track_part="forecast", **options)


def test_the_opening_example_is_labelled_as_thin_evidence(live):
    for origin in (0, -5, -500):
        assert "Little evidence" in forecast(live, preset("sird/fitted"), origin=origin)["html"]["track-lead"]


def test_without_enough_data_the_view_says_so(live):
    assert "has none" in forecast(live, preset("seirs/endemic"))["html"]["track-lead"]
    assert "too few" in forecast(live, preset("seirs/endemic").replace(data={"values": [1, 2]}))["html"]["track-lead"]


def test_a_record_worse_than_no_change_stands_beside_the_forecast_once_it_is_known(live):
    data = {"kind": "new", "first_day": 7, "step": 7, "values": [1000] * 20 + [3000] * 4 + [1000] * 16}
    scenario = preset("seirs/endemic").replace(data=data)
    assert "worse than assuming no change" in forecast(live, scenario)["html"]["track-lead"]
    assert "worse" not in forecast(live, scenario, origin=-21)["html"]["track-lead"]


def test_monthly_data_are_forecast_in_months(live):
    data = fracepi.read_data(FIXTURES / "inputs" / "monthly.csv")
    html = forecast(live, preset("seirs/endemic").replace(data=data))["html"]
    assert "for the month to 31 Jan 2024" in html["track-lead"]
    assert "29 Feb 2024" in html["forecast-table"]


def test_a_fall_that_is_only_christmas_is_said_to_be(live):
    scenario = preset("seirs/endemic").replace(data=fracepi.read_data(winters(5, last="2030-12-15")))
    assert re.search(r"Holidays alone .* about 3\d.% lower", forecast(live, scenario)["html"]["track-lead"])
    assert "Holidays" not in forecast(live, scenario, origin=-4)["html"]["track-lead"]
