"""repaints of the chart in Chromium during a continuous drag: of α, and of a measure on a tracked scenario"""

import math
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
            for latency in (0, 50):
                repaints = repaints_per_second(Dashboard(browser, url), latency, plans)
                target = "at least 10" if latency and not plans else ""
                report(f"{view}, with {latency} ms of added latency", f"{repaints:.1f} a second", target)
