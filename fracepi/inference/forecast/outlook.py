"""One origin's forecast, with how the method had done up to then."""

from bisect import bisect
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.series import Series
from fracepi.inference.forecast.cadence import WEEKS
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.method import Forecaster, no_change
from fracepi.inference.forecast.scores import weighted_interval_score
from fracepi.inference.forecast.signs import BACK
from fracepi.inference.forecast.verdict import Lately, Margin

_LEAST_ORIGINS = 8
_YEARS = 2
_NOTICEABLE = 0.15


class Outlook(NamedTuple):
    origin: int
    quantiles: FloatArray
    """By horizon and level."""
    season_share: float
    holidays: FloatArray
    """By horizon: the factor that they make, against the last week."""
    lately: Lately | None
    """None while too few forecasts can be scored."""

    def by_holidays(self, horizon: int) -> float | None:
        """That factor, if it is worth telling."""
        factor = float(self.holidays[horizon - 1])
        return factor if abs(np.log(factor)) > _NOTICEABLE else None


class Outlooks:
    def __init__(self, history: History, last: int | None = None) -> None:
        self.history, self._forecaster = history, Forecaster(history, last)
        self._found = self._forecaster.run()
        self._baseline: dict[int, FloatArray] = {}

    def _lately(self, row: int) -> Lately | None:
        """Over the last two years, by the outcomes that were known at that origin."""
        history, origins = self.history, self._forecaster.origins
        rows = range(bisect(origins, origins[row] - _YEARS * 365), row)
        if len(rows) < _LEAST_ORIGINS:
            return None
        if missing := [origins[k] for k in rows if origins[k] not in self._baseline]:
            self._baseline |= dict(zip(missing, no_change(history, missing), strict=True))
        truth = self._forecaster.truths[rows]
        known = ~np.isnan(truth) & (np.array([history.targets(origins[k]) for k in rows]) <= origins[row])
        ours, baseline = (
            weighted_interval_score(quantiles, truth)[known].sum()
            for quantiles in (self._found.quantiles[rows], np.array([self._baseline[origins[k]] for k in rows]))
        )
        return Lately(len(rows), Margin.of(ours / baseline)) if baseline > 0 else None

    def at(self, origin: int) -> Outlook:
        row = self._forecaster.origins.index(origin)
        holidays = np.exp(self._forecaster.signs.calendar[row, BACK + 1 :] * (self.history.cadence is WEEKS))
        return Outlook(origin, self._found.quantiles[row], self._found.season_shares[row], holidays, self._lately(row))


@lru_cache(maxsize=16)  # a drag asks for the same series again and again
def outlooks_of(series: Series) -> Outlooks:
    return Outlooks(History(series))
