"""What the chart of a comparison shows. The dashboard and the briefing each draw it in their own way."""

import math
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.tracking import points_name, reported_points
from fracepi.charts.trajectory import before_it_breaks, reported_name
from fracepi.data.periods import WEEK
from fracepi.policy.compare import Compared
from fracepi.policy.measures import measures_in_brief
from fracepi.policy.outcomes import FAR_OVER
from fracepi.policy.tracked.findings import Outcome
from fracepi.policy.tracked.report import Report
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated
from fracepi.text.wording import capitalised, with_unit

_BEFORE = 6 * WEEK
_ROOM = 1.08


def round_steps(top: float, most: int) -> FloatArray:
    """Ticks from 0 to `top`, at 1, 2 or 5 times a power of ten."""
    power = 10 ** math.floor(math.log10(top / most))
    step = next(size * power for size in (1, 2, 5, 10) if top / (size * power) <= most)
    return np.arange(0, top * (1 + 1e-9), step)


class Path(NamedTuple):
    plan: Scenario
    curve: FloatArray
    """From day 0, like the band."""
    band: FloatArray | None
    measures: tuple[Intervention, ...]

    @property
    def name(self) -> str:
        return translated(self.plan.name)

    @property
    def label(self) -> str:
        return measures_in_brief(self.plan)

    @property
    def short_label(self) -> str:
        return measures_in_brief(self.plan, with_names=False)


@dataclass(frozen=True)
class Picture:
    quantity: str
    bands: str
    """What they mean, if there are any."""
    start: date | None
    first: int
    last: int
    bottom: float
    top: float
    capacity: float
    paths: tuple[Path, ...]
    """The baseline first."""
    reports: tuple[FloatArray, FloatArray] | None
    """Their days and values."""
    reported_as: str
    credit: str
    context: str
    """What must stay with it on a slide."""
    today: int = 0
    """The day on which the paths begin."""
    forecast: FloatArray | None = None
    reached: int | None = None
    """A day on which the baseline reaches capacity, to be marked."""

    @property
    def ticks(self) -> list[float]:
        return [float(tick) for tick in round_steps(self.top, 6)]

    def within(self, values: FloatArray) -> FloatArray:
        """From `today` to `last`, with NaN above the chart."""
        shown = values[self.today : self.last + 1]
        return np.where(shown > self.top, np.nan, shown)

    def band_of(self, path: Path) -> FloatArray | None:
        return None if path.band is None else np.minimum(path.band[:, self.today : self.last + 1], self.top)

    def leaves(self, path: Path) -> int | None:
        """The last day before its curve first rises above the chart."""
        above = path.curve[self.today : self.last + 1] > self.top
        return self.today + max(int(above.argmax()) - 1, 0) if above.any() else None


def _top(highest: float) -> float:
    return _ROOM * highest if 1e-30 < highest < 1e30 else 1.0


def picture_of_comparison(compared: Compared) -> Picture:
    """It holds every curve, unless that would press the capacity and the data onto the axis."""
    scenario, gauge, last = compared.scenario, compared.gauge, compared.charted_days
    paths, framed = [], [np.array([0.0, gauge.capacity])]
    for course in compared.courses:
        paths.append(Path(course.plan, course.curve, course.band, course.measures))
        framed.append(before_it_breaks(course.curve[: course.problem.day + 2 if course.problem else None]))
        framed += [] if course.band is None else [course.band[1]]
    values, reports = np.concatenate(framed), None
    values, scale = values[np.abs(values) < 1e30], gauge.capacity
    if gauge.reported:
        days, counts = gauge.reported.points()
        reports = days[days <= last].astype(float), counts[days <= last]
        values, scale = np.append(values, reports[1]), max(scale, float(reports[1].max(initial=0)))
    is_cut = gauge.capacity and values.max() > FAR_OVER * scale
    return Picture(
        quantity=with_unit(capitalised(gauge.watching), scenario.series.unit if scenario.series else ""),
        bands=_("Bands hold 95 % of the plausible runs.") if compared.draws else "",
        start=scenario.start,
        first=0,
        last=last,
        bottom=_ROOM * float(values.min()),
        top=_top(2 * scale if is_cut else float(values.max())),
        capacity=gauge.capacity,
        paths=tuple(paths),
        reports=reports,
        reported_as=reported_name(gauge.reported) if gauge.reported else "",
        credit=translated(gauge.reported.credit) if gauge.reported else "",
        context=_("Scenarios, not predictions."),
    )


def picture_of_answer(report: Report) -> Picture:
    """Its height comes from the data, the capacity and the central curves as far as the ceiling, never from a band."""
    frame, found, is_answered = report.frame, report.estimates, report.outcome.is_an_answer
    first, data = max(frame.today - _BEFORE, found.first_day), found.data[frame.role]
    reports = reported_points(data, frame.role == "icu", first, frame.today)
    band = report.prospect.courses[0].band if is_answered else None  # the plans' would only muddy it
    paths = tuple(
        Path(c.plan, c.curve, None if k else band, c.measures)
        for k, c in enumerate(() if report.outcome is Outcome.TOO_FEW else report.prospect.courses)
    )
    highest = max([frame.capacity, *(float(path.curve[frame.today :].max()) for path in paths)])
    top = max(min(1.2 * highest, frame.ceiling), _top(float(reports[1].max(initial=0))))
    return Picture(
        quantity=capitalised(frame.quantity),
        bands="" if band is None else _("Grey band: the likely range with no change (eight in ten)."),
        start=frame.scenario.start,
        first=first,
        last=frame.horizon,
        bottom=0.0,
        top=top,
        capacity=frame.capacity,
        paths=paths,
        reports=reports,
        reported_as=points_name(frame.role == "icu"),
        credit=translated(frame.scenario.tracked_series[frame.role].credit),
        context=_("{data}. Scenarios, not predictions.", data=report.context),
        today=frame.today,
        forecast=found.bands[frame.role].middle if is_answered and report.forecast else None,
        reached=report.prospect.courses[0].turn_day if report.outcome is Outcome.REACHES else None,
    )
