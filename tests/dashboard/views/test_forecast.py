from fracepi.scenario.presets import preset


def test_the_opening_example_is_labelled_as_thin_evidence(live):
    for origin in (0, -5, -500):
        assert "Little evidence" in live("forecast", preset("sird/fitted"), origin=origin)["html"]["forecast-lead"]


def test_without_enough_data_the_view_says_so(live):
    assert "has none" in live("forecast", preset("seirs/endemic"))["html"]["forecast-lead"]
    assert (
        "too few" in live("forecast", preset("seirs/endemic").replace(data={"values": [1, 2]}))["html"]["forecast-lead"]
    )
