"""a class of 30 on loopback, each sending 5 slider updates a second to the image's server command"""

import gzip
import http.client
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import numpy as np
import orjson
from playwright.sync_api import sync_playwright

from benchmarks.timing import report
from fracepi.scenario.presets import opening_scenario, preset
from tests import chromium
from tests.browser.driver import Dashboard
from tests.servers import image_command, serving
from tests.synthetic import noisy

CLIENTS, RATE, SECONDS = 30, 5, 12


def client(url: str, seed: int, start: float) -> list[float]:
    """Each delay counts from when the update was due, so that a queue cannot hide. A failure counts as infinite."""
    rng, scenario = np.random.default_rng(seed), opening_scenario().to_dict()
    connection, delays = http.client.HTTPConnection(urlsplit(url).netloc, timeout=5), []
    for due in start + (rng.uniform() + np.arange(RATE * SECONDS)) / RATE:
        body = orjson.dumps({"scenario": scenario | {"order": rng.uniform(0.3, 1)}, "options": {"dragging": "order"}})
        time.sleep(max(due - time.perf_counter(), 0))
        try:
            connection.request("POST", "/_page/live/explore", body, {"Accept-Encoding": "gzip"})
            worked = b"chart-trajectory" in gzip.decompress(connection.getresponse().read())
        except (OSError, http.client.HTTPException):
            connection.close()
            worked = False
        delays.append(time.perf_counter() - due if worked else np.inf)
    return delays


def measure(url: str, what: str, target: str) -> None:
    start = time.perf_counter() + 0.3
    with ThreadPoolExecutor(CLIENTS) as pool:
        delays = 1000 * np.concatenate(list(pool.map(lambda seed: client(url, seed, start), range(CLIENTS))))
    median, high = np.quantile(delays, [0.5, 0.95], method="higher")
    report(
        f"{what}: {np.isinf(delays).sum()} errors in {len(delays):,}, median {median:.0f} ms",
        f"p95 {high:.0f} ms",
        target,
    )


def main() -> None:
    with serving(image_command()) as url:
        measure(url, "alone", "under 100 ms")
        with sync_playwright() as playwright:
            dashboard = Dashboard(chromium.launch(playwright), url)
            dashboard.open(
                preset("seiaqhrm/printed").replace(operator="caputo", data=noisy(0).to_dict()["data"]), "fit"
            )
            dashboard.page.click("#fit-run")
            dashboard.page.wait_for_selector("#fit-run-doing:has-text('Fitting')")
            measure(url, "while a fit runs", "")
            if not dashboard.page.is_visible("#fit-run-cancel"):
                raise RuntimeError("The fit ended before the load did, so that figure means nothing.")
            dashboard.page.click("#fit-run-cancel")
