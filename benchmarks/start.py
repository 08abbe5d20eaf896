"""seconds from launching the server until it answers"""

import tempfile
import time

from benchmarks.timing import report
from tests.servers import fetch, serving


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        for which, target in (("first start, compiling", ""), ("second start", "under 3 s")):
            start = time.perf_counter()
            with serving(env={"FRACEPI_CACHE_DIR": cache}) as url:
                report(which, f"{time.perf_counter() - start:.1f} s", target)
                fetch(f"{url}/api/simulate", b'{"model": "sird"}')
                report("  and to the first computed answer", f"{time.perf_counter() - start:.1f} s")
