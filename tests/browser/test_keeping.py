"""Nothing that the user has done is lost: to a job, a reload, the Back button or a failure."""

import re

from playwright.sync_api import expect

from fracepi.policy.plans import plans_of
from fracepi.scenario.presets import opening_scenario, preset
from tests.synthetic import waves


def start_a_fit_that_waits(dashboard):
    """The page does not learn that the fit has ended until the list that is returned has been emptied."""
    waiting = [True]

    def poll(route):
        if waiting and "cacheKey" in route.request.url:
            route.fulfill(json={"multi": True})
        else:
            route.continue_()

    dashboard.page.route("**/_dash-update-component*", poll)
    dashboard.page.click("#fit-run")
    return waiting


def test_a_fit_that_ends_during_policy_edits_changes_only_the_fitted_values(dashboard):
    dashboard.open(preset("sird/printed"), "fit")
    page, waiting = dashboard.page, start_a_fit_that_waits(dashboard)
    page.click("#tab-policy")
    dashboard.click("Compare acting now and in two weeks")
    expect(page.locator("#policy-table")).to_contain_text("Act in two weeks")
    dashboard.type("comparison.capacity", 40_000)
    name = page.get_by_label("Scenario name").first
    name.fill("")
    waiting.clear()
    name.press_sequentially("Typed while it ends", delay=120)
    dashboard.until(lambda: dashboard.linked().uncertainty is not None, 60)
    scenario = dashboard.linked()
    assert [plan.name for plan in plans_of(scenario)] == ["Typed while it ends", "Act in two weeks"]
    assert (scenario.comparison.capacity, round(scenario.parameters["recovery"], 2)) == (40_000, 0.23)

    dashboard.click("Add a scenario, two weeks later")
    dashboard.until(lambda: len(plans_of(dashboard.linked())) == 3)
    page.click("#tab-fit")
    expect(page.locator("#fit-result")).to_contain_text("error of 370")
    dashboard.until(lambda: "view=fit" in page.url)
    page.reload()
    expect(page.locator("#fit-result")).to_contain_text("error of 370")
    dashboard.choose("Example", "As printed")
    expect(page.locator("#fit-result")).to_be_empty()
    dashboard.until(lambda: dashboard.linked() == preset("sird/printed"))
    page.go_back()
    expect(page.locator("#fit-result")).to_contain_text("error of 370")


def test_a_fit_of_data_that_have_been_replaced_says_so_and_changes_nothing(dashboard):
    dashboard.open(preset("sird/printed"), "fit")
    waiting = start_a_fit_that_waits(dashboard)
    dashboard.page.click("#tab-explore")
    dashboard.choose("Example", "A made-up wave")
    dashboard.until(lambda: dashboard.linked() == preset("sird/wave"))
    waiting.clear()
    expect(dashboard.page.locator("#message")).to_contain_text("The result was not used", timeout=60_000)
    assert dashboard.linked() == preset("sird/wave")


def test_a_reload_keeps_pins_switches_choices_and_the_forecasts_origin(dashboard):
    data = {"name": "Made-up", "kind": "new", "first_day": 1, "start": "2020-02-29", "values": waves(200)}
    dashboard.open(preset("sird/fitted").replace(data=data))
    page = dashboard.page
    dashboard.click("Pin curve")
    dashboard.unfold("Show")
    page.get_by_label("Logarithmic scale").check()
    page.click("#tab-stability")
    page.get_by_text("Map", exact=True).click()
    dashboard.choose("Across", "Births")
    page.click("#tab-fit")
    dashboard.choose("What counts as close", "Counts")
    dashboard.go_to("track", "forecast")
    dashboard.grab("origin")
    page.mouse.move(*dashboard.along("origin", 0.5), steps=3)
    page.mouse.up()
    expect(page.locator("#track-lead")).to_contain_text("The count was")
    dashboard.settle()
    made_on = page.inner_text("#forecast-origin")

    page.reload()
    expect(page.locator("#forecast-origin")).to_have_text(made_on)
    dashboard.settle()
    expect(page.locator("#forecast-origin")).to_have_text(made_on)
    page.click("#tab-fit")
    expect(page.locator("#fit-loss")).to_have_value(re.compile("Counts"))
    page.click("#tab-stability")
    expect(page.get_by_role("textbox", name="Across", include_hidden=True)).to_have_value(re.compile("Births"))
    page.click("#tab-explore")
    dashboard.until(lambda: dashboard.chart().evaluate("chart => chart.layout.yaxis.type") == "log")
    assert any(name.startswith("Pin 1") for name in dashboard.traces())


def test_back_undoes_one_step_at_a_time_and_forward_redoes_it(dashboard):
    dashboard.open()
    page = dashboard.page
    dashboard.type("parameters.recovery", 0.3)
    dashboard.grab("order")
    for share in (0.8, 0.5):
        page.mouse.move(*dashboard.along("order", share), steps=3)
        page.wait_for_timeout(450)
    page.mouse.up()
    dashboard.settle()
    order = dashboard.box("order").input_value()
    page.click("#tab-stability")
    dashboard.until(lambda: "view=stability" in page.url)
    page.get_by_text("Map", exact=True).click()
    dashboard.until(lambda: "part=map" in page.url)

    page.go_back()
    expect(dashboard.chart("spectrum")).to_be_visible()
    page.go_back()
    expect(page.locator("#headline")).to_be_visible()
    expect(dashboard.box("order")).to_have_value(order)
    page.go_back()
    expect(dashboard.box("order")).to_have_value("0.9751")
    expect(dashboard.box("parameters.recovery")).to_have_value("0.3")
    page.go_back()
    expect(dashboard.box("parameters.recovery")).to_have_value("0.2298")
    dashboard.settle()
    assert dashboard.linked() == opening_scenario()
    page.go_forward()
    expect(dashboard.box("parameters.recovery")).to_have_value("0.3")


def test_a_request_that_fails_says_so_and_keeps_the_scenario(dashboard):
    dashboard.open()
    dashboard.type("parameters.recovery", 0.3)
    dashboard.settle()
    dashboard.page.route("**/_dash-update-component*", lambda route: route.fulfill(status=502), times=1)
    dashboard.click("Save")
    expect(dashboard.page.locator("#message")).to_contain_text("status 502. Your scenario is unchanged.")
    assert b'"recovery": 0.3' in dashboard.download("Save").read_bytes()
    dashboard.errors.clear()


def test_a_reload_keeps_a_lessons_answer_and_the_scenario_set_aside_and_tells_of_a_job_that_it_ended(dashboard):
    mine, page = opening_scenario().replace(order=0.6), dashboard.page
    dashboard.open(mine, "fit")
    start_a_fit_that_waits(dashboard)
    expect(page.locator("#fit-run")).to_be_disabled()
    page.click("#tab-learn")
    page.get_by_role("button", name="2. What memory is").click()
    dashboard.click("About a tenth")
    dashboard.click("Show me")
    expect(page.locator("#lesson")).to_contain_text("You were right")
    dashboard.until(lambda: dashboard.linked().order == 0.5)
    page.reload()
    expect(page.locator("#lesson")).to_contain_text("You were right")
    page.click("#tab-fit")
    expect(page.locator("#fit-run-failure")).to_contain_text("Start it again")
    dashboard.click("Back to your own")
    dashboard.until(lambda: dashboard.linked() == mine)
