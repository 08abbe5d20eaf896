"""repaints of the chart in Chromium during a continuous drag: of α, and of a measure on a tracked scenario"""

import math
import statistics
import time

from playwright.sync_api import sync_playwright

import fracepi
from benchmarks.timing import report
from tests import chromium
from tests.browser.driver import Dashboard
from tests.servers import serving

SECONDS = 5


def repaints_per_second(dashboard: Dashboard, latency: int, plans: fracepi.Scenario | None) -> float:
    dashboard.open(plans, "policy" if plans else "explore")
    dashboard.add_latency(latency)
    dashboard.count_repaints("policy" if plans else "trajectory")
    track = dashboard.page.locator(f'[data-path="{"interventions.0.factor" if plans else "order"}"] .slider-track')
    track.locator("[role=slider]").hover()
    box = track.bounding_box()
    assert box
    left, right, y = box["x"] + 0.1 * box["width"], box["x"] + 0.9 * box["width"], box["y"] + box["height"] / 2
    dashboard.page.mouse.down()
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < SECONDS:
        dashboard.page.mouse.move(left + (right - left) * (1 + math.cos(2 * elapsed)) / 2, y)
    count = int(dashboard.page.evaluate("window.repaints"))
    dashboard.page.context.close()
    return count / elapsed


def main() -> None:
    with serving() as url, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        tracked = fracepi.compare(fracepi.track("example").scenario, capacity=800).scenario
        for view, plans in (("Explore", None), ("Policy", tracked)):
            rounds = [[repaints_per_second(Dashboard(browser, url), ms, plans) for ms in (0, 50)] for _ in range(3)]
            none, some = map(statistics.median, zip(*rounds, strict=True))
            report(f"{view}, with no added latency", f"{none:.1f} a second")
            report(f"  with 50 ms, {some / none:.0%} of that", f"{some:.1f} a second", "18, or 90 %")
