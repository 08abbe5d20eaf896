"""Looking back: the model's account of a fall in transmission that comes some days earlier or later."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.periods import WEEK
from fracepi.inference.track.curves import Curves, Watcher
from fracepi.inference.track.estimates import Estimates
from fracepi.policy.plans import baseline_of
from fracepi.policy.tracked.frame import Frame
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.schedule import OverTime
from fracepi.scenario.tracking import TRANSMISSION

MOST_DAYS = 21
_LEAST_FALL = 0.85  # of the whole stretch
_LEAST_STEP = 0.98  # of each week in it
_FOLLOWED = 8 * WEEK
_FAR = 3  # times the peak that there was


class Fall(NamedTuple):
    first: int
    last: int
    factor: float


@dataclass(frozen=True)
class Account:
    frame: Frame
    fall: Fall
    days: int
    """By which it comes earlier."""
    since: int
    until: int
    """The days that are compared."""
    curve: FloatArray
    moved: FloatArray
    toll: float
    moved_toll: float

    @property
    def peaks(self) -> tuple[float, float]:
        return float(self.curve[self.since :].max()), float(self.moved[self.since :].max())

    @property
    def ceiling(self) -> float:
        return _FAR * self.peaks[0]

    @property
    def is_beyond(self) -> bool:
        """Whether it passes the ceiling, so that its figures would suppose that nobody reacts."""
        return not self.peaks[1] <= self.ceiling


def falls_of(found: Estimates) -> list[Fall]:
    """Stretches of weeks in which the tracked transmission fell throughout, as far as the reports show it."""
    path = found.scenario.over_time[TRANSMISSION]
    knots = [(day, f) for day, f in zip(path.days, path.factors, strict=True) if 0 <= day <= found.unseen_from]
    falls, top = [], 0
    for k in range(1, len(knots) + 1):
        if k < len(knots) and knots[k][1] < _LEAST_STEP * knots[k - 1][1]:
            continue
        (first, before), (last, after), top = knots[top], knots[k - 1], k
        if after < _LEAST_FALL * before and last > found.first_day:
            falls.append(Fall(first, last, after / before))
    return falls


def with_fall_moved(tracked: Scenario, fall: Fall, days: int) -> Scenario:
    """The gap that it leaves keeps the transmission of the stretch's nearer end. All other days stay as tracked."""
    path, every = tracked.over_time[TRANSMISSION], np.arange(tracked.today + 1)
    inside = (every >= min(fall.first, fall.first - days)) & (every <= max(fall.last, fall.last - days))
    taken_from = np.where(inside, np.clip(every + days, fall.first, fall.last), every)
    factors = np.exp(np.interp(taken_from, path.days, np.log(path.factors)))
    moved = OverTime.model_construct(days=tuple(every.tolist()), factors=tuple(factors.tolist()))
    return tracked.model_copy(update={"over_time": tracked.over_time | {TRANSMISSION: moved}})


def account_of(frame: Frame, fall: Fall, days: int) -> Account:
    """It ends eight weeks after the fall, since people would have acted otherwise in another epidemic."""
    tracked, since, until = baseline_of(frame.scenario), max(fall.first - days, 1), fall.last + _FOLLOWED
    since, until = min(since, max(fall.first, 1)), min(until, frame.today)

    def curves(scenario: Scenario) -> Curves:
        watcher = Watcher(scenario, until)
        return watcher.curves(watcher.states())

    was, moved = curves(tracked), curves(with_fall_moved(tracked, fall, days))
    toll_of = frame.toll_of
    tolls = (float(own[toll_of][since:].sum()) if toll_of else 0.0 for own in (was, moved))
    return Account(frame, fall, days, since, until, was[frame.role], moved[frame.role], *tolls)
