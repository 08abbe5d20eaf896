import math
import re
from datetime import date, timedelta

from playwright.sync_api import expect

from fracepi import simulate
from fracepi.scenario.presets import opening_scenario, preset
from tests.browser.driver import Dashboard
from tests.synthetic import TRUTH, noisy


def test_an_uploaded_file_is_fitted_and_the_sliders_move(dashboard, browser, server, tmp_path):
    rows = [
        f"{date(2020, 3, 1) + timedelta(days=k):%d.%m.%Y};<b>Süd</b>;{cases:.1f}".replace(
            f"{cases:.1f}", f"{cases:.1f}".replace(".", ",")
        )
        for k, cases in enumerate(simulate(TRUTH).states[:, 1])
    ]
    (tmp_path / "wave.csv").write_text("\n".join(["Made-up data", "Datum;Region;Aktive", *rows]), encoding="cp1252")
    dashboard.open()
    page = dashboard.page
    page.set_input_files("#data-file", tmp_path / "wave.csv")
    expect(page.locator("#data-notes")).to_contain_text("1 title row")
    dashboard.click("Use these data")
    expect(page.locator("#fit-lead")).to_contain_text("<b>Süd</b>")
    expect(dashboard.chart("fit")).to_contain_text("<b>Süd</b>, reported")
    page.click("#fit-run")
    expect(page.locator("#fit-result")).to_contain_text("95 % interval", timeout=60_000)
    dashboard.until(lambda: abs(float(dashboard.box("order").input_value()) - 0.85) < 0.01)
    dashboard.until(lambda: dashboard.linked().uncertainty is not None and "95 % band" in dashboard.traces("fit"))
    assert len(dashboard.linked().series.values) == 101

    page.reload()
    expect(page.locator("#fit-caveats")).to_contain_text("population is not the real one")

    stranger = Dashboard(browser, server)
    stranger.open(opening_scenario(), "fit")
    assert "Süd" not in stranger.page.content()
    stranger.page.context.close()


def test_an_ambiguous_paste_asks_and_then_reads(dashboard):
    dashboard.open()
    dashboard.click("Your own data")
    dashboard.unfold("Paste a table")
    dashboard.page.fill("#data-paste", "date\tcases\n03/04/2020\t5\n04/04/2020\t8\n")
    dashboard.click("Read the pasted table")
    expect(dashboard.page.locator("#data-problem")).to_contain_text("Choose a date order")
    dashboard.choose("Date order", "Day, month, year")
    expect(dashboard.page.locator("#data-notes")).to_contain_text("3 Apr 2020")


def test_one_click_downloads_germanys_active_cases(dashboard):
    dashboard.open()
    dashboard.click("Your own data")
    dashboard.page.click("#data-download")
    expect(dashboard.page.locator("#data-notes")).to_contain_text("JHU CSSE", timeout=60_000)
    assert dashboard.traces("data") == {"Germany, reported": [99, 178, 247]}


def test_sliders_stay_live_during_a_job_and_cancel_changes_nothing(dashboard):
    scenario = preset("seiaqhrm/printed").replace(operator="caputo", data=noisy(0).series.to_dict())
    dashboard.open(scenario, "fit")
    page = dashboard.page
    page.click("#fit-run")
    expect(page.locator("#fit-run-doing")).to_have_text("Fitting", timeout=60_000)
    dashboard.type("order", 0.5)
    expect(dashboard.chart("fit")).to_contain_text("α = 0.5")
    page.click("#fit-run-cancel")
    expect(page.locator("#fit-run")).to_be_enabled()
    page.wait_for_timeout(1600)
    expect(page.locator("#fit-run-failure")).to_be_hidden()
    assert dashboard.linked() == scenario.replace(order=0.5)


def test_does_memory_help_answers_in_a_sentence(dashboard):
    dashboard.open(preset("sird/printed"), "fit")
    dashboard.page.get_by_text("Does memory help?").click()
    dashboard.click("Run the test")
    expect(dashboard.page.locator("#memory-result .finding")).to_contain_text("No: memory", timeout=60_000)
    expect(dashboard.chart("held-out")).to_contain_text("Simple trend")


def test_measures_do_not_follow_into_new_data_unannounced(dashboard):
    dashboard.open(preset("sird/wave"))
    dashboard.click("Your own data")
    dashboard.click("Germany's 28 days")
    expect(dashboard.page.locator("#message")).to_contain_text("left behind")
    dashboard.until(lambda: dashboard.linked().data == "germany" and not dashboard.linked().interventions)


def test_a_wave_sets_the_dates_and_typed_dates_outlast_a_change_of_column(dashboard, tmp_path):
    heights = [round(1000 * math.sin(math.pi * k / 100) ** 2) for k in range(200)]
    rows = (f"{date(2020, 1, 1) + timedelta(days=k)},{height},{height + 1}\n" for k, height in enumerate(heights))
    (tmp_path / "d.csv").write_text(f"date,active,other\n{''.join(rows)}")
    dashboard.open()
    page = dashboard.page
    page.set_input_files("#data-file", tmp_path / "d.csv")
    expect(page.locator("#data-notes")).to_contain_text("200 values")
    dashboard.choose("Period", "Wave 2")
    expect(page.locator("#data-first")).to_have_value(re.compile("2020-04-(09|1[0-2])"))
    page.fill("#data-last", "2020-05-30")
    page.keyboard.press("Enter")
    expect(page.locator("#data-span")).to_have_value("")
    dashboard.choose("Column", "other")
    dashboard.page.get_by_role("button", name="Active cases: ").click()  # the heading says nothing, so the page asks
    expect(page.locator("#data-notes")).to_contain_text("30 May 2020: 1,001")
    expect(page.locator("#data-last")).to_have_value("2020-05-30")
