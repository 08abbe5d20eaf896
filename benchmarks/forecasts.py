"""the backtest over the forecast hub's 104 weeks. FRACEPI_JHU_FILE names JHU's table of confirmed cases"""

import os
import time
from datetime import date
from pathlib import Path

from benchmarks.timing import report
from fracepi.data.reading import to_series
from fracepi.data.series import Series
from fracepi.data.sources import File
from fracepi.inference.forecast.backtest import backtest
from fracepi.inference.forecast.history import History
from tests.synthetic import waves


def main() -> None:
    if table := os.environ.get("FRACEPI_JHU_FILE"):
        series = to_series(File(Path(table), "JHU").read("Germany", None), "cumulative")
    else:
        print("  It is not set, so made-up data are used, and only the time means anything.")
        series = Series(kind="new", first_day=1, start=date(2020, 1, 22), values=tuple(waves(1142)))
    assert series.start
    start = time.perf_counter()
    test = backtest(History(series), (date(2021, 3, 6) - series.start).days, (date(2023, 2, 25) - series.start).days)
    report(
        f"{len(test.origins)} origins, four methods, nothing cached",
        f"{time.perf_counter() - start:.1f} s",
        "under 20 s",
    )
    for method, scores in test.scores.items():
        report(
            f"{method}: relative WIS, coverage of the 95 % band",
            f"{scores['all'].relative:.3f}, {scores['all'].cover_95:.1%}",
        )
