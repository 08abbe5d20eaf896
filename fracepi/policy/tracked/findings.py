"""What the courses show. reports/answer.html has a sentence for each finding, and decides nothing."""

from enum import Enum, auto
from typing import NamedTuple

from fracepi.inference.track import remarks
from fracepi.inference.track.estimates import Estimates
from fracepi.inference.track.situation import Pace, situation_of
from fracepi.policy.tracked.courses import Course, Prospect
from fracepi.policy.tracked.frame import Frame
from fracepi.scenario.tracking import SHARES

_SELDOM = 0.05
_SURE, _LIKELY = 0.1, 0.35  # chances of reaching capacity
_ALIKE = 0.1
_UNSTEADY = 2
_FALLING = 0.95  # from one week to the next


class Outcome(Enum):
    """Of the unchanged path. The first three are no answer."""

    LEFT_THE_DATA = auto()
    BROKEN = auto()
    TOO_FEW = auto()
    REACHES = auto()
    MAY_REACH = auto()
    STAYS_UNDER = auto()
    STAYS_OVER = auto()
    COMES_BACK = auto()
    DOUBLES = auto()
    NO_CAPACITY = auto()

    @property
    def is_an_answer(self) -> bool:
        return self not in (Outcome.LEFT_THE_DATA, Outcome.BROKEN, Outcome.TOO_FEW)


class Effect(Enum):
    """What a plan does about capacity."""

    HOLDS = auto()
    PROBABLY_HOLDS = auto()
    EITHER_WAY = auto()
    HOLDS_FOR_NOW = auto()
    LATER = auto()
    SAME_DAY = auto()
    SOONER = auto()
    REACHES = auto()
    """Although the unchanged path does not."""
    COMES_BACK = auto()
    STAYS_OVER = auto()


class Verdict(NamedTuple):
    effect: Effect
    figure: int | None = None
    """A number of days, or a day."""


class Doubt(Enum):
    BREAKS_OFF = auto()
    STALE = auto()
    POOR_FIT = auto()
    STILL_FALLING = auto()
    """The reports fall, and yet the path rises to the mark."""


class Forecast(NamedTuple):
    """On the frame's day `soon`."""

    middle: float
    low: float
    high: float
    side: int
    """−1 if it lies clearly below the unchanged path, and 1 if above."""
    reaches: bool
    """Whether it is above capacity on any day up to then."""


def back_under(frame: Frame, course: Course) -> int | None:
    """The day from which a course that starts above capacity stays under it, unless it passes the ceiling first."""
    day = frame.today + int((course.curve[frame.today :] > frame.capacity).nonzero()[0].max(initial=0)) + 1
    return day if day <= frame.horizon and not course.leaves else None


def outcome_of(prospect: Prospect, found: Estimates) -> Outcome:
    frame = prospect.frame
    if not found.follows_the_data:
        return Outcome.LEFT_THE_DATA
    if not prospect.courses:
        return Outcome.BROKEN
    if situation_of(found).pace is Pace.TOO_FEW:
        return Outcome.TOO_FEW
    unchanged = prospect.courses[0]
    if not frame.capacity:
        return Outcome.DOUBLES if unchanged.reached else Outcome.NO_CAPACITY
    if frame.is_over:
        return Outcome.COMES_BACK if back_under(frame, unchanged) else Outcome.STAYS_OVER
    if unchanged.reached:
        return Outcome.REACHES
    return Outcome.MAY_REACH if (unchanged.chance or 0) >= _SELDOM else Outcome.STAYS_UNDER


def verdict_of(frame: Frame, course: Course, unchanged: Course) -> Verdict:
    if frame.is_over:
        day = back_under(frame, course)
        return Verdict(Effect.COMES_BACK, day) if day else Verdict(Effect.STAYS_OVER)
    if course.reached and not unchanged.reached:
        return Verdict(Effect.REACHES, course.reached)
    if course.reached and unchanged.reached:
        days = course.reached - unchanged.reached
        return Verdict(Effect.LATER if days > 0 else Effect.SOONER, abs(days)) if days else Verdict(Effect.SAME_DAY)
    if (chance := course.chance or 0) >= _LIKELY:
        return Verdict(Effect.EITHER_WAY)
    if course.peak_day == frame.horizon:
        return Verdict(Effect.HOLDS_FOR_NOW)
    return Verdict(Effect.HOLDS if chance < _SURE else Effect.PROBABLY_HOLDS)


def doubt_of(frame: Frame, found: Estimates) -> Doubt | None:
    """What is so wrong with the data that it comes before any assumption."""
    if remarks.breaks_off(found):
        return Doubt.BREAKS_OFF
    if not found.is_current(frame.role):
        return Doubt.STALE
    if remarks.fits_poorly(found, frame.role):
        return Doubt.POOR_FIT
    before, last = found.data[frame.role].weeks.means[-2:]
    rises = not frame.is_over and frame.first_above(frame.unchanged, frame.mark) is not None
    return Doubt.STILL_FALLING if rises and last < _FALLING * before else None


def deaths_are_unsteady(frame: Frame) -> bool:
    """Whether the fatality has halved or doubled in four weeks, so that holding it gives no usable toll."""
    path = frame.scenario.over_time.get(SHARES["deaths"]) if frame.toll_of == "deaths" else None
    last = path.factors[-2:] if path else (1.0,)
    return max(last) > _UNSTEADY * min(last)


def forecast_of(frame: Frame, found: Estimates) -> Forecast | None:
    if not found.is_current(frame.role):
        return None
    band, path = found.bands[frame.role], float(frame.without_return(frame.unchanged)[frame.soon])
    middle, low, high = band.on(frame.soon)
    is_alike = abs(middle - path) <= max(_ALIKE * path, 1)
    return Forecast(middle, low, high, 0 if is_alike else 1 if middle > path else -1, not frame.holds(band.middle))
