from playwright.sync_api import expect

from fracepi.scenario.presets import preset
from tests.synthetic import waves


def test_the_origin_moves_back_and_the_backtest_reports(dashboard):
    data = {"name": "Made-up", "kind": "new", "first_day": 1, "start": "2020-02-29", "values": waves(400)}
    dashboard.open(preset("sird/fitted").replace(data=data), "forecast")
    page = dashboard.page
    expect(page.locator("#track-lead")).to_contain_text("Expect about")
    dashboard.grab("origin")
    page.mouse.move(*dashboard.along("origin", 0.5), steps=3)
    expect(dashboard.chart("forecast")).to_contain_text("What happened")
    page.mouse.up()
    expect(page.locator("#track-lead")).to_contain_text("The count was")
    dashboard.click("Score every past forecast")
    expect(page.locator("#backtest-result")).to_contain_text("beat the no-change baseline", timeout=60_000)
    expect(page.locator("#backtest-result")).to_contain_text("final figures")
    assert len(dashboard.download("Quantiles as CSV").read_text().splitlines()) == 93


def test_this_winter_is_one_click_and_leads_to_the_forecast(dashboard):
    dashboard.open()
    dashboard.click("This winter in Germany")
    expect(dashboard.chart("winter")).to_contain_text("2030/31", timeout=60_000)
    expect(dashboard.page.locator("#winter-run")).to_be_enabled(timeout=60_000)
    dashboard.page.click("#tab-explore")
    dashboard.click("This winter in Germany")
    expect(dashboard.page.locator("#track-lead h1")).to_be_in_viewport()
    dashboard.click("The forecast in detail")
    expect(dashboard.page.locator("#track-lead")).to_contain_text("for the week to 2 Feb 2031")
    dashboard.until(lambda: dashboard.linked().series.name == "Influenza, Germany")
