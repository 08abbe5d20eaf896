"""the forecast on RKI's weekly tables. FRACEPI_WEEKLY_DIR names a folder with the four files, as they are published"""

import os
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.timing import report
from fracepi.data.publishers import WINTER
from fracepi.data.publishers.weekly import Group
from fracepi.data.reading import Reading, to_series
from fracepi.inference.forecast.backtest import ALL, OURS, backtest
from fracepi.inference.forecast.history import History

FIRST, LAST = date(2023, 10, 1), date(2026, 5, 17)


def readings(folder: Path) -> Iterator[tuple[str, Group, Reading]]:
    """Of every publisher and group, but those of unknown age."""
    with patch("fracepi.data.download.kept_file", lambda _folder, name: folder / name):
        for key, publisher in WINTER.items():
            for group in publisher.groups():
                if group.age != "Unbekannt":
                    yield key, group, publisher.read(str(group), None)


def main() -> None:
    if not (folder := os.environ.get("FRACEPI_WEEKLY_DIR")):
        print("  It is not set, so there is nothing to score.")
        return
    others: dict[str, list[tuple[float, float]]] = {}
    for key, group, reading in readings(Path(folder)):
        history = History(series := to_series(reading, "new"))
        assert series.start
        score = backtest(history, (FIRST - series.start).days, (LAST - series.start).days).scores[OURS][ALL]
        if group == Group():
            report(f"{key}: relative WIS, coverage of the 95 % band", f"{score.relative:.3f}, {score.cover_95:.1%}")
        else:
            others.setdefault(key, []).append((score.relative, score.cover_95))
    for key, scores in others.items():
        relative, cover = np.array(scores).T
        report(
            f"{key}, its {len(scores)} other groups: median, worst, least coverage",
            f"{np.median(relative):.2f}, {relative.max():.2f}, {cover.min():.0%} (mean {cover.mean():.0%})",
        )
