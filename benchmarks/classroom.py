"""`fracepi serve` with 60 visitors who each hold six connections, while 30 of them drag"""

import http.client
import sys
import time
from urllib.parse import urlsplit

from benchmarks.load import measure
from benchmarks.timing import report
from tests.servers import fetch, serving

VISITORS, CONNECTIONS_EACH = 60, 6
SERVE = (sys.executable, "-m", "fracepi", "serve", "--port", "{port}")


def asks(connection: http.client.HTTPConnection, path: str) -> None:
    connection.request("GET", path)
    connection.getresponse().read()


def main() -> None:
    with serving(SERVE) as url:
        fetch(f"{url}/api/simulate", b'{"model": "sird"}')  # waits for the kernel
        address = urlsplit(url).netloc
        held = [http.client.HTTPConnection(address, timeout=5) for _ in range(VISITORS * CONNECTIONS_EACH)]
        for connection in held:
            asks(connection, "/healthz")
        start = time.perf_counter()
        fetch(url)
        fetch(f"{url}/_page/live/explore", b'{"scenario": {"model": "sird"}}')
        report(
            f"a newcomer's page and first chart, beside {len(held)} idle connections",
            f"{1000 * (time.perf_counter() - start):.0f} ms",
            "under 1 s",
        )
        measure(url, "30 drag", "under 100 ms")
        for connection in held:
            asks(connection, "/healthz")  # it raises if the server let one go meanwhile, and so had less to do
            connection.close()
