"""Chooses the forecast's settings: `python -m benchmarks.tuning FILE`, with JHU's table of confirmed cases.

Germany counts only up to February 2021, so that the forecast hub's weeks, from March 2021, stay unseen.
"""

import itertools
import sys
from datetime import date
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from fracepi.base.arrays import FloatArray
from fracepi.data.reading import to_series
from fracepi.data.sources import File
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.members import Member, growths, path_of
from fracepi.inference.forecast.method import Settings, excess_of, log_medians, no_change, truths, with_bands
from fracepi.inference.forecast.scores import covered, weighted_interval_score

REGIONS = ("Italy", "France", "India", "Korea, South", "Algeria", "Morocco", "Namibia", "Hong Kong", "Germany")
CANDIDATES = [Member(*parts) for parts in itertools.product(("week", "recent", "turning"), (1.0, 0.5), (100.0, 1e6))]
LEAST_COVERAGE = 0.935


class Region:
    def __init__(self, table: Path, name: str) -> None:
        series = to_series(
            File(table, table.name).read(name, None), "cumulative", last="2021-03-06" if name == "Germany" else None
        )
        assert series.start
        self.history = History(series)
        origins = self.history.origins
        self.truth = truths(self.history, origins)
        self.scored = ~np.isnan(self.truth) & (np.array(origins) >= (date(2020, 6, 1) - series.start).days)[:, None]
        self.paths = np.array(
            [[path_of(member, growths(self.history, day)) for member in CANDIDATES] for day in origins]
        )
        self.excess = np.array([[excess_of(self.history, day)] for day in origins])
        self.baseline = weighted_interval_score(no_change(self.history, origins), self.truth)[self.scored].sum()

    def score(self, point: FloatArray) -> tuple[float, float]:
        """Relative score and coverage. `point` is the weights, rising then falling, then the rest of Settings."""
        (rising, falling), settings = point[:-3].reshape(2, -1, 1), Settings({}, *point[-3:])
        paths = (np.where(self.paths > 0, rising, falling) * self.paths).sum(axis=1) + settings.pulled(self.excess)
        history, origins = self.history, self.history.origins
        quantiles = with_bands(history, origins, log_medians(history, origins, paths), self.truth, settings)
        total = weighted_interval_score(quantiles, self.truth)[self.scored].sum()
        return float(total / self.baseline), float(covered(quantiles, self.truth, 0.95)[self.scored].mean())


def tune(regions: list[Region], lowest_order: float = 0) -> FloatArray:
    """The weights minimise the geometric mean of the relative scores; the bands are then widened until they cover."""
    count = len(CANDIDATES)
    point = minimize(
        lambda at: np.log([region.score(at)[0] for region in regions]).mean() + 0.02 * np.square(at[:-3]).sum(),
        np.append(np.full(2 * count, 0.5 / count), [1.0, 1.0, 0.0]),
        method="SLSQP",
        bounds=[(0, float(member.order >= lowest_order)) for member in CANDIDATES] * 2 + [(0.5, 2)] * 2 + [(0, 1)],
        constraints={"type": "ineq", "fun": lambda at: 1 - at[:-3].reshape(2, -1).sum(axis=1)},
        options={"eps": 1e-4, "ftol": 1e-5},
    ).x.round(2)
    while np.mean([region.score(point)[1] for region in regions]) < LEAST_COVERAGE:
        point[-3:-1] += 0.02
    return np.asarray(point.round(2))


if __name__ == "__main__":
    regions = [Region(Path(sys.argv[1]), name) for name in REGIONS]
    best = tune(regions)
    for member, pair in zip(CANDIDATES, best[:-3].reshape(2, -1).T.tolist(), strict=True):
        if any(pair):
            print(f"{member}: {tuple(pair)},")
    print("below={}, above={}, pull={}".format(*best[-3:]))
    for name, region in zip(REGIONS, regions, strict=True):
        print("{}: relative WIS {:.2f}, coverage {:.0%}".format(name, *region.score(best)))
    for what, point in (("with memory", best), ("tuned at order 1 alone", tune(regions, lowest_order=1))):
        print(f"Geometric mean, {what}: {np.exp(np.log([region.score(point)[0] for region in regions]).mean()):.3f}")
