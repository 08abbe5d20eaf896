"""Runs go on beyond the horizon, since a measure may only have moved the wave out of sight."""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fracepi.base.arrays import FloatArray
from fracepi.data.series import MAX_DAYS
from fracepi.inference.ensemble import Draws, draws_of, read_draws
from fracepi.policy.outcomes import Gauge, Reading
from fracepi.policy.plans import baseline_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.outlook import is_rising
from fracepi.solver.runner import Runner

_YEAR = 365
_WELL_UNDER = 0.5
_ENDED = 0.2  # of the peak
_LEAST_RISE = 3  # days
OVER = 0.005  # of the peak: a curve that low lies on the chart's axis


def beyond_horizon(plan: Scenario) -> int:
    """Twice the horizon, and at least a year after it and after a measure that starts or ends within that year."""
    last_change = max(day for day in plan.schedule.days.tolist() if day <= plan.days + _YEAR)
    return min(max(2 * plan.days, max(plan.days, last_change) + _YEAR), MAX_DAYS)


def follow(plan: Scenario, gauge: Gauge, states: FloatArray, until: int) -> Reading:
    """Carry on a run whose `states` reach the horizon. If it breaks down later, it counts only that far."""
    longer = Runner(plan, gauge.tallies, until).run().states
    return gauge.read(np.vstack([states, longer[len(states) :]]) if gauge.is_sound(longer, until) else states)


def _is_settled(gauge: Gauge, reading: Reading, horizon: int) -> bool:
    """Whether, from the horizon on, the curves stay well under their peaks and under a capacity that has held."""
    limits = dict.fromkeys(reading.peaks, np.inf)
    if gauge.capacity and not reading.figures["days_over"]:
        limits[gauge.peak] = gauge.capacity
    return all(
        curve[horizon:].max() <= _WELL_UNDER * min(reading.peaks[key].value, limits[key])
        for key, curve in reading.curves.items()
    )


class Drawn(NamedTuple):
    """What is kept of a draw. A thousand whole runs of each plan would take gigabytes."""

    curve: NDArray[np.float32]
    """Up to the horizon, and only for the chart's band."""
    figures: dict[str, float]
    unreached: frozenset[str]
    exceeds: bool
    is_settled: bool


def follow_draws(plan: Scenario, gauge: Gauge, central: Reading) -> list[Drawn | None]:
    """None for a draw that breaks down within the horizon. Long runs are costly, so settled draws are spared them."""
    if (draws := draws_of(plan)) is None:
        return []
    days, until = plan.days, len(central.curve) - 1

    def read(last: int, states: FloatArray, _values: FloatArray) -> Drawn | None:
        if (sound := next((end for end in (last, days) if gauge.is_sound(states[: end + 1], end)), None)) is None:
            return None
        whole = gauge.read(states[: sound + 1])
        is_settled = last == until or (not is_rising(whole.curve) and _is_settled(gauge, whole, days))
        exceeds = gauge.first_over(whole.curve) is not None
        curve = np.minimum(whole.curve[: days + 1], np.finfo(np.float32).max).astype(np.float32)
        return Drawn(curve, whole.figures, whole.unreached, exceeds, is_settled)

    found: list[Drawn | None] = [None] * len(draws.values)
    unsettled = list(range(len(found)))
    has_ended = plan.schedule.days[-1] < days and not plan.has_brake
    if until > days and has_ended and _is_settled(gauge, central, days):
        found = read_draws(plan, draws, partial(read, days), gauge.tallies)
        unsettled = [row for row, draw in enumerate(found) if draw and not draw.is_settled]
    longer = read_draws(plan, Draws(*(table[unsettled] for table in draws)), partial(read, until), gauge.tallies, until)
    for row, draw in zip(unsettled, longer, strict=True):
        found[row] = draw
    return found


def finished_peak(scenario: Scenario) -> int | None:
    """The day of the peak, if the outbreak rose and all but ended within its data."""
    if scenario.series is None or scenario.tracking:
        return None
    days = max(scenario.series.last_day, 1)
    curve = Gauge(scenario).watched(Runner(baseline_of(scenario), days=days).run().states)
    return int(curve.argmax()) if curve.argmax() >= _LEAST_RISE and curve[-1] < _ENDED * curve.max() else None


def days_to_compare(scenario: Scenario) -> int:
    """A horizon that reaches 120 days beyond the data, or as far as their outbreak lasts."""
    last_day, gauge = scenario.series.last_day if scenario.series else 0, Gauge(scenario)
    days = min(last_day + 120, MAX_DAYS)
    curve = gauge.watched(Runner(baseline_of(scenario), days=days).run().states)
    lasting = np.flatnonzero(curve >= OVER * curve.max()).max(initial=0)
    return max(scenario.days, min(days, max(int(lasting), last_day + 14)))
