"""time and peak memory of `fracepi data` on made-up long tables, the larger just under the size limit"""

import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import psutil

from benchmarks.timing import peak_megabytes, report


def main() -> None:
    days = [date(2020, 1, 1) + timedelta(days=k) for k in range(1000)]
    peaks = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for regions in (50, 5000):
            with path.open("w") as file:
                file.write("date,region,cases,deaths,tests,population\n")
                for k, day in enumerate(days):
                    file.writelines(
                        f"{day},District {r},{k * r % 99991},{k},{k * 977},1234567\n" for r in range(regions)
                    )
            start = time.perf_counter()
            command = [
                sys.executable,
                "-m",
                "fracepi",
                "data",
                str(path),
                "--region",
                "District 7",
                "--column",
                "cases",
            ]
            peaks.append(peak_megabytes(psutil.Popen(command, stdout=subprocess.DEVNULL)))
            report(f"{path.stat().st_size / 1e6:.0f} MB", f"{time.perf_counter() - start:.1f} s, {peaks[-1]:.0f} MB")
    report("peak memory, for 100 times the file", f"×{peaks[1] / peaks[0]:.2f}", "bounded")
