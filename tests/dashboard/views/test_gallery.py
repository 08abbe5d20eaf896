import html
import re
from urllib.parse import parse_qsl

import numpy as np
import pytest

from fracepi import simulate
from fracepi.charts.theme import LIGHT
from fracepi.papers.figures import figures
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import preset
from tests.text.test_translating import HEADERS, english, made_up_language, texts_of  # noqa: F401


@pytest.fixture
def gallery(live):
    return lambda figure, on="sird/fitted", **more: live(
        "stability", preset(on), stability_part="papers", figure=figure, **more
    )


def linked_curves(link):
    keys = dict(parse_qsl(html.unescape(link)))
    first = from_token(keys["s"])
    scenarios = [first.replace(order=float(order)) for order in keys["orders"].split(",")] if "orders" in keys else []
    scenarios = scenarios or [first, *map(from_token, filter(None, keys.get("pins", "").split("~")))]
    return [simulate(scenario).to_frame()[keys.get("curve", "I")] for scenario in scenarios]


@pytest.mark.parametrize("key", [key for key, figure in figures().items() if figure.panels])
def test_each_panel_is_drawn_and_its_link_holds_the_same_curves(gallery, key):
    update = gallery(key)
    page, charts = update["html"]["gallery"], update["figures"]
    assert re.findall(r'id="(chart-[\w-]+)" role="img"', page) == list(charts)
    links = re.findall(r'id="(chart-[\w-]+)" role="img"[^\n]*\n\s*<a [^>]*href="#([^"]+)"', page)
    assert links
    for chart, link in links:
        lines = [trace for trace in charts[chart]["data"] if trace["mode"] == "lines"]
        assert np.array([line["y"] for line in lines]) == pytest.approx(np.array(linked_curves(link)), rel=1e-6)
        assert len({line["line"]["dash"] for line in lines}) == len({line["name"] for line in lines}) == len(lines)


def test_a_compartment_keeps_its_colour_and_our_values_are_marked(gallery):
    update = gallery("seihr-6")
    colours = [{trace["line"]["color"] for trace in chart["data"]} for chart in update["figures"].values()]
    assert colours == [{LIGHT.compartment(name, ())} for name in "SEIHR"]
    assert "1,300 <mark>ours</mark>" in update["html"]["gallery"]
    assert "papers" not in update["html"]


def test_a_diagram_says_why_it_has_no_chart(gallery):
    update = gallery("seihr-4")
    assert update["figures"] == {}
    assert "nothing to recompute" in update["html"]["gallery"]


def test_without_a_choice_the_scenarios_own_paper_comes_first(gallery):
    assert 'data-figure="seihr-5"' in gallery("", "seihr/endemic")["html"]["gallery"]
    assert 'data-figure="sird-2"' in gallery("", "care/covid-19")["html"]["gallery"]


def test_an_unknown_figure_is_named_as_text(gallery):
    assert "&lt;b&gt;9" in gallery("<b>9")["html"]["gallery-notice"]
    assert gallery("sird-5")["html"]["gallery-notice"] == ""


def test_nothing_is_left_in_english(client):
    def texts(**options):
        asked = {"scenario": {"model": "sird"}, "options": {"stability_part": "papers", **options}}
        return texts_of(client.post("/_page/live/stability", json=asked, headers=HEADERS).json)

    assert english(*texts(figure="?", papers_open=True), *(t for key in figures() for t in texts(figure=key))) == {}
