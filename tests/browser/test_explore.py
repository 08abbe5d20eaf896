import pytest
from playwright.sync_api import expect

from fracepi import Scenario, simulate
from fracepi.scenario.links import to_token
from fracepi.scenario.presets import opening_scenario, preset


def test_the_first_screen_holds_the_finding_the_chart_and_three_sliders(dashboard):
    dashboard.open()
    for element in (
        "headline",
        "r0",
        "rmse",
        "chart-trajectory",
        "slider-order",
        "slider-transmission",
        "slider-recovery",
    ):
        expect(dashboard.page.locator(f"#{element}")).to_be_in_viewport(ratio=1)
    expect(dashboard.page.locator("#r0")).to_have_text("0.82")
    assert len(dashboard.traces()["Germany, reported"]) == 28


def test_a_drag_repaints_before_release_holds_the_axis_and_ends_on_the_last_value(dashboard):
    dashboard.open(preset("sird/printed"))
    page = dashboard.page
    dashboard.add_latency(50)
    dashboard.count_repaints()
    axis = "chart => chart.layout.yaxis.range[1]"
    top = dashboard.chart().evaluate(axis)
    dashboard.grab("order")
    for step in range(40):
        page.mouse.move(*dashboard.along("order", 0.95 - step / 60))
        page.wait_for_timeout(25)
    assert page.evaluate("window.repaints") >= 3
    assert dashboard.chart().evaluate(axis) == top
    page.mouse.move(*dashboard.along("order", 0.2))
    page.mouse.up()

    dashboard.until(lambda: dashboard.linked().order < 0.3)
    order = float(dashboard.box("order").input_value())
    dashboard.until(lambda: dashboard.linked().order == order and f"Model, α = {order}" in dashboard.traces())
    expected = simulate(preset("sird/printed").replace(order=order)).to_frame()["I"]
    assert dashboard.traces()[f"Model, α = {order}"] == pytest.approx(expected.tolist(), rel=1e-6)
    dashboard.until(lambda: dashboard.chart().evaluate(axis) < top)


def test_r0_and_the_verdicts_flip_as_transmission_crosses_the_threshold(dashboard):
    dashboard.open()
    page = dashboard.page
    expect(page.locator("#verdict-disease-free")).to_have_text("stable")
    dashboard.grab("transmission")
    page.mouse.move(*dashboard.along("transmission", 0.55), steps=5)
    expect(page.locator("#verdict-disease-free")).to_have_text("unstable")
    expect(page.locator("#verdict-endemic")).to_have_text("stable")
    assert float(page.inner_text("#r0")) > 1
    page.mouse.up()
    dashboard.click("Reset Transmission")
    expect(page.locator("#r0")).to_have_text("0.82")


def test_the_address_restores_the_exact_scenario(dashboard):
    dashboard.open()
    dashboard.type("parameters.recovery", "0,123456789")
    dashboard.unfold("Kind of memory")
    dashboard.type("order.I", 0.7)
    dashboard.until(lambda: dashboard.linked().common_order is None)
    scenario, r0 = dashboard.linked(), dashboard.page.inner_text("#r0")
    assert (scenario.parameters["recovery"], scenario.order["I"], scenario.order["S"]) == (0.123456789, 0.7, 0.9751)
    dashboard.page.reload()
    expect(dashboard.page.locator("#r0")).to_have_text(r0)
    expect(dashboard.box("order")).to_have_value("mixed")
    assert Scenario.load(dashboard.download("Save")) == scenario


@pytest.mark.parametrize(
    ("token", "word"), [(to_token(preset("sird/mixed"))[:-9], "damaged"), ("7.abc", "newer")], ids=["cut", "newer"]
)
def test_a_bad_link_says_so_and_stays_in_the_address_bar(dashboard, token, word):
    dashboard.open(fragment=f"#s={token}")
    expect(dashboard.page.locator("#message")).to_contain_text(word)
    assert dashboard.page.url.endswith(token)


def test_a_preset_opens_and_back_returns_to_the_edited_scenario(dashboard):
    dashboard.open()
    dashboard.type("parameters.recovery", 0.3)
    dashboard.until(lambda: dashboard.linked().parameters["recovery"] == 0.3)
    dashboard.choose("Example", "As printed")
    expect(dashboard.page.locator("#r0")).to_have_text("2.39")
    dashboard.until(lambda: dashboard.linked() == preset("sird/printed"))
    dashboard.page.go_back()
    expect(dashboard.box("parameters.recovery")).to_have_value("0.3")


def test_a_file_opens_and_a_bad_one_changes_nothing(dashboard, tmp_path):
    dashboard.open()
    (tmp_path / "bad.json").write_text('{"model": "sird", "dayz": 3}')
    dashboard.page.set_input_files("#scenario-file", tmp_path / "bad.json")
    expect(dashboard.page.locator("#message")).to_contain_text("Did you mean 'days'?")
    dashboard.until(lambda: dashboard.linked() == opening_scenario())
    preset("sird/mixed").save(tmp_path / "good.json")
    dashboard.page.set_input_files("#scenario-file", tmp_path / "good.json")
    expect(dashboard.page.locator("#explore-notices")).to_contain_text("not conserved")


def test_a_bad_typed_value_is_explained_and_the_chart_stays(dashboard):
    dashboard.open()
    dashboard.type("parameters.recovery", -0.1)
    expect(dashboard.page.locator("#live-error")).to_contain_text("a rate cannot be negative")
    assert dashboard.traces()
    dashboard.type("parameters.recovery", 0.2)
    expect(dashboard.page.locator("#live-error")).to_be_hidden()


def test_comparisons_go_into_the_link_and_the_table_and_follow_back(dashboard):
    dashboard.open()
    page = dashboard.page
    dashboard.click("Pin curve")
    dashboard.until(lambda: "&pins=1." in page.url)
    dashboard.unfold("Show")
    page.get_by_label("Several orders at once").check()
    dashboard.until(lambda: {"α = 0.3", "Pin 1: the same as now"} <= set(dashboard.traces()))
    for name, start in [("Chart as PNG", b"\x89PNG"), ("Chart as SVG", b"<svg")]:
        dashboard.unfold("Download")
        assert dashboard.download(name).read_bytes().startswith(start)
    dashboard.unfold("Download")
    assert "Pin 1: the same as now,α = 0.9," in dashboard.download("Numbers as CSV").read_text(encoding="utf-8")

    page.evaluate("to => (location.hash = to)", f"#s={to_token(preset('sird/wave'))}&orders=0.5&operators=all&curve=S")
    expect(page.locator("#chart-title")).to_have_text("Susceptible (S)")
    expect(page.locator("#compare-orders")).to_have_value("0.5")
    expect(page.locator("#compare-operators")).to_be_checked()
    page.go_back()
    expect(page.locator("#compare-curve")).to_have_value("")
    dashboard.until(lambda: {"α = 0.3", "Pin 1: the same as now"} <= set(dashboard.traces()))


def test_the_chart_still_follows_the_window_after_a_drag(dashboard):
    dashboard.open()
    dashboard.grab("order")
    dashboard.page.mouse.move(*dashboard.along("order", 0.5), steps=3)
    dashboard.until(lambda: dashboard.linked().order < 0.7)
    dashboard.page.mouse.up()
    dashboard.page.set_viewport_size({"width": 1000, "height": 768})
    dashboard.until(lambda: dashboard.chart().locator(".main-svg").first.bounding_box()["width"] < 620)
