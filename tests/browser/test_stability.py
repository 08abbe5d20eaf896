from playwright.sync_api import expect

from fracepi.scenario.presets import preset


def test_the_region_changes_shape_during_a_drag(dashboard):
    dashboard.open(preset("sird/printed"), "stability")
    expect(dashboard.chart("spectrum")).to_contain_text("Stable region at α = 1")
    dashboard.grab("order")
    dashboard.page.mouse.move(*dashboard.along("order", 0.3), steps=4)
    expect(dashboard.chart("spectrum")).to_contain_text("Stable region at α = 0.3")
    dashboard.page.mouse.up()


def test_a_click_on_the_map_moves_the_scenario_and_its_sliders(dashboard):
    dashboard.open(view="stability", scenario=preset("sird/fitted"))
    dashboard.page.locator(".tabs").get_by_text("Map", exact=True).click()
    expect(dashboard.chart("map")).to_contain_text("Endemic")
    dashboard.settle()
    box = dashboard.chart("map").bounding_box()
    dashboard.page.mouse.click(box["x"] + 0.8 * box["width"], box["y"] + 0.5 * box["height"], delay=60)
    dashboard.until(lambda: dashboard.linked().parameters["transmission"] > 1e-6)
    assert 0.4 < dashboard.linked().order < 0.7
    expect(dashboard.box("order")).to_have_value(str(dashboard.linked().order))
    dashboard.page.reload()
    expect(dashboard.chart("map")).to_be_visible()


def test_another_model_opens_with_its_own_operator_and_without_germanys_data(dashboard):
    dashboard.open()
    dashboard.choose("Model", "SEIARQ")
    expect(dashboard.page.locator("#r0")).to_have_text("2.48")
    dashboard.until(
        lambda: dashboard.linked().operator == "abc-nabla" and "Germany, reported" not in dashboard.traces()
    )
    dashboard.unfold("Kind of memory")
    dashboard.choose("Operator", "Caputo, continuous")
    dashboard.until(lambda: dashboard.linked().operator == "caputo")
