"""Up to four plans against doing nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.progress import Progress, silent
from fracepi.inference.ensemble import INTERVAL, expect_draws, interval
from fracepi.policy.amounts import Amount
from fracepi.policy.following import OVER, Drawn, beyond_horizon, follow, follow_draws
from fracepi.policy.measures import days_braked, delay_between
from fracepi.policy.outcomes import Gauge, Reading
from fracepi.policy.plans import baseline_of, changes_in, plans_of
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import Notice, notices_of
from fracepi.solver.runner import Runner
from fracepi.text.language import translated


@dataclass(frozen=True)
class Course:
    """What one plan leads to."""

    plan: Scenario
    curve: FloatArray
    """Up to the horizon."""
    band: FloatArray | None
    measures: tuple[Intervention, ...]
    """With a brake's spells as dates."""
    problem: Notice | None
    """Why the run does not describe real people, if it does not. It then has no reading and no outcomes."""
    reading: Reading | None
    outcomes: dict[str, Amount]
    """Without those that the run does not reach."""
    differences: dict[str, Amount]
    """From the baseline, draw by draw. Empty for the baseline itself."""
    chance_over: float | None
    """The share of draws that exceed capacity, within the horizon or after it."""
    delay: int | None
    """By how many days it waits, if it is the first plan but later."""
    cost_of_delay: dict[str, Amount]
    """Its differences from the first plan, if it has a `delay`."""


@dataclass(frozen=True)
class Compared:
    scenario: Scenario
    gauge: Gauge
    courses: tuple[Course, ...]
    """The baseline first."""
    draws: int
    dropped: int
    """Draws in which some run broke down, and which are left out of every interval."""

    @property
    def charted_days(self) -> int:
        """The horizon, unless an outbreak with data is over so early that it would be squeezed into a corner."""
        series, days = self.scenario.series, self.scenario.days
        if series is None or any(course.problem for course in self.courses):
            return days
        highest = np.max([course.curve if course.band is None else course.band[1] for course in self.courses], axis=0)
        last = max(int(np.flatnonzero(highest >= OVER * highest.max())[-1]), series.last_day) + 2
        return last if 2 * last < days else days


def _seldom_unreached(key: str, *ensembles: Sequence[Drawn]) -> bool:
    return all(np.mean([key in draw.unreached for draw in draws]) <= INTERVAL[0] for draws in ensembles)


def _figures(key: str, draws: Sequence[Drawn]) -> FloatArray:
    return np.array([draw.figures[key] for draw in draws])


def _outcomes(central: Reading, draws: Sequence[Drawn]) -> dict[str, Amount]:
    """Where draws reach no peak, its interval has no upper end."""
    found = {}
    for key, value in central.reached().items():
        amount = Amount.among(value, _figures(key, draws))
        found[key] = amount if not draws or _seldom_unreached(key, draws) else amount._replace(high=None)
    return found


def _differences(
    central: Reading | None, other: Reading | None, draws: Sequence[Drawn], others: Sequence[Drawn]
) -> dict[str, Amount]:
    if central is None or other is None:
        return {}
    return {
        key: Amount.among(value - other.figures[key], _figures(key, draws) - _figures(key, others))
        if draws and others and _seldom_unreached(key, draws, others)
        else Amount(value - other.figures[key])
        for key, value in central.reached().items()
        if key not in other.unreached
    }


def _shared_draws(ensembles: Sequence[Sequence[Drawn | None]]) -> tuple[list[list[Drawn]], int]:
    """Each plan's draws that are sound in all plans, and how many are not. If most are not, none is kept."""
    sound = [all(draw) for draw in zip(*filter(None, ensembles), strict=True)]
    enough = sum(sound) >= max(len(sound) / 2, 2)
    kept = [
        [reading for reading, keep in zip(ensemble, sound, strict=False) if reading and keep and enough]
        for ensemble in ensembles
    ]
    return kept, len(sound) - (sum(sound) if enough else 0)


def compare(scenario: Scenario, with_uncertainty: bool = True, progress: Progress = silent) -> Compared:
    gauge, days, width = Gauge(scenario), scenario.days, len(scenario.initial)
    plans = [baseline_of(scenario), *plans_of(scenario)]
    until = max(map(beyond_horizon, plans))
    if with_uncertainty:
        expect_draws(plans[-1], until, len(plans), progress)
    runs = [Runner(plan, gauge.tallies).run() for plan in plans]
    problems = [
        next(iter(notices_of(plan, run.states[:, :width], run.status, None, run.by_group)), None)
        for plan, run in zip(plans, runs, strict=True)
    ]
    central = [
        None if problem else follow(plan, gauge, run.states, until)
        for plan, run, problem in zip(plans, runs, problems, strict=True)
    ]
    ensembles = []
    for done, (plan, reading) in enumerate(zip(plans, central, strict=True)):
        progress(done / len(plans), translated(plan.name))
        ensembles.append(follow_draws(plan, gauge, reading) if reading and with_uncertainty else [])
    drawn, dropped = _shared_draws(ensembles)

    def course(k: int) -> Course:
        plan, reading, draws = plans[k], central[k], drawn[k]
        delay = delay_between(plans[1], plan) if k > 1 and not changes_in(plan, plans[1]) else None
        exceeding = [draw.exceeds for draw in draws if gauge.capacity]
        braked = {"days_braked": Amount(days_braked(plan, runs[k].measures, days))} if plan.has_brake else {}
        return Course(
            plan=plan,
            curve=gauge.watched(runs[k].states),
            band=interval([draw.curve for draw in draws]).astype(float) if draws else None,
            measures=runs[k].measures,
            problem=problems[k],
            reading=reading,
            outcomes=_outcomes(reading, draws) | braked if reading else {},
            differences=_differences(reading, central[0], draws, drawn[0]) if k else {},
            chance_over=float(np.mean(exceeding)) if exceeding else None,
            delay=delay,
            cost_of_delay=_differences(reading, central[1], draws, drawn[1]) if delay else {},
        )

    return Compared(scenario, gauge, tuple(map(course, range(len(plans)))), max(map(len, drawn)), dropped)
