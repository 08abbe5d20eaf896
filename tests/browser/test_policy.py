import re

import pytest
from playwright.sync_api import expect

from fracepi.base.jit import KERNEL_FOLDER
from fracepi.policy.plans import combined, plans_of
from fracepi.reports.briefing import briefing
from fracepi.reports.telling import tell
from fracepi.scenario.presets import preset
from fracepi.text.language import speaking
from tests.browser.driver import Dashboard
from tests.publisher import epidemic_files, publishing
from tests.servers import serving
from tests.synthetic import epidemic

MARKUP = "<b>x</b> <a href=#>y</a>"


def printed_pages(page, html):
    page.set_content(html)
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))


def test_a_comparison_is_built_and_its_briefing_downloaded(dashboard):
    dashboard.open(preset("sird/wave").replace(name="", interventions=[], comparison=None, uncertainty=None), "policy")
    page = dashboard.page
    dashboard.click("Compare acting now and in two weeks")
    expect(page.locator("#policy-table")).to_contain_text("Act in two weeks")
    dashboard.type("comparison.capacity", "90,000")
    dashboard.type("interventions.0.end_day", 150)
    dashboard.type("interventions.0.start_day", 10)
    expect(dashboard.box("interventions.0.end_day")).to_have_value("160")
    expect(page.locator('[data-path="interventions.0.start_day"] .slider-help')).to_have_attribute(
        "data-date", "11 Oct 2030"
    )
    expect(page.locator("#plan-title-0")).to_have_text("From day 10")
    expect(page.locator("#policy-table")).not_to_contain_text("Act now")
    page.get_by_label("Scenario name").first.fill(MARKUP)
    page.get_by_label("Measure", exact=True).first.fill(MARKUP)
    expect(dashboard.chart("policy").locator(".legend")).to_contain_text(MARKUP)
    expect(dashboard.chart("policy").locator(".shape-label-text").first).to_contain_text(MARKUP)
    expect(page.locator("#policy-table")).to_contain_text(MARKUP)
    assert page.locator("#view-policy b, #view-policy a, .panel b").count() == 0

    dashboard.click("Add a scenario, two weeks later")
    expect(page.locator("#policy-table")).to_contain_text("From day 28")
    dashboard.unfold("Uncertainty")
    page.get_by_label("Lowest").fill("2.4e-7")
    page.get_by_label("Highest").fill("2,8e-7")
    dashboard.click("Add this range")
    expect(page.locator("#policy-table")).to_contain_text("over 200 draws")
    page.get_by_label("Title of the briefing").fill("Our title")
    html = dashboard.download("Download the briefing").read_text()
    assert dashboard.download("Table as xlsx").read_bytes().startswith(b"PK")
    dashboard.until(lambda: dashboard.linked().comparison.title == "Our title")
    assert [(plan.name, plan.interventions[0].start_day) for plan in plans_of(dashboard.linked())] == [
        (MARKUP, 10),
        ("Act in two weeks", 14),
        ("From day 28", 28),
    ]

    page.locator("#plan-title-1").click()
    dashboard.click("Remove this scenario")
    dashboard.until(lambda: [plan.name for plan in plans_of(dashboard.linked())] == [MARKUP, "From day 28"])
    page.goto("about:blank")
    assert printed_pages(page, html) <= 2
    expect(page.locator("h1")).to_have_text("Our title")
    expect(page.locator("h1")).to_be_editable()
    expect(page.locator("table.outcomes")).to_contain_text(MARKUP)


@pytest.fixture
def with_publisher(browser, tmp_path):
    """A dashboard of its own, whose downloads come from a stand-in for the RKI. Its last weeks are a rising wave."""
    with publishing() as publisher:
        publisher.files |= epidemic_files(epidemic(5, 84).drop(columns="rt"), 20_000_000)
        (tmp_path / "kernel").symlink_to(KERNEL_FOLDER.parent)
        env = {"FRACEPI_DATA_URL": publisher.url, "FRACEPI_CACHE_DIR": str(tmp_path)}
        with serving(env=env) as url, browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
            yield Dashboard(context, url)


def test_five_clicks_and_one_number_lead_from_the_opening_page_to_the_briefing(with_publisher):
    dashboard, page = with_publisher, with_publisher.page
    dashboard.open()
    page.evaluate("window.clicks = 0; addEventListener('click', ({ isTrusted }) => (window.clicks += isTrusted))")
    page.click("#tab-policy")
    dashboard.click("Download and track Germany")
    page.get_by_label("Beds in intensive care").click(timeout=60_000)
    page.keyboard.type("120")
    with page.expect_download() as started:
        page.click("#download-briefing")
    assert page.evaluate("window.clicks") == 4
    expect(page.locator("#policy-lead h1")).to_contain_text("intensive care reaches its capacity of 120 beds around")
    sentence = page.locator("#policy-lead h1").inner_text()

    dashboard.click("Copy the sentence")
    expect(page.locator(".button.done")).to_have_text("Copy the sentence")
    assert page.evaluate("navigator.clipboard.readText()") == f"{sentence} (Germany, data to 30 May 2030)"
    dashboard.click("Copy the chart")
    expect(page.locator(".button.done", has_text="Copy the chart")).to_be_visible()
    assert page.evaluate("async () => (await (await navigator.clipboard.read())[0].getType('image/png')).size") > 20_000

    dashboard.click("Add a scenario with a brake")
    expect(page.locator("#policy-table")).to_contain_text("Days under the brake")
    start = "comparison.alternatives.1.interventions.0.start_day"
    dashboard.type(start, "2030-05-01")
    expect(page.locator("#message")).to_contain_text("needs a date from 2030-05-30 on")
    dashboard.type(start, "2030-06-09")
    dashboard.until(lambda: plans_of(dashboard.linked())[2].interventions[0].start_day == dashboard.linked().today + 10)
    expect(dashboard.box(start)).to_have_value("2030-06-09")
    assert (dashboard.errors, dashboard.outside_requests) == ([], [])

    page.goto("about:blank")
    assert printed_pages(page, started.value.path().read_text()) == 2
    assert page.locator("#page-one .verdict").inner_text() == sentence


def test_the_fullest_tracked_briefing_prints_on_two_pages(dashboard, tracked_example):
    long, today = ("A very long name for a plan " * 5)[:119], tracked_example.scenario.today
    brake = {"watches": "hospital", "on_above": 300, "off_below": 200}
    measure = {"name": long, "parameter": "transmission", "factor": 0.9, "start_day": today, "brake": brake}
    base = tracked_example.scenario.updated(uncertainty={"draws": 10}, comparison={"title": long, "capacity": 700})
    plans = [base.replace(name=long, interventions=[measure] * count) for count in (5, 4, 3, 6)]
    for count, language in ((4, "de"), (2, "en"), (4, "en")):
        with speaking(language):
            assert printed_pages(dashboard.page, briefing(tell(combined(plans[:count])))) == 2
    dashboard.page.emulate_media(media="print")
    chart, text = (dashboard.page.locator(part).bounding_box() for part in ("figure svg", "figure + p"))
    assert chart["y"] + chart["height"] <= text["y"]
    assert chart["height"] < 0.55 * chart["width"], "the chart must have had to give way"


def test_the_fullest_briefing_still_prints_on_two_pages(dashboard):
    long = ("A very long name for a plan " * 5)[:119]
    base = preset("seiaqhrm/printed").replace(
        data={
            "name": long,
            "values": [40, 41, 43],
            "start": "2020-09-28",
            "credit": "credit " * 140,
            "note": "note " * 200,
        },
        uncertainty={
            "ranges": {
                f"parameters.{name}": [0.9 * value, 1.1 * value]
                for name, value in preset("seiaqhrm/printed").parameters.items()
            },
            "draws": 20,
            "caveats": ["A long warning from the fit. " * 30] * 5,
        },
        comparison={"title": long, "capacity": 300},
    )
    measures = [
        {"name": long, "parameter": "reservoir_transmission", "factor": 0.97, "start_day": k, "end_day": 99 + k}
        for k in range(20)
    ]
    plans = [base.replace(name=f"{k}{long}", interventions=measures[k:]) for k in range(4)]
    plans[2:] = [
        plan.replace(parameters={name: 0.99 * value for name, value in base.parameters.items()}) for plan in plans[2:]
    ]
    for count, language in ((4, "de"), (2, "en"), (4, "en")):
        with speaking(language):
            assert printed_pages(dashboard.page, briefing(tell(combined(plans[:count])))) == 2
