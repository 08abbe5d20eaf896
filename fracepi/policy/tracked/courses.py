"""Each plan's course from the last day tracked, over the same draws."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.jit import in_parallel
from fracepi.base.progress import Progress, silent
from fracepi.inference.ensemble import Draws, draws_of, expect_draws, interval
from fracepi.policy.amounts import Amount
from fracepi.policy.measures import days_braked
from fracepi.policy.plans import baseline_of, plans_of
from fracepi.policy.tracked.frame import Frame, filled_up
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.tracking import TRANSMISSION
from fracepi.solver.levels import Level
from fracepi.solver.notices import below_zero
from fracepi.solver.runner import Runner
from fracepi.text.language import _, translated
from fracepi.text.wording import day_name, quoted

RANGE = (0.1, 0.9)
_TO_THE_END = 150  # days, in which nearly every infection has ended


class Run(NamedTuple):
    curve: FloatArray
    measures: tuple[Intervention, ...]
    toll: float
    days_braked: int


@dataclass(frozen=True)
class Course:
    """Its ranges hold eight in ten draws."""

    plan: Scenario
    curve: FloatArray
    """From day 0 to the horizon."""
    band: FloatArray | None
    measures: tuple[Intervention, ...]
    """With a brake's spells as dates."""
    turn: Amount | None
    """See Frame.turn. Its range is open where it goes beyond the horizon."""
    chance: float | None
    """The share of the draws that have a turn."""
    leaves: int | None
    """The first day above the ceiling."""
    peak: Amount
    peak_day: int
    soon: Amount
    days_over: Amount
    toll: Amount
    saved: Amount
    """The toll with no change, less its own, draw by draw."""
    toll_is_beyond: bool
    """Whether the curve gets so high in the weeks counted that its toll supposes that nobody reacts."""
    toll_is_open: bool
    """The same, for the top of its range."""
    days_braked: Amount | None

    @property
    def turn_day(self) -> int | None:
        return int(self.turn.value) if self.turn else None


@dataclass(frozen=True)
class Prospect:
    frame: Frame
    courses: tuple[Course, ...]
    """The unchanged path first. Empty if a run breaks down."""
    draws: int
    dropped: int


def stopped_on(plan: Scenario, day: int) -> tuple[Scenario, int]:
    """The plan with no infections from that day on, and the day by which those before have run their course."""
    stop = Intervention(parameter=TRANSMISSION, factor=0.0, start_day=day)
    return plan.model_copy(update={"interventions": (*plan.interventions, stop)}), day + _TO_THE_END


class _Runs:
    """Those of one plan."""

    def __init__(self, plan: Scenario, frame: Frame) -> None:
        self._plan, self._frame, self._toll_of = plan, frame, frame.toll_of
        self._level = Level(plan, frame.scenario.capacity_of)
        self._runner = Runner(plan, self._level.tallies, frame.horizon)
        self._cases, self._dead = Level(plan, "cases"), int(plan.system.dead.argmax())
        stopped, end = stopped_on(plan, frame.counted_until)
        self._stopped = Runner(stopped, self._cases.tallies, end)

    def _toll(self, *draw: Any) -> float:
        if self._toll_of is None:
            return 0.0
        states, today = self._stopped.run(*draw).states, self._frame.today
        if len(states) <= self._stopped.days:
            return np.nan
        if self._toll_of == "deaths":
            return float(states[-1, self._dead] - states[today, self._dead])
        return float(self._cases.curve(states, *draw[:1])[today + 1 :].sum())

    def __call__(self, *draw: Any) -> Run:
        """With a row of each table of the draws, or else with the plan's own values."""
        run, horizon = self._runner.run(*draw), self._frame.horizon
        people = run.states[:, : len(self._plan.initial)]
        if people.min() < 0 and below_zero(self._plan, people).any():
            return Run(np.full(horizon + 1, np.nan), run.measures, np.nan, 0)
        curve = filled_up(self._level.curve(run.states, *draw[:1]), horizon)
        curve = curve if self._plan.interventions else self._frame.without_return(curve)
        return Run(curve, run.measures, self._toll(*draw), days_braked(self._plan, run.measures, horizon))

    def over(self, draws: Draws | None) -> list[Run]:
        return in_parallel(lambda draw: self(*draw), list(zip(*draws, strict=True))) if draws else []


def _is_sound(run: Run) -> bool:
    return bool(run.curve.min() >= 0 and run.toll >= 0)


def _turn(frame: Frame, day: int, days: list[int]) -> Amount | None:
    if day > frame.horizon:
        return None
    if not days:
        return Amount(day)
    low, high = np.quantile(days, RANGE, method="nearest").tolist()
    return Amount(day, min(low, day), max(high, day) if high <= frame.horizon else None)


def _course(frame: Frame, plan: Scenario, runs: list[Run], unchanged: list[Run]) -> Course:
    """The central run comes first, then the draws."""
    (central, *draws), ahead = runs, slice(frame.today, None)

    def amount(figures: list[float]) -> Amount:
        return Amount.among(float(figures[0]), np.array(figures[1:]), RANGE)

    day, *days = (frame.turn(run.curve) or frame.horizon + 1 for run in runs)
    is_beyond, *are_beyond = (frame.is_beyond_counting(run.curve) for run in runs)
    return Course(
        plan=plan,
        curve=central.curve,
        band=interval([run.curve for run in draws], RANGE) if draws else None,
        measures=central.measures,
        turn=_turn(frame, day, days),
        chance=sum(one <= frame.horizon for one in days) / len(days) if days else None,
        leaves=frame.first_above(central.curve, frame.ceiling),
        peak=amount([float(run.curve[ahead].max()) for run in runs]),
        peak_day=frame.today + int(central.curve[ahead].argmax()),
        soon=amount([float(run.curve[frame.soon]) for run in runs]),
        days_over=amount([int(np.count_nonzero(run.curve[frame.today + 1 :] > frame.mark)) for run in runs]),
        toll=amount([run.toll for run in runs]),
        saved=amount([other.toll - run.toll for run, other in zip(runs, unchanged, strict=True)]),
        toll_is_beyond=is_beyond,
        toll_is_open=sum(are_beyond) > RANGE[0] * len(draws),
        days_braked=amount([run.days_braked for run in runs]) if plan.has_brake else None,
    )


def _check_starts(plans: list[Scenario], tracked: Scenario) -> None:
    for item in (item for plan in plans for item in plan.interventions if item.start_day < tracked.today):
        raise InputError(
            _(
                "The measure {name} starts on {day}, but plans start from the last day tracked, {today}. "
                "What was done before is already in the tracked transmission.",
                name=quoted(item.title),
                day=day_name(item.start_day, tracked.start),
                today=day_name(tracked.today, tracked.start),
            )
        )


def prospect_of(tracked: Scenario, with_uncertainty: bool = True, progress: Progress = silent) -> Prospect:
    frame = Frame.of(tracked)
    plans = [baseline_of(tracked), *plans_of(tracked)]
    _check_starts(plans, tracked)
    if with_uncertainty:
        expect_draws(plans[-1], frame.horizon, 2 * len(plans), progress)  # the toll takes a run of its own
    table = []
    for done, plan in enumerate(plans):
        progress(done / len(plans), translated(plan.name))
        runs = _Runs(plan, frame)
        table.append([runs(), *runs.over(draws_of(plan) if with_uncertainty else None)])
    sound = [all(map(_is_sound, draw)) for draw in zip(*table, strict=True)]
    if not sound[0]:
        return Prospect(frame, (), 0, 0)
    if 2 * sum(sound) <= len(sound):
        sound[1:] = [False] * (len(sound) - 1)
    kept = [[run for run, keep in zip(runs, sound, strict=True) if keep] for runs in table]
    courses = tuple(_course(frame, plan, runs, kept[0]) for plan, runs in zip(plans, kept, strict=True))
    return Prospect(frame, courses, sum(sound) - 1, len(sound) - sum(sound))
