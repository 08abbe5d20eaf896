"""repaints of the chart in Chromium during a continuous drag of α"""

import math
import time

from playwright.sync_api import sync_playwright

from benchmarks.timing import report
from tests import chromium
from tests.browser.driver import Dashboard
from tests.servers import serving

SECONDS = 5


def repaints_per_second(dashboard: Dashboard, latency: int) -> float:
    dashboard.open()
    dashboard.add_latency(latency)
    dashboard.count_repaints()
    (left, y), (right, _) = dashboard.along("order", 0.1), dashboard.along("order", 0.9)
    dashboard.grab("order")
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < SECONDS:
        dashboard.page.mouse.move(left + (right - left) * (1 + math.cos(2 * elapsed)) / 2, y)
    count = int(dashboard.page.evaluate("window.repaints"))
    dashboard.page.context.close()
    return count / elapsed


def main() -> None:
    with serving() as url, sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for latency, target in ((0, ""), (50, "at least 10")):
            report(
                f"with {latency} ms of added latency",
                f"{repaints_per_second(Dashboard(browser, url), latency):.1f} a second",
                target,
            )
