"""One forecast, period by period, beside what happened."""

import math
from typing import NamedTuple

from fracepi.base.arrays import FloatArray
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import MEDIAN, band_of


class Band(NamedTuple):
    low: float
    high: float


class Period(NamedTuple):
    last_day: int
    median: float
    band_50: Band
    band_95: Band
    truth: float | None
    """None while it is not known."""

    @property
    def is_inside(self) -> bool:
        """Whether what happened lies in the 95 % band."""
        return self.truth is not None and self.band_95.low <= self.truth <= self.band_95.high


def periods_of(history: History, origin: int, quantiles: FloatArray) -> list[Period]:
    """`quantiles` has a row for each horizon."""

    def period(last_day: int, row: FloatArray) -> Period:
        band_50, band_95 = (Band(*map(float, band_of(row, share))) for share in (0.5, 0.95))
        truth = history.truth(last_day)
        return Period(last_day, float(row[MEDIAN]), band_50, band_95, None if math.isnan(truth) else truth)

    return [period(day, row) for day, row in zip(history.targets(origin), quantiles, strict=True)]
