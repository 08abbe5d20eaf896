"""peak memory of the largest briefing, and how soon a very slow one says how long it takes"""

import subprocess
import sys
import tempfile
import time

import psutil

from benchmarks.timing import peak_megabytes, report
from tests.reference import FIXTURES


def _briefing(name: str, folder: str) -> psutil.Popen:
    command = [sys.executable, "-m", "fracepi", "briefing", FIXTURES / "inputs" / name, "-o", f"{folder}/b.html"]
    return psutil.Popen(command, stderr=subprocess.PIPE, text=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        process = _briefing("heavy_plans.json", folder)
        report("four plans, 1,000 draws, 3,650 days", f"{peak_megabytes(process):.0f} MB", "under 500 MB")
        began, process = time.perf_counter(), _briefing("heavy_groups.json", folder)
        said = process.stderr.readline().strip()
        report(f"nine groups under caputo, until it says “{said}”", f"{time.perf_counter() - began:.1f} s")
        process.kill()
