"""The forecast: an average of fitted models, with bands from its own past errors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray
from fracepi.base.progress import Progress, silent
from fracepi.inference.forecast.history import WEEK, History
from fracepi.inference.forecast.members import AHEAD, Member, growths, path_of
from fracepi.inference.forecast.scores import QUANTILES
from fracepi.text.language import _

REMEMBERED_WEEKS = 52
_OFFSET = 1.0  # added before taking logarithms, so that zero has one
_DEGREES_OF_FREEDOM = 5
_USUAL_ERROR = 0.16  # in the logarithm, for each week ahead; a series' own errors gradually replace it
_USUAL_WEIGHT = 5.0
_FORGETTING = 0.98
_TREND_DAMPING = 0.7
_USUAL_WEEKS = 26

Path = Callable[[History, int], FloatArray]
"""The logarithm of the level on each day from an origin, relative to the origin."""


@dataclass(frozen=True)
class Settings:
    weights: Mapping[Member, tuple[float, float]]
    """For a member that rises, and for one that falls. What is left of 1 goes to the no-change forecast."""
    below: float
    above: float
    """The bands' widths, as multiples of the mean past error."""
    pull: float
    """Waves end and troughs refill: the share of the way to the usual level that is gone in four weeks."""

    def pulled(self, excess: FloatArray | float) -> FloatArray:
        """The path that `pull` adds, for a level that is `excess` above the usual one."""
        return np.asarray(-self.pull * excess * (np.arange(AHEAD + 1) / (4 * WEEK)) ** 2)

    def path(self, history: History, origin: int) -> FloatArray:
        observed, total = growths(history, origin), self.pulled(0.0 if history.in_days else excess_of(history, origin))
        for member, (rising, falling) in self.weights.items():
            path = path_of(member, observed)
            total += np.where(path > 0, rising, falling) * path
        return total

    def at_order_one(self) -> "Settings":
        weights: dict[Member, tuple[float, float]] = {}
        for member, (rising, falling) in self.weights.items():
            before = weights.get(plain := member._replace(order=1.0), (0.0, 0.0))
            weights[plain] = before[0] + rising, before[1] + falling
        return replace(self, weights=weights)


# Chosen by benchmarks/tuning.py, on other countries and on Germany before March 2021.
SETTINGS = Settings(
    {
        Member("week", order=1.0, pool=100): (0.0, 0.04),
        Member("week", order=1.0, pool=1e6): (0.0, 0.03),
        Member("week", order=0.5, pool=100): (0.0, 0.03),
        Member("week", order=0.5, pool=1e6): (0.0, 0.03),
        Member("recent", order=1.0, pool=100): (0.35, 0.19),
        Member("recent", order=1.0, pool=1e6): (0.03, 0.19),
        Member("recent", order=0.5, pool=100): (0.0, 0.07),
        Member("recent", order=0.5, pool=1e6): (0.0, 0.07),
        Member("turning", order=1.0, pool=100): (0.2, 0.1),
        Member("turning", order=1.0, pool=1e6): (0.01, 0.09),
        Member("turning", order=0.5, pool=100): (0.0, 0.07),
        Member("turning", order=0.5, pool=1e6): (0.0, 0.07),
    },
    below=1.31,
    above=0.93,
    pull=0.27,
)


def excess_of(history: History, origin: int) -> float:
    """How far the logarithm of the level stands above its mean over the last half year."""
    days = [day for day in history.origins if origin - _USUAL_WEEKS * WEEK <= day <= origin]
    logs = np.log([(history.level(day) or 0.0) + WEEK for day in days])
    return float(logs[-1] - logs.mean())


def damped_trend(history: History, origin: int) -> FloatArray:
    """Last week's growth, shrinking by 30 % each week."""
    weeks = np.arange(AHEAD + 1) / WEEK
    return np.asarray(
        growths(history, origin)["week"][0] * _TREND_DAMPING * (1 - _TREND_DAMPING**weeks) / (1 - _TREND_DAMPING)
    )


def truths(history: History, origins: Sequence[int]) -> FloatArray:
    """A row for each origin, a column for each horizon."""
    return np.array(
        [[history.truth(origin + history.step * ahead) for ahead in history.horizons.tolist()] for origin in origins]
    )


def with_their_past(history: History, origins: Sequence[int]) -> list[int]:
    """The origins whose errors the bands of `origins` need, and those themselves."""
    return [day for day in history.origins if origins[0] - (REMEMBERED_WEEKS + 4) * WEEK <= day <= origins[-1]]


def log_medians(history: History, origins: Sequence[int], paths: FloatArray) -> FloatArray:
    lag = 3 if history.in_days and history.counts_events else 0  # the level is a mean over the week before
    levels = np.array([history.level(origin) or 0.0 for origin in origins])
    return np.asarray(np.log(levels[:, None] * np.exp(paths[:, history.horizons * history.step + lag]) + _OFFSET))


def with_bands(
    history: History, origins: Sequence[int], centres: FloatArray, observed: FloatArray, settings: Settings
) -> FloatArray:
    """Quantiles by origin, horizon and level. An error counts only from the day on which it became known."""
    days, ahead = np.array(origins), history.horizons * history.step
    errors = np.abs(np.log(np.where(observed >= 0, observed, np.nan) + _OFFSET) - centres)
    errors = np.minimum(errors, 1 + ahead / WEEK)  # one reporting accident must not widen a year of bands
    spreads = np.empty_like(centres)
    for column, lead in enumerate(ahead):
        ages = (days[:, None] - days[None, :] - lead) / WEEK
        known = (ages >= 0) & (ages < REMEMBERED_WEEKS) & ~np.isnan(errors[:, column])
        overlap = lead if history.in_days else 1  # daily forecasts share most of their error with their neighbours
        weights = np.where(known, _FORGETTING ** np.maximum(ages, 0), 0.0) / overlap
        usual = _USUAL_ERROR * max(lead / WEEK, np.sqrt(lead / WEEK))
        spreads[:, column] = (weights @ np.nan_to_num(errors[:, column]) + _USUAL_WEIGHT * usual) / (
            weights.sum(axis=1) + _USUAL_WEIGHT
        )
    shape = scipy.special.stdtrit(_DEGREES_OF_FREEDOM, QUANTILES)
    logs = centres[..., None] + spreads[..., None] * shape * np.where(shape < 0, settings.below, settings.above)
    return np.asarray(np.maximum(np.exp(logs) - _OFFSET, 0.0))


def forecasts(
    history: History, origins: Sequence[int], path: Path = SETTINGS.path, progress: Progress = silent
) -> FloatArray:
    """Quantiles by origin, horizon and level. Each origin's depend on the data up to that origin alone."""
    needed, paths = with_their_past(history, origins), []
    for done, origin in enumerate(needed):
        progress(done / len(needed), _("Forecasting from {day}", day=history.label(origin)))
        paths.append(path(history, origin))
    quantiles = with_bands(
        history, needed, log_medians(history, needed, np.array(paths)), truths(history, needed), SETTINGS
    )
    return quantiles[[needed.index(origin) for origin in origins]]


def no_change(history: History, origins: Sequence[int]) -> FloatArray:
    """The forecast hubs' baseline: the last value, with bands from a random walk of past changes and their mirrors."""
    ends = np.array(history.ends)
    changes, rows = np.diff([history.truth(end) for end in ends]), []
    for origin in origins:
        past = changes[(ends[1:] <= origin) & ~np.isnan(changes)]
        steps = np.random.default_rng(0).choice(past if len(past) else [0.0], (2000, len(history.horizons)))
        walks = np.cumsum(steps * np.random.default_rng(1).choice([-1, 1], steps.shape), axis=1)
        now = history.truth(origin)
        rows.append(
            (now if now >= 0 else history.level(origin)) + np.quantile(np.vstack([walks, -walks]), QUANTILES, axis=0).T
        )
    return np.asarray(np.maximum(rows, 0.0))
