from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

from fracepi import split
from fracepi.scenario.presets import preset

VIEWS = ("explore", "stability", "fit", "track", "policy", "learn")
FULL = preset("sird/wave").replace(data="germany")
UNREACHABLE = """() =>
    [...document.querySelectorAll('button, input, select, textarea, summary, a[href], [role=slider]')]
    .filter(e => e.checkVisibility() && !e.disabled && !e.dataset.reached && e.type !== 'radio' && !e.ariaHidden)
    .map(e => e.outerHTML.slice(0, 120))"""

_CHOOSE_SCHEME = """scheme => { const root = document.documentElement;
    root.dataset.mantineColorScheme = scheme; root.classList.toggle("dark", scheme === "dark"); }"""


def parts(dashboard, view):
    """Shows each part of a view in turn, by keyboard alone."""
    page = dashboard.page
    page.locator(f"#tab-{view}").focus()
    page.keyboard.press("Enter")
    dashboard.settle()
    radios = page.locator(f"#view-{view} .tabs input")
    for position in range(radios.count() or 1):
        if position:
            radios.nth(position - 1).focus()
            page.keyboard.press("ArrowDown")
            expect(page.locator(f"#view-{view} .part").nth(position)).to_be_visible()
        dashboard.settle()
        yield f"{view} {position}"


def faults(page, within="html", **options):
    run = "async ([within, options]) => (await axe.run(within, {resultTypes: ['violations'], ...options})).violations"
    violations = page.evaluate(run, [within, options])
    return [(v["id"], v["nodes"][0]["html"][:200]) for v in violations if v["impact"] in ("serious", "critical")]


def in_both_schemes(page, within="html"):
    """The styles follow the root element, and only the rules on colour can tell the two apart."""
    choose, found = _CHOOSE_SCHEME, faults(page, within)
    page.evaluate(choose, "dark")
    found += faults(page, within, runOnly=["color-contrast", "link-in-text-block"])
    page.evaluate(choose, "light")
    return found


def test_axe_finds_no_serious_fault_in_any_view(dashboard, tmp_path):
    page = dashboard.page
    dashboard.open(FULL)
    page.add_style_tag(content="* { transition: none !important; }")
    page.evaluate(AXE_SCRIPT)
    (tmp_path / "d.csv").write_text("date,cases\n2020-03-20,5\n2020-03-21,-8\n")
    page.set_input_files("#data-file", tmp_path / "d.csv")
    expect(page.locator("#data-notes")).to_contain_text("Negative")
    dashboard.go_to("fit", "fit")
    page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
    found = {name: in_both_schemes(page, f"#view-{view}") for view in VIEWS for name in parts(dashboard, view)}
    dashboard.go_to("learn", "lessons")
    page.get_by_role("button", name="3. Flattening").click()
    page.click("#lesson-choice-0")
    dashboard.click("Show me")
    dashboard.settle()
    found["lesson"] = in_both_schemes(page)
    dashboard.click("Present")
    dashboard.settle()
    found["projector"] = in_both_schemes(page)
    planted = '<input><p style="position: fixed; top: 0; color: #222">Unreadable in the dark</p>'
    page.locator("main").evaluate("(main, planted) => main.insertAdjacentHTML('beforeend', planted)", planted)
    assert [rule for rule, _ in in_both_schemes(page)] == ["label", "color-contrast"], "axe must notice planted faults"
    assert {name: problems for name, problems in found.items() if problems} == {}


def test_tab_reaches_every_control_of_every_view_and_keys_move_a_slider(dashboard):
    page = dashboard.page
    dashboard.open(preset("sird/fitted").replace(comparison={"capacity": 9000}))
    page.evaluate("document.addEventListener('focusin', ({target}) => target.dataset.reached = 1)")
    for view in VIEWS:
        for name in parts(dashboard, view):
            page.locator("#tab-explore").focus()
            for _ in range(30):
                if not page.evaluate(UNREACHABLE):
                    break
                for _ in range(8):
                    page.keyboard.press("Tab")
            assert page.evaluate(UNREACHABLE) == [], name
    page.click("#tab-explore")
    page.locator("#slider-order [role=slider]").focus()
    page.keyboard.press("ArrowLeft")
    dashboard.until(lambda: 0.965 < dashboard.linked().order < 0.975)


def test_axe_finds_no_serious_fault_with_ages_and_chance(dashboard):
    dashboard.page.emulate_media(color_scheme="dark")
    dashboard.open(split(preset("seirv/measles")).replace(chance={"runs": 20}))
    dashboard.unfold("Ages and chance")
    dashboard.page.evaluate(AXE_SCRIPT)
    assert faults(dashboard.page) == []


def test_axe_finds_no_serious_fault_on_a_tracked_scenario(dashboard, tracked_example):
    dashboard.open(tracked_example.scenario, "track")
    expect(dashboard.chart("track-beds")).to_be_visible()
    dashboard.page.evaluate(AXE_SCRIPT)
    assert faults(dashboard.page) == []
    dashboard.page.click("#tab-policy")
    expect(dashboard.page.locator("#policy-more")).to_contain_text("What moves the answer most")
    assert faults(dashboard.page) == []
    dashboard.page.get_by_text("Looking back", exact=True).click()
    expect(dashboard.chart("earlier")).to_contain_text("The model's account")
    dashboard.page.mouse.click(*dashboard.along("moved", 0.7))
    expect(dashboard.page.locator("#policy-lead")).to_contain_text("days later")
    assert faults(dashboard.page) == []
