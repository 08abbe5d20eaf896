"""A school's tablets: an old browser, and a server on plain http."""

from playwright.sync_api import expect

NEWER_THAN_SAFARI_15_4 = """
    delete AbortSignal.any; delete AbortSignal.timeout; delete URL.canParse; delete Promise.withResolvers;
    delete Object.groupBy; delete Map.groupBy; delete window.requestIdleCallback;
    for (const name of ["toSorted", "toReversed", "toSpliced", "with"]) delete Array.prototype[name];
    for (const name of ["ariaBusy", "checkVisibility"]) delete Element.prototype[name];
"""


def test_without_what_is_newer_than_safari_15_4_the_chart_follows_a_drag(dashboard):
    page = dashboard.page
    page.add_init_script(NEWER_THAN_SAFARI_15_4)
    dashboard.open()
    assert page.evaluate("typeof AbortSignal.any") == "undefined"
    dashboard.grab("transmission")
    page.mouse.move(*dashboard.along("transmission", 0.55), steps=5)
    expect(page.locator("#verdict-disease-free")).to_have_text("unstable")
    page.mouse.up()
    for message in ("live-error", "message", "too-old"):
        expect(page.locator(f"#{message}")).to_be_hidden()


def test_an_older_browser_is_told_what_it_needs(dashboard):
    dashboard.page.add_init_script("delete window.structuredClone")
    dashboard.page.goto(dashboard.url)
    expect(dashboard.page.locator("#too-old")).to_contain_text("needs Safari 15.4")
    expect(dashboard.page.locator("#too-old")).to_be_in_viewport()
    dashboard.page.goto("about:blank")
    dashboard.errors.clear()


def test_the_link_is_copied_where_there_is_no_clipboard_as_on_plain_http(dashboard):
    page = dashboard.page
    page.add_init_script("delete Navigator.prototype.clipboard")
    dashboard.open()
    dashboard.click("Copy link")
    expect(page.locator("[data-action=copy].done")).to_be_visible()
    link = page.url
    dashboard.box("order").fill("")
    page.keyboard.press("ControlOrMeta+v")
    expect(dashboard.box("order")).to_have_value(link)
