from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from tests.browser.test_access import faults


def test_a_figure_opens_from_its_link_and_by_keyboard_and_goes_live(dashboard):
    page, title = dashboard.page, dashboard.page.locator("#gallery-title")
    page.emulate_media(color_scheme="dark")
    dashboard.open(view="stability", fragment="#view=stability&part=papers&figure=sird-5")
    expect(title).to_contain_text("Figure 5: Mixed orders")
    expect(page.locator(".panel")).to_be_hidden()
    page.locator("#gallery .saving summary").first.press("Enter")
    saved = dashboard.download("CSV").read_text(encoding="utf-8")
    assert "Recomputed by fracepi" in saved
    page.locator("#figure-seirs-1").press("Enter")
    expect(dashboard.chart("seirs-1-2")).to_be_visible()
    expect(page.locator("#figure-seirs-1")).to_be_focused()
    dashboard.until(lambda: "figure=seirs-1" in page.url)
    page.add_style_tag(content="* { transition: none !important; }")
    page.evaluate(AXE_SCRIPT)
    assert faults(page, "#view-stability") == []
    (infected,) = dashboard.traces("seirs-1-2").values()
    page.get_by_role("link", name="Open as a live scenario: Infected").click()
    expect(dashboard.chart()).to_be_visible()
    dashboard.until(lambda: infected in dashboard.traces().values())
    page.go_back()
    page.go_back()
    expect(title).to_contain_text("Figure 5: Mixed orders")
