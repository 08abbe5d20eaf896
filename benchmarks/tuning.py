"""Checks the forecast's settings: `python -m benchmarks.tuning JHU_FILE WEEKLY_DIR [weights]`.

It scores each setting's neighbours or, with `weights`, fits those of the trend's models again. Germany's COVID-19
counts only up to 6 March 2021 and RKI's weekly tables up to September 2023, so that the scored weeks stay unseen.
"""

import sys
from collections.abc import Iterator
from dataclasses import fields, replace
from datetime import date
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from benchmarks.seasons import readings
from fracepi.base.arrays import FloatArray
from fracepi.data.publishers.weekly import ALL_AGES, GERMANY
from fracepi.data.reading import to_series
from fracepi.data.series import Series
from fracepi.data.sources import File
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.members import on_horizons
from fracepi.inference.forecast.method import Forecaster, no_change, truths
from fracepi.inference.forecast.scores import covered, weighted_interval_score
from fracepi.inference.forecast.settings import CHOSEN, Settings
from fracepi.inference.forecast.trend import paths_of

REGIONS = ("Italy", "France", "India", "Korea, South", "Algeria", "Morocco", "Namibia", "Hong Kong", "Germany")
LOCKDOWNS = date(2020, 2, 23), date(2021, 7, 1)


class Case:
    def __init__(self, group: str, series: Series, first: date, left_out: tuple[date, date] | None = None) -> None:
        assert series.start
        self.group, self.history = group, History(series)
        dates = np.array([date.fromordinal(series.start.toordinal() + day) for day in self.history.origins])
        counts = (dates >= first) & ~((dates >= left_out[0]) & (dates < left_out[1]) if left_out else np.False_)
        self.truth = truths(self.history, self.history.origins)
        self.scored = ~np.isnan(self.truth) & counts[:, None]
        self.baseline = self._total(no_change(self.history, self.history.origins))

    def _total(self, quantiles: FloatArray) -> float:
        return float(weighted_interval_score(quantiles, self.truth)[self.scored].sum())

    def score(self, quantiles: FloatArray) -> tuple[float, float]:
        """The logarithm of the relative score, and the coverage."""
        return np.log(self._total(quantiles) / self.baseline), covered(quantiles, self.truth, 0.95)[self.scored].mean()


def covid(table: Path) -> Iterator[Case]:
    for name in REGIONS:
        reading, last = File(table, table.name).read(name, None), "2021-03-06" if name == "Germany" else None
        yield Case("covid-19", to_series(reading, "cumulative", last=last), date(2020, 6, 1))


def weekly(folder: Path) -> Iterator[Case]:
    for key, group, reading in readings(folder):
        if key != "rki-rsv" and (group.place == GERMANY or (group.age == ALL_AGES and group.place[0] in "BHS")):
            series, name = to_series(reading, "new", last="2023-09-24"), key + " states" * (group.place != GERMANY)
            yield Case(name + " by cause" * bool(group.cause), series, date(2016, 10, 1), LOCKDOWNS)


def show(label: str, cases: list[Case], settings: Settings) -> None:
    scores: dict[str, list[tuple[float, float]]] = {}
    for case in cases:
        scores.setdefault(case.group, []).append(case.score(Forecaster(case.history, None, settings).run().quantiles))
    means = {group: np.mean(own, axis=0) for group, own in scores.items()}
    parts = "  ".join(f"{group} {np.exp(score):.3f} {cover:.0%}" for group, (score, cover) in means.items())
    print(f"{label:<24}{np.exp(np.mean([score for score, _cover in means.values()])):.3f}   {parts}", flush=True)


def neighbours(cases: list[Case]) -> None:
    show("chosen", cases, CHOSEN)
    for name in (field.name for field in fields(CHOSEN) if field.name != "weights"):
        chosen = getattr(CHOSEN, name)
        for factor in (0.7, 1.2):
            value = type(chosen)(1 - (1 - chosen) * factor**3 if "forgetting" in name else chosen * factor)
            show(f"{name} {value:.4g}", cases, replace(CHOSEN, **{name: value}))


def fit_weights(cases: list[Case], lowest_order: float) -> None:
    """For the trend alone. They minimise the geometric mean of the relative scores, with a small ridge."""
    models, forecasters = list(CHOSEN.weights), [Forecaster(case.history) for case in cases]
    paths = [np.array([on_horizons(f.history, paths_of(m, f.signs.growth)) for m in models]) for f in forecasters]

    def score(point: FloatArray) -> float:
        (rising, falling), pull = point[:-1].reshape(2, -1, 1, 1), point[-1] * (np.arange(1, 5) / 4) ** 2
        found = (
            case.score(f.with_bands((np.where(own > 0, rising, falling) * own).sum(0) - np.outer(f.signs.excess, pull)))
            for case, f, own in zip(cases, forecasters, paths, strict=True)
        )
        return float(np.mean([relative for relative, _cover in found]))

    point = minimize(
        lambda at: score(at) + 0.02 * np.square(at[:-1]).sum(),
        np.append(np.full(2 * len(models), 0.5 / len(models)), 0.0),
        method="SLSQP",
        bounds=[(0, float(model.order >= lowest_order)) for model in models] * 2 + [(0, 1)],
        constraints={"type": "ineq", "fun": lambda at: 1 - at[:-1].reshape(2, -1).sum(axis=1)},
        options={"eps": 1e-3, "ftol": 1e-4},
    ).x.round(2)
    for model, pair in zip(models, point[:-1].reshape(2, -1).T.tolist(), strict=True):
        print(f"{model}: {tuple(pair)},")
    print(f"pull={point[-1]}; orders from {lowest_order}: {np.exp(score(point)):.3f} of no change")


if __name__ == "__main__":
    regions = list(covid(Path(sys.argv[1])))
    if sys.argv[3:]:
        for lowest in (0.5, 1.0):
            fit_weights(regions, lowest)
    else:
        neighbours([*regions, *weekly(Path(sys.argv[2]))])
