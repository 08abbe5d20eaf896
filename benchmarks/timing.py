"""Timing and reporting that all benchmarks share."""

import statistics
import time
from collections.abc import Callable

import psutil


def seconds(function: Callable[[], object], repeats: int = 15) -> float:
    """The median time of a call, after one call to warm up."""
    function()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what: str, value: str, target: str = "") -> None:
    print(f"  {what:<62} {value:>16}   {target and f'(target: {target})'}", flush=True)


def peak_megabytes(process: psutil.Popen) -> float:
    """Waits for its end."""
    peak = 0
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.01)
    if process.returncode:
        raise RuntimeError("The command failed.")
    return peak / 1e6
