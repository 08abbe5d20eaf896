"""How the forecast of beds has done on past days, and whether memory improved it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, silent
from fracepi.data.periods import WEEK
from fracepi.inference.track.cleaning import cleaned
from fracepi.inference.track.estimates import damped_trend, estimates_of
from fracepi.inference.track.method import as_of
from fracepi.inference.track.settings import CHOSEN, Settings
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _, with_local_marks
from fracepi.text.wording import day_name, percent

HORIZONS = np.array([14, 28])
_ORDERS = (0.3, 0.5, 3.0)
_SPACING = 14
_FIRST_AFTER = 8 * WEEK  # of data
_FEWEST_ORIGINS, _MOST_ORIGINS = 4, 78
_CLEARLY = 0.05


class Scores(NamedTuple):
    """Each has a value for each of HORIZONS. Errors are mean absolute ones, in beds."""

    error: FloatArray
    no_change: FloatArray
    trend: FloatArray
    covered: FloatArray


class Memory(Enum):
    HELPED = auto()
    NO_DIFFERENCE = auto()
    HURT = auto()


_ON_MEMORY = {
    Memory.HELPED: N_(
        "Memory helped. α = {order:g} did best on the forecasts made before {date}. On the {count} since, "
        "which had no part in that choice, its miss was {ratio} than at α = 1."
    ),
    Memory.NO_DIFFERENCE: N_(
        "Memory made no clear difference. α = {order:g} did best on the forecasts made before {date}. On the "
        "{count} since, which had no part in that choice, its miss was {ratio} than at α = 1."
    ),
    Memory.HURT: N_(
        "Memory did not help. α = {order:g} did best on the forecasts made before {date}. On the {count} since, "
        "which had no part in that choice, its miss was {ratio} than at α = 1."
    ),
}


def _smaller_or_larger(ratio: float) -> str:
    ratio = round(ratio, 2)
    return _("{size} smaller", size=percent(1 - ratio)) if ratio < 1 else _("{size} larger", size=percent(ratio - 1))


@dataclass(frozen=True)
class Record:
    scenario: Scenario
    origins: IntArray
    scores: Scores
    order: float
    """The one with memory that did best on the earlier half of the origins."""
    memory_ratio: float
    """Its error on the later half, over that of order 1."""

    @property
    def memory(self) -> Memory:
        if abs(self.memory_ratio - 1) < _CLEARLY:
            return Memory.NO_DIFFERENCE
        return Memory.HELPED if self.memory_ratio < 1 else Memory.HURT

    @property
    def finding(self) -> str:
        ratios = self.scores.error / np.maximum(self.scores.no_change, 1e-9)
        start = self.scenario.start
        said = _(
            "Over {count} forecasts from {first} to {last}, the miss was {after_two} than with no change after two "
            "weeks, and {after_four} after four.",
            count=len(self.origins),
            first=day_name(self.origins[0], start),
            last=day_name(self.origins[-1], start),
            after_two=_smaller_or_larger(ratios[0]),
            after_four=_smaller_or_larger(ratios[1]),
        )
        if (ratios >= 1).any():
            return " ".join([said, _("Assuming no change would have done as well or better.")])
        if self.scores.trend.sum() < self.scores.error.sum():
            return " ".join([said, _("The trend of the beds alone did better.")])
        return said

    @property
    def on_memory(self) -> str:
        later = self.origins[len(self.origins) // 2 :]
        return _(
            _ON_MEMORY[self.memory],
            order=self.order,
            date=day_name(later[0], self.scenario.start),
            count=len(later),
            ratio=_smaller_or_larger(self.memory_ratio),
        )

    def table(self) -> list[list[str]]:
        """Its headings first."""
        scores = self.scores

        def beds(title: str, errors: FloatArray) -> list[str]:
            return [title, *(with_local_marks(f"{error:,.{int(error < 10)}f}") for error in errors)]

        return [
            ["", _("After two weeks"), _("After four weeks")],
            beds(_("Mean miss of this forecast, in beds"), scores.error),
            beds(_("Of assuming no change"), scores.no_change),
            beds(_("Of the beds' own trend, damped"), scores.trend),
            [_("Outcomes within the 95 % band"), *map(percent, scores.covered)],
        ]


def _beds(scenario: Scenario) -> FloatArray:
    if "icu" not in scenario.tracked_series:
        raise InputError(_("A track record of beds needs data on intensive care."))
    return cleaned(scenario.tracked_series["icu"]).daily


def forecast_at(scenario: Scenario, origin: int, order: float | None = None, settings: Settings = CHOSEN) -> FloatArray:
    """The beds and the ends of their band, a row for each of HORIZONS."""
    then, day_0 = as_of(scenario, origin, order, settings)
    targets = origin - day_0 + HORIZONS
    beds = estimates_of(then, int(targets[-1]) - then.today, settings).bands["icu"]
    return np.array([beds.on(day) for day in targets])


def scores_of(scenario: Scenario, origins: Sequence[int] | IntArray, forecasts: FloatArray) -> Scores:
    beds, days = _beds(scenario), np.array(origins)
    truth, last = beds[days[:, None] + HORIZONS], beds[days, None]
    trend = last * np.exp([damped_trend(beds[: day + 1], HORIZONS.astype(float)) for day in days])
    middle, low, high = np.moveaxis(forecasts, 2, 0)
    error, no_change, by_trend = (np.abs(guess - truth).mean(axis=0) for guess in (middle, last, trend))
    return Scores(error, no_change, by_trend, ((low <= truth) & (truth <= high)).mean(axis=0))


def _origins(beds: FloatArray) -> IntArray:
    """Every second week, back from the last one whose outcome is known, where beds were reported on all its days.

    In a long series they lie further apart, so that all of it counts.
    """
    known = np.flatnonzero(beds > 0)
    first = int(known[0]) + _FIRST_AFTER if len(known) else len(beds)
    days = np.arange(len(beds) - 1 - HORIZONS[-1], first - 1, -_SPACING)
    days = days[(beds[days] > 0) & ~np.isnan(beds[days[:, None] + HORIZONS]).any(axis=1)]
    if len(days) < _FEWEST_ORIGINS:
        raise InputError(_("A track record needs about five months of data on intensive care."))
    return days[:: -(-len(days) // _MOST_ORIGINS)][::-1]


def record_of(scenario: Scenario, progress: Progress = silent) -> Record:
    """Each forecast is made from the 140 days before it, as they stand in today's data."""
    origins = _origins(_beds(scenario))
    orders = list(dict.fromkeys((scenario.common_order, 1.0, *_ORDERS)))
    made = []
    for done, origin in enumerate(origins.tolist()):
        progress(done / len(origins), day_name(origin, scenario.start))
        made.append([forecast_at(scenario, origin, order) for order in orders])
    forecasts, half = dict(zip(orders, np.moveaxis(np.array(made), 1, 0), strict=True)), len(origins) // 2

    def error(order: float, part: slice) -> float:
        return float(scores_of(scenario, origins[part], forecasts[order][part]).error.sum())

    best = min(_ORDERS, key=lambda order: error(order, slice(half)))
    ratio = error(best, slice(half, None)) / max(error(1.0, slice(half, None)), 1e-9)
    return Record(scenario, origins, scores_of(scenario, origins, forecasts[orders[0]]), best, ratio)
