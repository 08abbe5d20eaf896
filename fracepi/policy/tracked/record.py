"""How the unchanged path and the forecast would have done, four weeks ahead, on earlier days of the same data."""

from typing import NamedTuple

import numpy as np

from fracepi.base.errors import InputError
from fracepi.data.periods import WEEK
from fracepi.inference.track.cleaning import cleaned
from fracepi.inference.track.estimates import estimates_of
from fracepi.inference.track.method import as_of
from fracepi.policy.tracked.frame import FOUR_WEEKS, Frame, curve_of

_FEWEST, _MOST = 3, 12
_FIRST_AFTER = 6 * WEEK  # of data
_FEW = 10  # a miss of fewer says nothing as a share


class Record(NamedTuple):
    """Each miss is a median, as a share of what was then reported."""

    origins: list[int]
    path: float
    forecast: float
    no_change: float
    too_high: int
    """How often the unchanged path was."""


def record_of(frame: Frame) -> Record | None:
    """From every second week of the last half year whose outcome is known, with the data up to then alone."""
    tracked, role = frame.scenario, frame.role
    data = cleaned(tracked.tracked_series[role])
    reach = 0 if role == "icu" else WEEK // 2  # events are means of the week around a day

    def reported(day: int) -> float:
        return float(data.daily[day - reach : day + reach + 1].mean())

    origins: list[int] = []
    rows = []
    for origin in range(len(data.daily) - 1 - reach - FOUR_WEEKS, data.weeks.days[0] + _FIRST_AFTER, -2 * WEEK)[:_MOST]:
        if not (reported(origin + FOUR_WEEKS) >= _FEW and reported(origin - reach) >= 0):  # or either is unknown
            continue
        try:
            then, day_0 = as_of(tracked, origin)
        except InputError:
            continue
        if role not in then.tracked_series:
            continue
        then, target = then.model_copy(update={"comparison": tracked.comparison}), origin + FOUR_WEEKS - day_0
        forecast = estimates_of(then, target - then.today).bands[role].middle[target]
        guesses = np.array([curve_of(then, target)[target], forecast, reported(origin - reach)])
        origins.insert(0, origin)
        rows.append(guesses / reported(origin + FOUR_WEEKS) - 1)
    if len(origins) < _FEWEST:
        return None
    path, forecast, no_change = np.median(np.abs(rows), axis=0).tolist()
    return Record(origins, path, forecast, no_change, sum(int(row[0] > 0) for row in rows))
