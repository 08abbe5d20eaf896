"""The first response, a link's poster, the bundles and the language of a request."""

import gzip
import html
import re
from importlib.resources import files

import brotli
import pytest

from fracepi import simulate
from fracepi.dashboard.server.bundles import PLOTLY, _packed
from fracepi.dashboard.server.poster import also_for_poster
from fracepi.dashboard.server.slim_plotly import TRACES, TRIED_WITH, slimmed
from fracepi.scenario.links import to_token
from fracepi.scenario.presets import opening_scenario, preset, presets


def shown(markup, name):
    return html.unescape(re.search(rf'id="{name}"[^>]*>([^<]*)', markup)[1])


def test_the_first_response_holds_the_headline_the_figures_and_the_curve(client, live):
    document, update = client.get("/").text.partition("<body>")[2], live("explore", opening_scenario())
    said = "".join(update["html"].values())
    for name in ("headline", "r0", "verdict-disease-free", "peak"):
        assert shown(document, name) == shown(said, name)
    cases = simulate(opening_scenario()).to_frame()["I"].to_numpy()
    top = update["figures"]["chart-trajectory"]["layout"]["yaxis"]["range"][1]
    curve = re.findall(r'<path d="([^"]+)"[^>]*--width: 3.2px', document)[-1]
    heights = [top * (1 - float(down) / 100) for down in re.findall(r"[ML]\S+ ([\d.]+)", curve)]
    assert heights == pytest.approx(cases, abs=1e-4 * top)


def test_scripts_find_no_id_in_the_poster_and_styles_do(client):
    assert " id=" not in client.post("/_page/poster", data=f"s={to_token(opening_scenario())}").text
    assert also_for_poster("#a b { color: #fff; } i { color: #abc }") == (
        ':is(#a, [data-id="a"]) b { color: #fff; } i { color: #abc }'
    )


@pytest.mark.parametrize("key", presets())
def test_a_link_gets_the_poster_of_its_own_scenario(client, live, key):
    poster = client.post("/_page/poster", data=f"s={to_token(preset(key))}&orders=0.8").text
    assert shown(poster, "headline") == shown(live("explore", preset(key), False)["html"]["explore-lead"], "headline")
    assert "α = 0.8<" in poster
    assert not re.search(r"\bnan\b", poster)


def test_a_users_text_stays_text_in_the_poster(client):
    name = '<b id="x">'
    scenario = opening_scenario().replace(name=name, data={"name": name, "values": [1, 2]}, chance={"runs": 3}, order=1)
    poster = client.post("/_page/poster", data=f"s={to_token(scenario)}").text
    assert "<b " not in poster
    assert name in html.unescape(poster)


@pytest.mark.parametrize(("fragment", "status"), [("s=1.cut", 400), ("view=policy&s=1.x", 204), ("lesson=a", 204)])
def test_other_links_get_no_poster(client, fragment, status):
    assert client.post("/_page/poster", data=fragment).status_code == status


def test_only_the_first_view_comes_with_the_page(client):
    assert "fit-run" not in client.get("/_dash-layout").text
    assert "fit-run" in client.post("/_page/view/fit").text
    assert "fit" in client.post("/_page/view/fitt").json["error"]


@pytest.mark.parametrize(("encoding", "unpack"), [("br", brotli.decompress), ("gzip", gzip.decompress)])
def test_a_bundle_is_compressed_once_and_may_be_kept(client, encoding, unpack):
    answer = client.get(f"/{PLOTLY}", headers={"Accept-Encoding": encoding})
    assert unpack(answer.data) == client.get(f"/{PLOTLY}").data
    assert answer.cache_control.immutable
    assert "Accept-Encoding" in answer.vary
    before = _packed.cache_info().misses
    assert client.get(f"/{PLOTLY}", headers={"Accept-Encoding": encoding}).data == answer.data
    assert _packed.cache_info().misses == before


@pytest.mark.parametrize(
    ("query", "browser", "expected"),
    [("", "de-AT", "de"), ("?lang=de", "en", "de"), ("?lang=en", "de", "en"), ("?lang=xx", "fr, de;q=0.5", "de")],
)
def test_the_address_chooses_the_language_and_otherwise_the_browser(client, query, browser, expected):
    document = client.get(f"/{query}", headers={"Accept-Language": browser})
    assert f'<html lang="{expected}"' in document.text
    assert shown(document.text.partition("<body>")[2], "r0") == {"de": "0,82", "en": "0.82"}[expected]
    assert "Accept-Language" in document.vary
    layout = client.get("/_dash-layout", headers={"Accept-Language": browser, "Referer": f"http://localhost/{query}"})
    assert ("Erkunden" in layout.text) == (expected == "de")


def test_plotly_is_served_with_the_traces_in_use_and_its_licences_and_another_version_whole(client):
    whole = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    served = client.get(f"/{PLOTLY}").text
    assert set(re.findall(r'moduleType:"trace",name:"(\w+)', served)) == {"scatter", *TRACES}, "See TRIED_WITH."
    assert served.endswith(whole[whole.rindex("\n/*! Bundled license") :])
    assert served.startswith(whole[:200])
    newer = whole.replace(TRIED_WITH, f"{TRIED_WITH}0", 1)
    assert slimmed(newer) == newer
