"""The forecast: its members, mixed by their record, with bands from its own past errors."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.inference.forecast.bands import spread_around
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.members import changes_of, on_horizons, share_of_season, weights_of
from fracepi.inference.forecast.scores import QUANTILES
from fracepi.inference.forecast.settings import CHOSEN, Settings
from fracepi.inference.forecast.signs import Signs, signs_of
from fracepi.inference.forecast.trend import Weights, averaged, damped

_WALKS = 2000


def truths(history: History, origins: Sequence[int]) -> FloatArray:
    """A row for each origin, a column for each horizon."""
    by_day = {day: history.truth(day) for day in history.ends}
    return np.array([[by_day.get(day, np.nan) for day in history.targets(origin)] for origin in origins])


class Forecasts(NamedTuple):
    """From each origin up to some day. Each depends on the data up to that origin alone."""

    quantiles: FloatArray
    """By origin, horizon and level."""
    season_shares: list[float]


class Forecaster:
    def __init__(self, history: History, last: int | None = None, settings: Settings = CHOSEN) -> None:
        """For the origins up to the day `last`."""
        self.history, self.settings = history, settings
        self.signs: Signs = signs_of(history, settings, history.last if last is None else last)
        self.origins = history.origins[: len(self.signs.levels)]
        self.truths = truths(history, self.origins)
        self._grains = self.signs.grains[:, None]
        self._logs = np.log(self.signs.levels[:, None] + self._grains)
        self._seen = np.log(np.where(self.truths >= 0, self.truths, np.nan) + self._grains)

    def with_bands(self, changes: FloatArray) -> FloatArray:
        """No quantile exceeds the population, unless the data themselves come near it."""
        centres = np.log(self.signs.levels[:, None] * np.exp(changes) + self._grains)
        logs = spread_around(self.history, self._logs[:, 0], centres, self._seen - centres, self.settings)
        everyone = np.maximum(self.history.series.population or np.inf, 2 * self.signs.levels)
        return np.asarray(np.clip(np.exp(logs) - self._grains[..., None], 0.0, everyone[:, None, None]))

    def run(self, models: Weights | None = None) -> Forecasts:
        trend = partial(averaged, models or self.settings.weights)
        changes = changes_of(self.history, self.signs, trend, self.settings)
        weights = weights_of(self.history, self.signs, changes, self._seen - self._logs, self.settings)
        shares = [share_of_season(*pair) for pair in zip(weights, self.signs.has_season.tolist(), strict=True)]
        return Forecasts(self.with_bands(np.einsum("im,imh->ih", weights, changes)), shares)

    def damped_trend(self) -> FloatArray:
        return self.with_bands(on_horizons(self.history, damped(self.signs.growth)))


def no_change(history: History, origins: Sequence[int]) -> FloatArray:
    """The forecast hubs' baseline: the last value, with bands from a random walk of past changes and their mirrors."""
    ends = np.array(history.ends)
    changes, rows = np.diff([history.truth(end) for end in history.ends]), []
    signs = np.random.default_rng(1).choice([-1, 1], (_WALKS, len(history.horizons)))
    for origin in origins:
        past = changes[(ends[1:] <= origin) & ~np.isnan(changes)]
        walks = np.cumsum(np.random.default_rng(0).choice(past if len(past) else [0.0], signs.shape) * signs, axis=1)
        now = history.truth(origin)
        rows.append(
            (now if now >= 0 else history.level(origin)) + np.quantile(np.vstack([walks, -walks]), QUANTILES, axis=0).T
        )
    return np.asarray(np.maximum(rows, 0.0))
