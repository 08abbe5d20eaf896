"""a first visit, with an empty cache, beside the first release: until a chart shows, and until the page is live"""

import statistics
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import Playwright, sync_playwright

from benchmarks.timing import report
from tests import chromium
from tests.servers import ROOT, serving

RELEASE = "059f43b"
VISITS = 5
PHONE = {"offline": False, "latency": 100, "downloadThroughput": 500_000, "uploadThroughput": 500_000}
SLOWED = 4
# A moment counts once its frame has been painted. Live means that Plotly's curve and a working slider are in sight.
_WATCH = """
    const shows = (selector) => document.querySelector(selector)?.checkVisibility({ visibilityProperty: true });
    const moments = (window.moments = {});
    const note = (name, holds) => holds && setTimeout(() => (moments[name] ??= performance.now()));
    (function look() {
        const isPlotted = shows("#chart-trajectory .scatterlayer .trace");
        note("chart", isPlotted || shows(".still-plot path"));
        note("live", isPlotted && shows("#slider-order [role=slider]"));
        requestAnimationFrame(look);
    })();
"""


def visit(playwright: Playwright, url: str, is_phone: bool) -> tuple[float, float]:
    browser = chromium.launch(playwright)
    page = browser.new_page(viewport={"width": 390, "height": 844} if is_phone else {"width": 1366, "height": 768})
    if is_phone:
        session = page.context.new_cdp_session(page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", PHONE)
        session.send("Emulation.setCPUThrottlingRate", {"rate": SLOWED})
    page.add_init_script(_WATCH)
    page.goto(url, wait_until="commit")
    page.wait_for_function("() => window.moments?.live", polling=200, timeout=90_000)
    moments = page.evaluate("window.moments")
    browser.close()
    return moments["chart"] / 1000, moments["live"] / 1000


def compare(playwright: Playwright, now: str, then: str, is_phone: bool) -> None:
    """Visits alternate, and the first of each, which finds its server cold, is left out."""
    pairs = [(visit(playwright, now, is_phone), visit(playwright, then, is_phone)) for _ in range(VISITS + 1)][1:]
    chart, live, before = (
        statistics.median(pair[side][moment] for pair in pairs) for side, moment in ((0, 0), (0, 1), (1, 1))
    )
    where = "slow phone" if is_phone else "loopback"
    report(f"{where}: a chart shows", f"{chart:.2f} s", f"{2 if is_phone else 1} s")
    report(f"  live after {live:.2f} s, against {before:.2f} s", f"{live / before:.2f} of it", "at most 0.67")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
        own = {"PYTHONPATH": folder, "FRACEPI_CACHE_DIR": f"{folder}/cache"}
        with serving() as now, serving(cwd=Path(folder), env=own) as then:
            for is_phone in (False, True):
                compare(playwright, now, then, is_phone)
