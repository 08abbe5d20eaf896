"""What a run shows at a glance: its curve, its peak and its error against the data."""

from typing import Literal, NamedTuple

import numpy as np

from fracepi.arrays import FloatArray
from fracepi.solver.notices import Notice
from fracepi.solver.observation import Observer, error_against, observed_curve, shown_series, total_falls
from fracepi.solver.trajectory import Trajectory

_LEVEL = 1e-3  # of the peak
_LEAST_LEVEL_DAYS = 10


class Peak(NamedTuple):
    day: int
    value: float
    shape: Literal["peak", "start", "level", "rising"]
    """Whether the curve is highest on one day, at its start, over all its last stretch, or at its end."""

    @classmethod
    def of(cls, curve: FloatArray) -> "Peak":
        known = np.nan_to_num(curve, nan=-np.inf)
        day, last = int(known.argmax()), known[-max(len(known) // 10, _LEAST_LEVEL_DAYS) :]
        if day and last.min() > (1 - _LEVEL) * known[day]:
            return cls(day, float(curve[day]), "level")
        return cls(day, float(curve[day]), "rising" if day == len(curve) - 1 else "peak" if day else "start")


class Outlook(NamedTuple):
    curve: FloatArray
    """In the data's terms, up to the scenario's horizon."""
    error: float | None
    broken: Notice | None
    """Why the run stops describing real people, if it does."""
    sound_days: int
    peak: Peak
    """Over the `sound_days`."""
    forgets: bool
    """Whether a running total falls, as fading memory can make it."""


def outlook_of(trajectory: Trajectory) -> Outlook:
    scenario = trajectory.scenario
    series = shown_series(scenario)
    observer = Observer(scenario.system, series)
    if series and (observer.tallies or series.last_day > scenario.days):
        whole = observed_curve(scenario, days=max(series.last_day, scenario.days))
    else:
        whole = observer.curve(trajectory.states)
    curve = whole[: scenario.days + 1]
    broken = next((notice for notice in trajectory.notices if notice.kind != "drift"), None)
    sound = curve[: broken.day + (broken.kind == "stopped")] if broken else curve
    error, forgets = None, False
    if series:
        error = error_against(series, whole)
        if observer.tallies and not broken:
            forgets = total_falls(whole) if series.is_running_total else bool((whole < 0).any())
    return Outlook(curve, error, broken, len(sound), Peak.of(sound), forgets)
