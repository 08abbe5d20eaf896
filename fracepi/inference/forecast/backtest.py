"""The method's track record, beside simpler ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, silent
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.method import Forecaster, no_change
from fracepi.inference.forecast.scores import covered, weighted_interval_score
from fracepi.inference.forecast.trend import at_order_one
from fracepi.inference.forecast.verdict import Margin, Verdict
from fracepi.text.language import N_, _

OURS, ORDER_ONE, TREND, BASELINE = "fracepi", N_("The same, no memory"), N_("Damped trend"), N_("No change")
# Translators: the row for all weeks or days ahead together.
ALL = N_("all")
FINAL_FIGURES = N_("The data are final figures, not those known at the time, which flatters every method.")
_ENOUGH_DAYS = 140


class Score(NamedTuple):
    wis: float
    """The mean weighted interval score; lower is better."""
    relative: float
    """To the no-change baseline."""
    cover_50: float
    cover_95: float

    @property
    def is_comparable(self) -> bool:
        """Whether the baseline missed at all, so that `relative` means something."""
        return self.relative < 1e6


@dataclass(frozen=True)
class Backtest:
    history: History
    origins: Sequence[int]
    quantiles: FloatArray
    scored: int
    scores: dict[str, dict[str, Score]]
    """By method, then by horizon or ALL, in English. Empty if no target is known yet."""

    @property
    def verdict(self) -> str:
        if not self.scores:
            return _("None of these forecasts can be scored yet.")
        ours, plain = (self.scores[name][ALL] for name in (OURS, ORDER_ONE))
        if not np.isfinite(ours.relative):
            return _("The series never changed, so no method could beat the no-change baseline.")
        return Verdict(
            forecasts=len(self.origins),
            over_baseline=Margin.of(ours.relative),
            from_memory=Margin.of(ours.wis / plain.wis if plain.wis else 1.0),
            is_thin=len(self.origins) * self.history.step < _ENOUGH_DAYS,
        ).in_words()


def backtest(
    history: History, first: int | None = None, last: int | None = None, progress: Progress = silent
) -> Backtest:
    """Forecast from every origin from day `first` to day `last`, and score whatever has become known."""
    origins = [day for day in history.origins if (first is None or day >= first) and (last is None or day <= last)]
    if not origins:
        raise InputError(
            _(
                "No origin lies in that window. This series has origins from {first} to {last}.",
                first=history.label(history.origins[0]),
                last=history.label(history.origins[-1]),
            )
        )
    progress(0, doing := _("Forecasting from each past date"))
    forecaster, kept = Forecaster(history, origins[-1]), slice(-len(origins), None)
    steps: dict[str, Callable[[], FloatArray]] = {
        OURS: lambda: forecaster.run().quantiles[kept],
        ORDER_ONE: lambda: forecaster.run(at_order_one(forecaster.settings.weights)).quantiles[kept],
        TREND: lambda: forecaster.damped_trend()[kept],
        BASELINE: lambda: no_change(history, origins),
    }
    methods, truth = {}, forecaster.truths[kept]
    for done, (name, step) in enumerate(steps.items(), start=1):
        progress(done / (len(steps) + 1), doing)
        methods[name] = step()
    known = ~np.isnan(truth)
    groups = {str(ahead): known & (history.horizons == ahead) for ahead in history.horizons} | {ALL: known}
    baseline = weighted_interval_score(methods[BASELINE], truth)

    def score(quantiles: FloatArray, group: np.ndarray) -> Score:
        wis = weighted_interval_score(quantiles, truth)[group].mean()
        with np.errstate(all="ignore"):
            relative = wis / baseline[group].mean()
        return Score(
            float(wis),
            float(relative),
            *(float(covered(quantiles, truth, share)[group].mean()) for share in (0.5, 0.95)),
        )

    scores = {
        name: {key: score(q, group) for key, group in groups.items() if group.any()}
        for name, q in methods.items()
        if known.any()
    }
    return Backtest(history, origins, methods[OURS], int(known.sum()), scores)
