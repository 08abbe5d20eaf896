import pytest

from fracepi.policy.measures import CONTACTS, with_measure
from fracepi.scenario.presets import preset, presets


@pytest.mark.parametrize("key", presets())
@pytest.mark.parametrize(("part", "chart"), [("compare", "chart-policy"), ("needs", "chart-delay-1")])
def test_both_parts_show_for_every_example(live, key, part, chart):
    for scenario in (preset(key), with_measure(preset(key), CONTACTS).replace(comparison={"capacity": 160})):
        assert chart in live("policy", scenario, policy_part=part)["figures"]


def test_bands_wait_for_the_end_of_a_drag(live):
    def bands(**options):
        return sum(
            "fill" in trace
            for trace in live("policy", preset("sird/wave"), **options)["figures"]["chart-policy"]["data"]
        )

    assert (bands(), bands(dragging="order")) == (3, 0)
