"""Works the dashboard as a visitor does."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Browser, BrowserContext, ConsoleMessage, Locator, Request, Route

from fracepi import Scenario
from fracepi.scenario.links import from_token, to_token

# One answer sets off the next request, so the page is at rest only after several quiet looks in a row.
_AT_REST = """async () => {
    const busy = "main[aria-busy=true], body:not(:has(.running:not([hidden]))) ._dash-loading-callback";
    for (let quiet = 0; quiet < 4; await new Promise((wake) => setTimeout(wake, 40)))
        quiet = document.querySelector(busy) ? 0 : quiet + 1;
    return true;
}"""


class Dashboard:
    def __init__(self, browser: Browser | BrowserContext, url: str) -> None:
        self.url = url
        self.errors: list[str] = []
        self.outside_requests: list[str] = []
        self.page = browser.new_page()
        self.page.set_viewport_size({"width": 1366, "height": 768})
        self.page.set_default_timeout(20_000)
        self.page.on("console", self._log)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", self._watch)

    def _log(self, message: ConsoleMessage) -> None:
        if message.type == "error" and "status of 400" not in message.text:  # how the browser logs refused input
            self.errors.append(message.text)

    def _watch(self, request: Request) -> None:
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.outside_requests.append(request.url)

    def open(self, scenario: Scenario | None = None, view: str = "explore", fragment: str = "") -> None:
        fragment = f"#s={to_token(scenario)}&view={view}" if scenario else fragment
        self.page.goto(f"{self.url}/{fragment}")
        self.page.wait_for_selector("#slider-order [role=slider]", state="attached")
        self.page.wait_for_selector("#poster", state="detached")
        if view == "explore":
            self.page.wait_for_selector("#chart-trajectory .scatterlayer .trace")
        self.settle()

    def go_to(self, view: str, part: str) -> None:
        self.page.evaluate("async to => (await import('./assets/history.js')).goTo(to)", {"view": view, "part": part})

    def settle(self) -> None:
        """Wait until every request has been answered and shown, as a visitor does before acting. Jobs may run on."""
        self.page.wait_for_function(_AT_REST)

    @contextmanager
    def holding_back(self, input_id: str, output: str = "") -> Iterator[None]:
        """The first callback that `input_id` sets off gets no answer until the block ends."""
        held: list[Route] = []

        def hold(route: Route) -> None:
            asked = route.request.post_data_json
            if not held and f"{input_id}.data" in asked["changedPropIds"] and output in asked["output"]:
                held.append(route)
            else:
                route.continue_()

        self.page.route("**/_dash-update-component*", hold)
        yield
        self.until(lambda: held)
        with self.page.expect_response(lambda response: response.request is held[0].request):
            held[0].continue_()

    def add_latency(self, milliseconds: int) -> None:
        session = self.page.context.new_cdp_session(self.page)
        session.send("Network.enable")
        conditions = {"offline": False, "latency": milliseconds, "downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.emulateNetworkConditions", conditions)

    def chart(self, name: str = "trajectory") -> Locator:
        return self.page.locator(f"#chart-{name} .js-plotly-plot")

    def traces(self, name: str = "trajectory") -> dict[str, list[float]]:
        return dict(self.chart(name).evaluate("chart => chart.data.map(trace => [trace.name, trace.y])"))

    def count_repaints(self, name: str = "trajectory") -> None:
        """From now on, window.repaints grows whenever the chart has drawn different numbers."""
        self.chart(name).evaluate(
            """chart => { let last = ""; window.repaints = 0;
            chart.on("plotly_afterplot", () => { const now = JSON.stringify(chart.data.map(t => t.y));
              if (now !== last) window.repaints += 1; last = now; }); }"""
        )

    def along(self, slider: str, share: float) -> tuple[float, float]:
        box = self.page.locator(f"#slider-{slider}").bounding_box()
        assert box
        return box["x"] + share * box["width"], box["y"] + box["height"] / 2

    def grab(self, slider: str) -> None:
        self.settle()
        self.page.locator(f"#slider-{slider} [role=slider]").hover()
        self.page.mouse.down()

    def box(self, path: str) -> Locator:
        return self.page.locator(f'.slider[data-path="{path}"] .slider-box input')

    def type(self, path: str, value: object) -> None:
        self.settle()
        self.box(path).fill(str(value))
        self.box(path).press("Enter")

    def choose(self, label: str, option: str) -> None:
        self.settle()
        self.page.get_by_role("textbox", name=label, exact=True).click()
        self.page.get_by_role("option", name=option).click()

    def click(self, name: str) -> None:
        self.settle()
        self.page.get_by_role("button", name=name, exact=True).click()

    def unfold(self, title: str) -> None:
        self.page.locator("summary:visible", has_text=title).first.click()

    def download(self, name: str) -> Path:
        with self.page.expect_download() as started:
            self.click(name)
        return started.value.path()

    def linked(self) -> Scenario:
        """The scenario in the address bar."""
        return from_token(parse_qs(urlsplit(self.page.url).fragment)["s"][0])

    def until(self, condition: Any, seconds: float = 20) -> None:
        for _ in range(int(seconds * 20)):
            if "#s=" in self.page.url and condition():
                return
            self.page.wait_for_timeout(50)
        assert condition()
