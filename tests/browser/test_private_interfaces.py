"""What docs/architecture.md lists as private in Plotly and in Dash's renderer."""

from playwright.sync_api import expect

# Notes what Dash hands to the two hooks, and passes it on.
LISTEN = """() => {
    window.heard = {};
    for (const name of ["requestBegun", "callbackEnded"]) {
        const hook = dash_clientside.fracepi[name];
        dash_clientside.fracepi[name] = (callback, result) => {
            (heard[name] ??= []).push([callback.output, Boolean(callback.clientside_function)]);
            return hook(callback, result);
        };
    }
}"""


def test_the_page_finds_what_it_needs_in_plotly_and_dash(dashboard):
    page = dashboard.page
    dashboard.open()
    chart = page.locator("#chart-trajectory .js-plotly-plot")
    assert chart.count() == 1, "Plotly no longer marks a chart with the class js-plotly-plot"
    assert chart.locator(".scatterlayer path").count(), "Plotly no longer draws its curves in .scatterlayer"
    size = chart.evaluate("({ _fullLayout: full }) => ({ width: full?.width, height: full?.height, ...full?._size })")
    area = chart.locator(".nsewdrag").evaluate("area => [area.width.baseVal.value, area.height.baseVal.value]")
    assert [size["width"] - size["l"] - size["r"], size["height"] - size["t"] - size["b"]] == area, "_fullLayout._size"
    assert chart.locator(".legend .bg").get_attribute("height"), "Plotly's legend no longer has a box of that class"
    page.click("#tab-learn")
    expect(page.locator("#lesson button").first).to_be_visible()
    for part in ("InputWrapper-label", "Input-input", "Slider-root", "SegmentedControl-root", "Select-root"):
        assert page.locator(f".mantine-{part}").count(), f"Mantine no longer has the class mantine-{part}"

    dashboard.settle()
    page.evaluate(LISTEN)
    with dashboard.holding_back("address"):
        page.evaluate("location.hash = '#lesson=threshold'")
        expect(page.locator("._dash-loading-callback")).to_be_attached()
    dashboard.settle()
    heard = page.evaluate("heard")
    assert ["link-answer.data", False] in heard["requestBegun"], "request_pre no longer names the output"
    assert ["link-answer.data", False] in heard["callbackEnded"], "callback_resolved no longer names the output"
    assert any(in_page for _output, in_page in heard["callbackEnded"]), "nor whether a callback is clientside"
