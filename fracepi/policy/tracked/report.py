"""The answer as it is told: every figure rounded once, and page one's kept to twelve."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fracepi.base.progress import Progress, silent
from fracepi.data.reading import UNNAMED
from fracepi.data.series import Role
from fracepi.inference.track.estimates import Estimates, estimates_of
from fracepi.policy.amounts import WHOLE_DAYS, Amount, Rounding
from fracepi.policy.tracked import findings
from fracepi.policy.tracked.courses import Course, Prospect, prospect_of
from fracepi.policy.tracked.drivers import Drivers, drivers_of
from fracepi.policy.tracked.findings import Doubt, Forecast, Outcome, Toll, Verdict
from fracepi.policy.tracked.frame import Frame
from fracepi.policy.tracked.needs import Need, Needs, needs_of
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated
from fracepi.text.wording import capitalised, day_name

MOST_FIGURES = 12
_IN_THE_SENTENCE = 5
_IN_WORDS = 12  # weeks
_RISE = 1.05
_STEP = 5  # per cent


class Chance(NamedTuple):
    percent: int
    side: int
    """−1 for "under", and 1 for "over"."""

    @classmethod
    def of(cls, share: float) -> "Chance":
        side = -1 if 100 * share < _STEP else 1 if 100 * share > 100 - _STEP else 0
        return cls(min(max(_STEP * round(100 * share / _STEP), _STEP), 100 - _STEP), side)


class Line(NamedTuple):
    """What is said of one course. A figure above the ceiling is None, and so is such an end of a range."""

    course: Course
    verdict: Verdict | None
    chance: Chance | None
    peak: Amount | None
    soon: Amount | None
    days_over: Amount | None
    toll: Amount | None
    standing: Toll
    change: Amount
    """Its size, from the toll with no change."""
    saves: bool
    days_braked: Amount | None


class Room(NamedTuple):
    """Which figures page one has room for, besides those of the sentence, the verdicts and the needs."""

    tolls: bool = True
    lag: bool = True
    brakes: bool = True
    heights: bool = True
    """Those of plans whose verdict has a figure already."""


def _open_if(is_open: bool, amount: Amount) -> Amount:
    return amount._replace(high=None) if is_open else amount


@dataclass(frozen=True)
class Report:
    prospect: Prospect
    estimates: Estimates

    @property
    def frame(self) -> Frame:
        return self.prospect.frame

    @property
    def scenario(self) -> Scenario:
        return self.frame.scenario

    @property
    def place(self) -> str:
        """The name of the data, if they have one."""
        series = self.scenario.tracked_series[self.frame.role]
        return "" if series.name == UNNAMED else capitalised(translated(series.name))

    @property
    def context(self) -> str:
        day = day_name(self.frame.today, self.scenario.start)
        return _("{name}, data to {day}", name=self.place[:60], day=day) if self.place else _("Data to {day}", day=day)

    @cached_property
    def outcome(self) -> Outcome:
        return findings.outcome_of(self.prospect, self.estimates)

    @cached_property
    def doubt(self) -> Doubt | None:
        return findings.doubt_of(self.frame, self.estimates)

    @cached_property
    def forecast(self) -> Forecast | None:
        return findings.forecast_of(self.frame, self.estimates)

    @cached_property
    def drivers(self) -> Drivers:
        return drivers_of(self.frame)

    @cached_property
    def needs(self) -> Needs | None:
        """Those of the first plan that has a measure."""
        acting = next((course for course in self.prospect.courses if course.plan.interventions), None)
        return needs_of(self.frame, acting) if acting else None

    @property
    def toll_of(self) -> Role | None:
        return findings.quoted_toll(self.frame)

    @property
    def shows_peaks(self) -> bool:
        """Where nothing rises, the level in four weeks says more."""
        return any(course.peak.value > _RISE * self.frame.now for course in self.prospect.courses)

    def _height(self, amount: Amount) -> Amount | None:
        capped = self.frame.capped(amount)
        return capped and Rounding.of([amount], [], [self.frame.capacity], whole=True).figure(capped)

    def _line(self, course: Course, tolls: Rounding) -> Line:
        frame, unchanged = self.frame, self.prospect.courses[0]
        saved = tolls.change(course.saved, course.toll, unchanged.toll)
        change = saved if saved.value >= 0 else saved.negated
        return Line(
            course,
            findings.verdict_of(frame, course, unchanged) if frame.capacity else None,
            None if course.chance is None else Chance.of(course.chance),
            self._height(course.peak),
            self._height(course.soon),
            None if course.leaves else WHOLE_DAYS.figure(course.days_over),
            None if course.toll_is_beyond else _open_if(course.toll_is_open, tolls.figure(course.toll)),
            findings.toll_of(frame, course, unchanged),
            _open_if(course.toll_is_open or unchanged.toll_is_open, change),
            saved.value > 0,
            course.days_braked and WHOLE_DAYS.figure(course.days_braked),
        )

    @cached_property
    def lines(self) -> tuple[Line, ...]:
        courses = self.prospect.courses
        quoted = [course for course in courses if not course.toll_is_beyond]
        tolls = Rounding.of([course.toll for course in quoted], [course.saved for course in quoted], [], whole=True)
        return tuple(self._line(course, tolls) for course in courses)

    @cached_property
    def page_one(self) -> Room:
        """Each plan has one figure, and the others come in their order, as far as they fit."""
        plans, needs = self.lines[1:], self.needs
        spare = MOST_FIGURES - _IN_THE_SENTENCE - (self.frame.weeks > _IN_WORDS) - len(plans)
        if needs:
            spare -= {Need.UNASKED: 0, Need.ROOM: 1, Need.MEASURE: 2}[needs.need]
        wanted = {
            "tolls": len(plans) if self.toll_of else 0,
            "lag": int(bool(needs and needs.rises_for)),
            "brakes": sum(line.days_braked is not None for line in plans),
            "heights": sum(bool(line.verdict and line.verdict.figure) for line in plans),
        }
        fits = {}
        for name, count in wanted.items():
            fits[name] = count <= spare
            spare -= count if fits[name] else 0
        return Room(**fits)


def report_of(tracked: Scenario, with_uncertainty: bool = True, progress: Progress = silent) -> Report:
    return Report(prospect_of(tracked, with_uncertainty, progress), estimates_of(tracked))
