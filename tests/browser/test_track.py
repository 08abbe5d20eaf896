from playwright.sync_api import expect

from fracepi.scenario.presets import preset
from tests.reference import FIXTURES
from tests.synthetic import epidemic


def test_one_click_tracks_the_example_and_today_moves_back(dashboard):
    page = dashboard.page
    dashboard.open(view="track", fragment="#view=track")
    dashboard.click("Track the made-up example")
    expect(page.locator("#track-headline")).to_contain_text("By the reports to 21 Jul 2031", timeout=60_000)
    dashboard.until(lambda: dashboard.linked().tracking)
    dashboard.settle()
    page.mouse.click(*dashboard.along("today", 0.5))
    expect(dashboard.chart("track-beds")).to_contain_text("What followed")
    earlier = page.locator("#track-headline").inner_text().partition(",")[0]
    dashboard.click("Continue from this day")
    expect(page.locator("#track-today")).to_contain_text("Drag back", timeout=60_000)
    expect(page.locator("#track-headline")).to_contain_text(earlier)
    dashboard.type("parameters.days_infectious", 7)
    dashboard.click("Track again")
    expect(page.locator("#track-headline")).to_contain_text(earlier, timeout=60_000)
    dashboard.until(lambda: dashboard.linked().parameters["days_infectious"] == 7)


def test_a_files_columns_are_mapped_in_one_step_and_a_measure_takes_a_date(dashboard, tmp_path):
    page, table = dashboard.page, epidemic(200, 90).drop(columns="rt")
    table.set_axis(["New cases", "Beds", "Deaths"], axis=1).to_csv(tmp_path / "town.csv")
    dashboard.open(view="track", fragment="#view=track")
    page.set_input_files("#track-file", tmp_path / "town.csv")
    expect(page.locator("#track-column-deaths")).to_have_value("Deaths")
    dashboard.choose("Intensive care", "Beds")
    dashboard.click("Track these columns")
    expect(page.locator("#track-run-failure")).to_contain_text("needs the population", timeout=60_000)
    page.fill("#track-population", "20000000")
    dashboard.click("Track these columns")
    expect(page.locator("#track-beds")).to_contain_text(f"There were {table.icu.iloc[-1]:.0f} patients", timeout=60_000)
    dashboard.click("Compare measures from here")
    dashboard.click("Change these plans")
    dashboard.type("interventions.0.start_day", "2030-06-15")
    dashboard.until(
        lambda: [item.start_day - dashboard.linked().today for item in dashboard.linked().interventions] == [10]
    )


def test_stays_bring_their_picture_and_their_range_and_take_them_away_again(dashboard):
    page = dashboard.page
    dashboard.open(preset("sird/fitted"))
    dashboard.unfold("Kind of memory")
    dashboard.choose("Operator", "Lengths of stay")
    expect(page.locator("#stay-lengths")).to_contain_text("The mean is always 3 days")
    dashboard.settle()
    page.mouse.click(*dashboard.along("order", 0.9))
    dashboard.until(lambda: dashboard.linked().order > 4)
    dashboard.choose("Operator", "Caputo nabla")
    expect(page.locator("#message")).to_contain_text("α was set to 1")
    expect(page.locator("#stay-lengths")).to_be_empty()
    dashboard.until(lambda: (dashboard.linked().operator, dashboard.linked().order) == ("caputo-nabla", 1))


def test_a_column_that_can_be_read_in_two_ways_is_asked_about_in_both_forms(dashboard):
    dashboard.open()
    page, weeks = dashboard.page, FIXTURES / "inputs/rising_weeks.csv"
    page.set_input_files("#data-file", weeks)
    expect(page.locator("#data-question button")).to_contain_text(["12,433", "1,896"])
    expect(page.locator("#data-use")).to_be_hidden()
    page.locator("#data-question button").last.click()
    dashboard.click("Use these data")
    dashboard.until(lambda: dashboard.linked().series.kind == "cumulative")
    page.set_input_files("#track-file", weeks)
    page.locator("#track-question button").first.click()
    expect(page.locator("#track-question button")).to_have_count(0)
    page.fill("#track-population", "8.9 million")
    dashboard.click("Track these columns")
    expect(page.locator("#track-headline")).to_contain_text("doubling", timeout=60_000)
    dashboard.until(lambda: round(dashboard.linked().state.sum()) == 8_900_000)
