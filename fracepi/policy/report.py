"""A comparison as it is told: every figure rounded once, so that the sentences and the table agree."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from fracepi.policy.amounts import WHOLE_DAYS, Amount, Rounding
from fracepi.policy.cautions import Cautions, cautions_of
from fracepi.policy.compare import Compared, Course
from fracepi.policy.findings import Followed, Headline, headline_of
from fracepi.policy.outcomes import DAYS, FAR_OVER, TOTALS
from fracepi.scenario.scenario import Scenario


class Saving(Enum):
    """What becomes, after the horizon, of what a plan has saved by then."""

    LASTS = auto()
    NARROWS = auto()
    IS_LOST = auto()


class Cell(NamedTuple):
    figure: Amount | None = None
    change: Amount | None = None
    """From no action."""
    shape: str = ""
    """That of the curve, in a row about its peak."""
    is_later: bool = False
    """Whether the peak, or a day above capacity, comes after the horizon."""

    @property
    def is_unchanged(self) -> bool:
        """Whether the change is zero, and its whole interval too."""
        return self.change is not None and not any(self.change)


class Row(NamedTuple):
    key: str
    title: str
    cells: tuple[Cell, ...]
    rounding: Rounding


class Toll(NamedTuple):
    key: str
    change: Amount


class Account(NamedTuple):
    """What is said of one course."""

    course: Course
    followed: Followed | None = None
    height: Cell = Cell()
    days_over: Cell = Cell()
    postpones: bool = False
    toll: Toll | None = None
    saving: Saving = Saving.LASTS
    chance_over: int | None = None
    """In per cent, if the draws disagree."""


class Waiting(NamedTuple):
    days: int
    peak: Amount | None
    toll: Toll


@dataclass(frozen=True)
class Report:
    compared: Compared
    headline: Headline
    accounts: tuple[Account, ...]
    waiting: Waiting | None
    rows: tuple[Row, ...]
    cautions: Cautions

    @property
    def scenario(self) -> Scenario:
        return self.compared.scenario

    def is_far_over(self, account: Account) -> bool:
        """Whether its peak is so far above capacity that people would have reacted."""
        return bool(account.followed and 0 < FAR_OVER * self.scenario.capacity < account.followed.peak.value)

    @property
    def has_later_figures(self) -> bool:
        return any(cell.is_later for row in self.rows for cell in row.cells)

    @property
    def has_mixed_orders(self) -> bool:
        return not all(course.plan.conserves_people for course in self.compared.courses)

    @property
    def has_nothing_to_act_on(self) -> bool:
        """Whether there is no plan yet, and the curve only falls."""
        return len(self.accounts) == 1 and self.accounts[0].height.shape == "start"


def _rounding(compared: Compared, key: str) -> Rounding:
    if key in DAYS:
        return WHOLE_DAYS
    scenario, gauge, courses = compared.scenario, compared.gauge, compared.courses
    limits = [
        scenario.population,
        scenario.series.population if scenario.series else None,
        gauge.capacity if key == gauge.peak else None,
    ]
    return Rounding.of(
        [course.outcomes[key] for course in courses if key in course.outcomes],
        [
            changes[key]
            for course in courses
            for changes in (course.differences, course.cost_of_delay)
            if key in changes
        ],
        [limit for limit in limits if limit],
        scenario.counts_people,
    )


def _row(compared: Compared, key: str) -> Row:
    rounding, baseline, days = _rounding(compared, key), compared.courses[0], compared.scenario.days

    def cell(course: Course) -> Cell:
        if (reading := course.reading) is None:
            return Cell()
        amount, difference = course.outcomes.get(key), course.differences.get(key)
        peak = reading.peaks.get(key.removesuffix("_day"))
        is_over_later = key == "days_over" and compared.gauge.first_over(reading.curve, since=days + 1) is not None
        if is_over_later:  # the days within the horizon are then no gain
            difference = None
        return Cell(
            amount and rounding.figure(amount),
            rounding.change(difference, baseline.outcomes[key], course.outcomes[key]) if difference else None,
            peak.shape if peak else "",
            peak.shape == "peak" and peak.day > days if peak else is_over_later,
        )

    return Row(key, compared.gauge.title(key), tuple(map(cell, compared.courses)), rounding)


def _toll(changes: dict[str, Amount | None], cautions: Cautions) -> Toll | None:
    """Deaths, unless they rest on a rate that is assumed, or hard to believe."""
    keys = reversed(TOTALS) if cautions.assumed_deaths or cautions.deaths_per_100 else TOTALS
    return next((Toll(key, change) for key in keys if (change := changes.get(key)) and change.value), None)


def _saving(plan: Followed, baseline: Followed, key: str) -> Saving:
    last = min(plan.last_day, baseline.last_day)
    saved = baseline.reading.totals[key][: last + 1] - plan.reading.totals[key][: last + 1]
    at_horizon = saved[plan.course.plan.days]
    left = saved[last] / at_horizon if at_horizon > 0 else 1.0
    if left > 0.9:
        return Saving.LASTS
    return Saving.NARROWS if left > 0.1 else Saving.IS_LOST


def _account(compared: Compared, position: int, rows: tuple[Row, ...], cautions: Cautions) -> Account:
    course, untouched = compared.courses[position], compared.courses[0]
    if course.problem:
        return Account(course)
    followed, baseline = Followed.of(compared, course), None if untouched.problem else Followed.of(compared, untouched)
    cells = {row.key: row.cells[position] for row in rows}
    toll, chance = _toll({key: cell.change for key, cell in cells.items()}, cautions), course.chance_over
    return Account(
        course,
        followed,
        cells[compared.gauge.peak],
        cells.get("days_over", Cell()),
        baseline is not None and followed.postpones(baseline),
        toll,
        _saving(followed, baseline, toll.key) if toll and baseline else Saving.LASTS,
        min(max(round(100 * chance), 1), 99) if chance and chance < 1 else None,
    )


def _waiting(compared: Compared, rows: tuple[Row, ...], cautions: Cautions) -> Waiting | None:
    """For the first plan that is the first one later, and that changes a total."""
    for course in compared.courses:
        changes: dict[str, Amount | None] = {
            key: rounding.change(course.cost_of_delay[key], compared.courses[1].outcomes[key], course.outcomes[key])
            for key, _, _, rounding in rows
            if key in course.cost_of_delay
        }
        if course.delay and (toll := _toll(changes, cautions)):
            peak = changes.get(compared.gauge.peak)
            return Waiting(course.delay, peak if peak and peak.value else None, toll)
    return None


def report_of(compared: Compared) -> Report:
    """A model in which nobody dies gets no row of deaths."""
    cautions = cautions_of(compared)
    has_deaths = any(any(course.outcomes.get("deaths", ())) for course in compared.courses)
    keys = compared.gauge.keys if any(course.reading for course in compared.courses) else ()
    rows = tuple(_row(compared, key) for key in keys if key != "deaths" or has_deaths)
    accounts = tuple(_account(compared, position, rows, cautions) for position in range(len(compared.courses)))
    return Report(compared, headline_of(compared), accounts, _waiting(compared, rows, cautions), rows, cautions)
