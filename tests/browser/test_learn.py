import re

import pytest
from playwright.sync_api import expect

from fracepi import Scenario, analyze
from fracepi.learning.library import library
from fracepi.models.catalogue import starter_model
from fracepi.scenario.presets import opening_scenario, preset

LESSONS = library()[0]


def test_every_step_opens_and_each_slider_that_is_asked_for_completes_one(dashboard):
    tried = set()
    dashboard.open(view="learn", fragment="#view=learn")
    page = dashboard.page
    page.get_by_role("button", name="1. R₀ and the threshold").click()
    for key, lesson in LESSONS.items():
        for number, step in enumerate(lesson.steps, start=1):
            expect(page.locator("#learn-lead")).to_contain_text(step.title)
            expect(page).to_have_url(re.compile(f"lesson={key}&step={number}"))
            assert dashboard.linked() == step.scenario
            if step.slider in tried:
                page.click("#lesson-next")
                continue
            tried.add(step.slider)
            page.click("#lesson-choice-1")
            expect(page.locator("#lesson-status")).to_contain_text("Now try it")
            expect(page.locator(f'.asked[data-path="{step.slider}"]')).to_be_in_viewport()
            dashboard.type(step.slider, step.solution)
            expect(page.locator("#lesson-card")).to_have_attribute("data-finished", "true")
            dashboard.until(lambda step=step: step.check(dashboard.linked()).done)
            right = step.check(dashboard.linked()).right
            expect(page.locator("#lesson-status")).to_contain_text(
                "You were right" if right == 1 else "The model disagrees"
            )
            page.click("#lesson-next")
    expect(page.locator(".contents")).to_be_visible()
    dashboard.until(lambda: dashboard.linked() == opening_scenario())


def test_a_steps_link_opens_it_and_the_projector_steps_on_by_arrow_keys(dashboard):
    dashboard.open(view="learn", fragment="#view=learn&lesson=memory&step=1")
    page = dashboard.page
    expect(page.locator("#learn-lead")).to_contain_text("The weight of the past")
    page.set_viewport_size({"width": 1280, "height": 720})
    dashboard.click("Present")
    expect(page.locator(".masthead")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#learn-lead")).to_contain_text("Memory and the wave")
    expect(page.locator(".slider:visible")).to_have_count(1)
    dashboard.settle()
    plot = dashboard.chart("lesson").locator(".nsewdrag").bounding_box()
    assert 720 / 2 <= plot["height"] <= page.locator(".panel").bounding_box()["y"] - plot["y"]
    dashboard.until(lambda: dashboard.linked().days == 365)
    dashboard.click("▶ Sweep α")
    dashboard.until(lambda: dashboard.linked().order < 0.9)
    page.get_by_role("button", name="▶ Sweep α").click()  # the page does not rest until then
    dashboard.click("QR code")
    expect(page.locator(".qr")).to_be_visible()
    dashboard.until(lambda: page.get_attribute(".qr", "data-link") == page.url)
    dashboard.click("Close")
    page.keyboard.press("Escape")
    expect(page.locator(".masthead")).to_be_visible()
    dashboard.until(lambda: dashboard.linked().order == 1)


def test_a_model_is_built_in_the_editor(dashboard):
    dashboard.open()
    page = dashboard.page
    dashboard.click("Edit this model")
    dashboard.click("Start from plain SIR")
    expect(page.locator("#editor-r0")).to_have_text("3.00")
    expect(page.locator("#editor-name")).to_have_value("Plain SIR")

    def add(kind, **cells):
        dashboard.click(f"Add a {kind}")
        for key, value in cells.items():
            page.locator(f'[data-kind="{kind}s"] tbody tr').last.locator(f'[data-key="{key}"]').fill(value)
        page.keyboard.press("Tab")
        dashboard.settle()

    add("flow", **{"from": "R", "to": "S"})
    expect(page.locator("#editor-problem")).to_contain_text("Flow 3 (R → S): The rate is empty")
    page.keyboard.type("waning * R")
    page.keyboard.press("Tab")
    expect(page.locator("#editor-problem")).to_contain_text("Flow 3 (R → S): Unknown name 'waning'")
    add("parameter", name="waning", default="0,05")
    expect(page.locator("#learn-lead")).to_contain_text(re.compile("The endemic state, at .* cases, is stable"))
    expect(page.locator("#editor-problem")).to_be_hidden()
    expect(page.locator("#editor-description")).to_contain_text("waning")
    dashboard.type("parameters.transmission", 0.4)
    add("compartment", name="V", initial="0")
    dashboard.until(lambda: "V" in dashboard.linked().initial)
    assert dashboard.linked().parameters == {"transmission": 0.4, "recovery": 0.1, "waning": 0.05}
    assert round(analyze(dashboard.linked()).first("endemic").state["S"]) == 2500
    page.reload()
    page.click("#tab-explore")
    expect(page.locator("#r0")).to_have_text("4.00")


def test_a_slow_answer_to_an_earlier_edit_does_not_undo_a_later_one(dashboard):
    dashboard.open()
    dashboard.click("Edit this model")
    recovery = dashboard.page.locator('[data-kind="parameters"] tr', has=dashboard.page.locator('[value="recovery"]'))
    with dashboard.holding_back("editor-draft"):
        for value in ("0.3", "0.4"):
            recovery.get_by_label("Value").fill(value)
            dashboard.page.keyboard.press("Tab")
            dashboard.page.wait_for_timeout(400)
    dashboard.settle()
    assert dashboard.linked().parameters["recovery"] == 0.4


def test_stepping_on_before_a_step_has_opened_ends_on_the_later_steps_scenario(dashboard):
    dashboard.open(view="learn", fragment="#view=learn&lesson=threshold&step=2")
    with dashboard.holding_back("lesson-step"):
        dashboard.page.click("#lesson-next")
        expect(dashboard.page.locator("#learn-lead")).to_contain_text(LESSONS["memory"].steps[0].title)
        dashboard.page.click("#lesson-next")
        dashboard.page.wait_for_timeout(400)
    dashboard.settle()
    assert dashboard.linked() == LESSONS["memory"].steps[1].scenario != LESSONS["memory"].steps[0].scenario


def test_back_returns_to_a_model_of_ones_own_under_its_name(dashboard):
    own = Scenario.from_dict({"model": starter_model()})
    dashboard.open(own)
    dashboard.choose("Model", "SIRD")
    expect(dashboard.page.locator("#message")).to_contain_text("Your own model was left behind")
    dashboard.until(lambda: dashboard.linked().model == "sird")
    dashboard.settle()
    with dashboard.holding_back("opened", output="model.value"):
        dashboard.page.go_back()
        expect(dashboard.page.locator("#preset")).to_have_value("")
    expect(dashboard.page.locator("#model")).to_have_value("Plain SIR")


def test_a_scenario_that_a_lesson_set_aside_is_offered_back_in_other_views(dashboard):
    mine = opening_scenario().replace(order=0.6)
    dashboard.open(mine, "learn")
    dashboard.page.get_by_role("button", name="1. R₀ and the threshold").click()
    dashboard.until(lambda: dashboard.linked() != mine)
    dashboard.page.click("#tab-fit")
    dashboard.click("Back to your own")
    dashboard.until(lambda: dashboard.linked() == mine)
    expect(dashboard.page.get_by_role("button", name="Back to your own")).to_be_hidden()


# The parts of the asked slider that lie outside the window or under something else.
COVERED = """() => [...document.querySelectorAll(".asked :is(.slider-name, input:not([type=hidden]), .slider-track)")]
  .filter((part) => {
    const { left, right, top, bottom } = part.getBoundingClientRect();
    const corners = [left + 2, right - 2].flatMap((x) => [top + 2, bottom - 2].map((y) => [x, y]));
    return !corners.every((corner) => document.elementFromPoint(...corner)?.closest(".asked"));
  }).map((part) => part.className)"""


@pytest.mark.parametrize("language", ["en", "de"])
def test_on_a_projector_the_asked_slider_is_uncovered_in_every_step_and_a_clicker_goes_through(dashboard, language):
    dashboard.open(view="learn", fragment=f"?lang={language}#view=learn&lesson=threshold&step=1")
    page, sizes = dashboard.page, [{"width": 1024, "height": 768}, {"width": 1280, "height": 720}]
    page.evaluate("document.documentElement.requestFullscreen = null")  # so that the window can be resized
    page.click(".masthead [data-action=project]")
    for key, lesson in LESSONS.items():
        for number, step in enumerate(lesson.steps, start=1):
            expect(page).to_have_url(re.compile(f"lesson={key}&step={number}"))
            dashboard.settle()
            expect(page.locator(f'.asked[data-path="{step.slider}"]')).to_be_visible()
            for size in (sizes := sizes[::-1]):
                page.set_viewport_size(size)
                assert page.evaluate(COVERED) == [], (key, number, size)
            if key == "threshold":
                dashboard.type(step.slider, step.solution)
            page.keyboard.press("ArrowRight" if number == 1 else "PageDown")


def test_a_lesson_gives_a_fits_results_back_and_never_replaces_a_model_built_meanwhile(dashboard):
    dashboard.open(preset("sird/printed"), "fit")
    page = dashboard.page
    page.click("#fit-run")
    expect(page.locator("#fit-result table")).to_be_visible(timeout=60_000)
    dashboard.settle()
    page.click("#tab-learn")
    for leaving in ("with the fit", "with a model"):
        page.get_by_role("button", name="1. R₀ and the threshold").click()
        dashboard.until(lambda: dashboard.linked().model == "seirv")
        if leaving == "with a model":
            dashboard.go_to("learn", "editor")
            dashboard.click("Start from plain SIR")
            expect(page.locator("#message")).to_contain_text("set aside")
            dashboard.go_to("learn", "lessons")
        dashboard.click("All lessons")
        dashboard.settle()
        expect(page.locator("#fit-result table")).to_have_count(int(leaving == "with the fit"))
    assert dashboard.linked().model == starter_model()
