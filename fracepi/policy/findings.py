"""What a comparison shows. reports/policy.html has a sentence for each finding, and decides nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from fracepi.policy.compare import Compared, Course
from fracepi.policy.outcomes import TOTALS, Gauge, Reading
from fracepi.policy.plans import changes_in
from fracepi.solver.outlook import Peak, is_rising

_LOWER = 0.98  # a figure must fall below this share of the baseline's to count as lower
_ALIKE = 0.1  # a peak within this share of the baseline's is about as high
_LATER = 3  # days
_DOUBT = 0.05  # of the draws


class Finding(Enum):
    BROKEN = auto()
    NO_PLANS = auto()
    REPORTED_OVER = auto()
    NONE_STAYS_UNDER = auto()
    ONE_STAYS_UNDER = auto()
    SOME_STAY_UNDER = auto()
    ALL_STAY_UNDER = auto()
    LOWERS_PEAK = auto()
    ONLY_POSTPONED = auto()
    LOWERS_TOTAL = auto()
    STILL_RISING = auto()
    PAST_PEAK = auto()
    NO_LOWER_PEAK = auto()


@dataclass(frozen=True)
class Followed:
    """A course whose run is sound, with what following it beyond the horizon has shown."""

    course: Course
    reading: Reading
    peak: Peak
    first_over: int | None
    first_day: int
    """Before it, the plan is the baseline."""

    @classmethod
    def of(cls, compared: Compared, course: Course) -> "Followed":
        plan, reading, gauge = course.plan, course.reading, compared.gauge
        assert reading
        starts = (item.start_day for item in plan.interventions)
        first_day = 0 if changes_in(plan, compared.scenario) else min(starts, default=len(reading.curve))
        return cls(course, reading, reading.peaks[gauge.peak], gauge.first_over(reading.curve), first_day)

    @property
    def last_day(self) -> int:
        return len(self.reading.curve) - 1

    @property
    def is_unfinished(self) -> bool:
        """Whether more may come: the curve rises where it was last seen, or could not be followed."""
        return self.last_day == self.course.plan.days or is_rising(self.reading.curve)

    @property
    def may_exceed(self) -> bool:
        return (self.course.chance_over or 0) > _DOUBT

    def postpones(self, baseline: "Followed") -> bool:
        """Whether the baseline's peak still comes, about as high, but later."""
        peak, untouched = self.peak, baseline.peak
        return (
            peak.shape == untouched.shape == "peak"
            and self.first_day < untouched.day < peak.day - _LATER
            and abs(peak.value - untouched.value) < _ALIKE * untouched.value
        )


@dataclass(frozen=True)
class Headline:
    finding: Finding
    about: tuple[Course, ...] = ()
    """The plans that it names or counts."""
    factor: float = 1.0
    """The first of those plans' figure, over the baseline's."""
    total: str = ""
    """Which total is lower."""
    postponing: tuple[Course, ...] = ()
    """Other plans that only postpone the peak."""
    until: int | None = None
    """The last day seen, where the finding may not last beyond it."""
    is_doubtful: bool = False
    peak_is_past: bool = False
    day: int = 0
    """On which the data pass capacity, or else the run with no action."""


def _courses(plans: Sequence[Followed]) -> tuple[Course, ...]:
    return tuple(plan.course for plan in plans)


def _until(plans: Sequence[Followed]) -> int | None:
    return min((plan.last_day for plan in plans if plan.is_unfinished), default=None)


def _may_not_lower(course: Course, key: str) -> bool:
    """Whether draws were made, and leave open that the figure is higher than with no action."""
    highest = course.differences[key].high
    return course.outcomes[key].low is not None and (highest is None or highest > 0)


def _against_capacity(plans: Sequence[Followed], day: int) -> Headline:
    under = [plan for plan in plans if plan.first_over is None]
    if len(under) < 2:
        finding = Finding.ONE_STAYS_UNDER if under else Finding.NONE_STAYS_UNDER
    else:
        finding = Finding.ALL_STAY_UNDER if len(under) == len(plans) else Finding.SOME_STAY_UNDER
    is_doubtful = any(plan.may_exceed for plan in under)
    return Headline(finding, _courses(under), until=_until(under), is_doubtful=is_doubtful, day=day)


def _reported_over(gauge: Gauge, first_day: int) -> int | None:
    """The first day on which the data exceed capacity, if no plan has acted by then."""
    if gauge.reported is None:
        return None
    days, values = gauge.reported.points()
    kept = days <= first_day
    days, first = days[kept], gauge.first_over(values[kept])
    return None if first is None else int(days[first])


def headline_of(compared: Compared) -> Headline:
    """Capacity comes first, then the peak, then the totals."""
    if any(course.problem for course in compared.courses):
        return Headline(Finding.BROKEN)
    baseline, *plans = everyone = [Followed.of(compared, course) for course in compared.courses]
    if not plans:
        return Headline(Finding.NO_PLANS, (baseline.course,))
    first_day = min(plan.first_day for plan in plans)
    is_past = 0 < first_day <= baseline.last_day and all(
        run.peak.shape in ("start", "peak") and run.peak.day <= first_day for run in everyone
    )
    reported_over = _reported_over(compared.gauge, first_day)
    if reported_over is not None and any(plan.first_over is None for plan in plans):
        return Headline(Finding.REPORTED_OVER, day=reported_over)
    if baseline.first_over is not None and not is_past:
        return _against_capacity(plans, baseline.first_over)

    postponing = _courses([plan for plan in plans if plan.postpones(baseline)])
    if not (others := [plan for plan in plans if not plan.postpones(baseline)]):
        return Headline(Finding.ONLY_POSTPONED, postponing)
    best = min(others, key=lambda plan: (plan.peak.shape == "rising", plan.peak.value))
    if "rising" not in (baseline.peak.shape, best.peak.shape) and best.peak.value < _LOWER * baseline.peak.value:
        factor = best.peak.value / baseline.peak.value
        return Headline(
            Finding.LOWERS_PEAK,
            (best.course,),
            factor,
            postponing=postponing,
            until=_until([best]),
            is_doubtful=_may_not_lower(best.course, compared.gauge.peak),
        )
    for key in reversed(TOTALS):
        if (untouched := baseline.reading.figures.get(key, 0)) > 0:
            factors = [plan.reading.figures[key] / untouched for plan in others]
            if 0 <= (factor := min(factors)) < _LOWER:
                course = others[factors.index(factor)].course
                doubt = _may_not_lower(course, key)
                return Headline(
                    Finding.LOWERS_TOTAL, (course,), factor, key, postponing, is_doubtful=doubt, peak_is_past=is_past
                )
    if rising := [run for run in everyone if run.peak.shape == "rising"]:
        return Headline(Finding.STILL_RISING, _courses(rising[:1]), until=rising[0].last_day)
    return Headline(Finding.PAST_PEAK if is_past else Finding.NO_LOWER_PEAK, postponing=postponing)
