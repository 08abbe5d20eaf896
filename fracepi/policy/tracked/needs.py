"""How strong and how soon a measure must be to hold the capacity, or how much room there is without one.

Candidates are tried in turn, since a stronger or earlier measure that ends can do worse. What is reported was run.
"""

from enum import Enum, auto
from typing import NamedTuple

from fracepi.policy.measures import effect_in_words
from fracepi.policy.plans import baseline_of
from fracepi.policy.tracked.courses import Course
from fracepi.policy.tracked.frame import FOUR_WEEKS, Frame, curve_of
from fracepi.policy.variations import RAISING, Variations
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.tracking import TRANSMISSION

_MOST_ROOM = 3.0
_RISE = 1.02


class Need(Enum):
    UNASKED = auto()
    """There is no capacity, it is exceeded already, or the plan's other measures hold it."""
    ROOM = auto()
    MEASURE = auto()


class Needs(NamedTuple):
    need: Need
    plan: Scenario
    measure: Intervention
    weakest: float | None = None
    """A factor or a value. None if no strength is enough."""
    latest: int | None = None
    """None if no start is early enough, and for a brake."""
    room: float = 1.0
    """The factor by which transmission could rise from today."""
    has_more_room: bool = False
    """Whether that is the largest factor tried."""
    rises_for: int | None = None
    """The days from the measure's start to the peak, if there are any."""
    keeps_rising: bool = False
    """Whether the curve still rises where the measure ends, or at the horizon."""

    @property
    def is_marginal(self) -> bool:
        """Whether it names a limit at which the central run only just holds."""
        return self.weakest is not None or bool(self.latest) or (self.room > 1 and not self.has_more_room)

    @property
    def weakest_in_words(self) -> str:
        return effect_in_words(self.plan, self.measure, self.weakest or 0.0)


def _room(frame: Frame) -> float:
    room, unchanged = 1.0, baseline_of(frame.scenario)
    for factor in RAISING[RAISING <= _MOST_ROOM].tolist():
        rise = Intervention(parameter=TRANSMISSION, factor=factor, start_day=frame.today)
        if not frame.holds(curve_of(unchanged.model_copy(update={"interventions": (rise,)}), frame.horizon)):
            break
        room = factor
    return room


def _lag(frame: Frame, course: Course) -> tuple[int | None, bool]:
    first = min(course.measures, key=lambda item: item.start_day, default=None)
    if first is None or first.start_day >= frame.horizon or course.peak.value > frame.unchanged[frame.today :].max():
        return None, False
    stretch = course.curve[first.start_day : min(first.end_day or frame.horizon, frame.horizon) + 1]
    days = int(stretch.argmax()) if stretch.max() > _RISE * stretch[0] else 0
    return (None, True) if days and days == len(stretch) - 1 else (days or None, False)


def needs_of(frame: Frame, course: Course) -> Needs:
    """For the central values, and the plan's first measure. A late start must also hold for four weeks after it."""
    varied, (rises_for, keeps_rising) = Variations(course.plan), _lag(frame, course)
    found = Needs(Need.UNASKED, course.plan, varied.measure, rises_for=rises_for, keeps_rising=keeps_rising)
    if not frame.capacity or frame.is_over:
        return found
    if frame.holds(frame.unchanged):
        room = _room(frame)
        return found._replace(need=Need.ROOM, room=room, has_more_room=room == _MOST_ROOM)
    if (reached := frame.first_above(curve_of(varied.with_these(()), frame.horizon), frame.capacity)) is None:
        return found

    def holds(plan: Scenario, start: int) -> bool:
        return frame.holds(curve_of(plan, max(frame.horizon, start + FOUR_WEEKS)))

    is_easing = varied.measure.parameter == TRANSMISSION and (varied.measure.factor or 0) > 1
    strengths = (Variations(varied.at_strength(1.0)) if is_easing else varied).strengths()
    starts = range(0 if varied.measure.brake else reached, frame.today - 1, -1)
    return found._replace(
        need=Need.MEASURE,
        weakest=next((amount for amount in strengths if holds(varied.at_strength(amount), varied.first_day)), None),
        latest=next((day for day in starts if holds(varied.from_day(day), day)), None),
    )
