"""The poster, the doors, a drag's requests, the phone, and German."""

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from fracepi.scenario.links import to_token
from fracepi.scenario.presets import opening_scenario, preset
from tests.browser.test_access import faults

PLACES = """root => ["h1", ".figures", ".chart.main", ".panel .slider", ".panel .fold"].flatMap((selector) => {
    const { x, y, width, height } = root.querySelector(selector).getBoundingClientRect();
    return [x, y, width, height].map(Math.round);
})"""


def test_a_link_shows_only_its_own_poster_which_the_live_page_replaces_in_place(dashboard):
    page, held, wave = dashboard.page, {}, preset("sird/wave")
    for name in ("_page/poster", "_page/live/explore"):
        page.route(f"**/{name}", lambda route, _request, name=name: held.update({name: route}))
    page.goto(f"{dashboard.url}/#s={to_token(wave)}")
    expect(page.get_by_text("Loading…")).to_be_visible()
    expect(page.locator("#poster h1")).to_be_hidden()
    held["_page/poster"].continue_()
    expect(page.locator(".still-plot")).to_be_visible()
    dashboard.until(lambda: "_page/live/explore" in held)
    headline, places = page.inner_text("#poster h1"), page.locator("#poster").evaluate(PLACES)
    page.evaluate(AXE_SCRIPT)
    assert faults(page) == []
    held["_page/live/explore"].continue_()
    page.unroute("**/_page/live/explore")
    expect(page.locator("#poster")).to_have_count(0)
    expect(page.locator("#headline")).to_have_text(headline)
    assert page.locator("#react-entry-point").evaluate(PLACES) == places
    expect(page.get_by_text("Loading…")).to_be_hidden()


def test_the_page_says_so_if_plotly_does_not_arrive(dashboard):
    dashboard.page.route("**/_page/plotly*", lambda route: route.abort())
    dashboard.page.goto(dashboard.url)
    expect(dashboard.page.get_by_text("The charts could not be loaded.")).to_be_visible()
    dashboard.errors.clear()


def test_requests_of_a_drag_overlap_and_a_late_answer_is_not_painted(dashboard):
    page, held = dashboard.page, []
    dashboard.open()
    dashboard.grab("transmission")
    page.route("**/_page/live/*", lambda route: held.append(route) if not held else route.continue_())
    page.mouse.move(*dashboard.along("transmission", 0.2))
    dashboard.until(lambda: held)
    page.mouse.move(*dashboard.along("transmission", 0.55))
    expect(page.locator("#verdict-disease-free")).to_have_text("unstable")
    newest = page.inner_text("#r0")
    held[0].continue_()
    dashboard.settle()
    assert page.inner_text("#r0") == newest
    page.mouse.up()


def test_on_a_phone_a_door_leads_to_a_lesson_whose_chart_is_in_sight_during_a_drag(dashboard):
    page = dashboard.page
    page.set_viewport_size({"width": 390, "height": 664})
    dashboard.open()
    page.get_by_role("button", name="Teach a class").click()
    page.get_by_role("button", name="3. Flattening").click()
    page.click("#lesson-choice-0")
    expect(page.locator(".slider.asked")).to_be_visible()
    dashboard.settle()
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")

    def is_in_sight():
        chart = page.locator("#chart-lesson").bounding_box()
        return 0 <= chart["y"] <= page.locator(".panel").bounding_box()["y"] - chart["height"]

    assert not is_in_sight()
    page.locator(".slider.asked [role=slider]").hover()
    x, y = (page.locator(".slider.asked [role=slider]").bounding_box()[side] for side in "xy")
    page.mouse.down()
    page.mouse.move(x - 30, y)
    dashboard.until(is_in_sight, 5)
    page.mouse.up()


def test_the_switch_turns_everything_german_and_keeps_the_scenario(dashboard):
    page = dashboard.page
    try:
        dashboard.open(opening_scenario().replace(order=0.9))
        dashboard.click("DE: Deutsch")
        expect(dashboard.box("order")).to_have_value("0,9")
        for text in ("30.000", "8. Mai"):
            expect(dashboard.chart()).to_contain_text(text)
        dashboard.type("order", "85,0 %")
        expect(dashboard.chart()).to_contain_text("α = 0,85")
        dashboard.until(lambda: dashboard.linked() == opening_scenario().replace(order=0.85))
        page.goto(dashboard.url)
        expect(page.locator("#tab-explore")).to_have_text("Erkunden")
    finally:
        page.evaluate("localStorage.clear()")
