"""Up to four plans against doing nothing."""

from dataclasses import dataclass

import numpy as np

from fracepi.arrays import FloatArray
from fracepi.data.series import MAX_DAYS
from fracepi.export import Cell
from fracepi.inference.ensemble import draws_of, interval, run_draws
from fracepi.policy.amounts import Amount
from fracepi.policy.measures import delay_between
from fracepi.policy.outcomes import TITLES, Gauge
from fracepi.policy.plans import baseline_of, changes_in, plans_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import Notice, notices_of
from fracepi.solver.observation import against_data, shown_series, total_falls
from fracepi.solver.outlook import Peak
from fracepi.solver.runner import Runner
from fracepi.wording import day_name

_HARDLY_LOWER = 0.9


@dataclass(frozen=True)
class Course:
    """What one plan leads to."""

    plan: Scenario
    curve: FloatArray
    band: FloatArray | None
    outcomes: dict[str, Amount]
    differences: dict[str, Amount]
    """From the baseline, draw by draw. Empty for the baseline itself."""
    problem: Notice | None
    """Why the run does not describe real people, if it does not. Its outcomes are then empty."""
    later_peak: Peak
    """When the run is followed beyond its horizon."""
    postpones: bool
    forgets: bool
    """Whether a total falls noticeably, as fading memory can make it."""
    chance_over: float | None
    """The share of draws that exceed capacity."""
    delay: int | None
    """By how many days it waits, if it is the first plan but later."""
    cost_of_delay: dict[str, Amount]
    """Its differences from the first plan, if it has a `delay`."""

    @property
    def peak(self) -> Peak:
        return Peak.of(self.curve)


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
    def misfit(self) -> float | None:
        """The error against the scenario's data, if it is so large that the model cannot be about them."""
        if (series := shown_series(self.scenario)) is None:
            return None
        _, error = against_data(self.scenario, series)
        return error if error and error > 0.5 * np.sqrt(np.mean(series.points()[1] ** 2)) else None

    @property
    def first_start(self) -> int:
        """The day before which no plan acts. It is 0 if a plan has rates of its own."""
        plans = [course.plan for course in self.courses]
        if any(changes_in(plan, self.scenario) for plan in plans):
            return 0
        return min((item.start_day for plan in plans for item in plan.interventions), default=0)

    @property
    def rows(self) -> dict[str, str]:
        return {key: title for key, title in TITLES.items() if any(key in course.outcomes for course in self.courses)}

    def table(self) -> list[list[Cell]]:
        """A row for each plan and outcome, unrounded."""
        header: list[Cell] = [
            "scenario",
            "outcome",
            "value",
            "low",
            "high",
            "difference",
            "difference_low",
            "difference_high",
            "note",
        ]
        rows: list[list[Cell]] = [header]
        for course in self.courses:
            if course.problem:
                rows.append([course.plan.name, *[None] * 7, course.problem.text])
            for key, amount in course.outcomes.items():
                difference = course.differences[key][:3] if key in course.differences else (None,) * 3
                when = day_name(int(amount.value), self.scenario.start) if key == "peak_day" else None
                rows.append([course.plan.name, key, *amount[:3], *difference, when])
        return rows


def beyond_horizon(scenario: Scenario) -> int:
    """How far a run is followed to see whether a measure has only moved the peak out of sight."""
    return min(max(2 * scenario.days, scenario.days + 365), MAX_DAYS)


def _amount(key: str, value: FloatArray, samples: FloatArray | None) -> Amount:
    whole = key in ("peak_day", "days_over")
    if samples is None:
        return Amount(float(value), whole=whole)
    low, high = interval(samples)
    return Amount(float(value), float(min(low, value)), float(max(high, value)), whole)


def _postpones(peak: Peak, untouched: Peak) -> bool:
    return untouched.shape != "level" and peak.day > untouched.day + 3 and peak.value > _HARDLY_LOWER * untouched.value


def compare(scenario: Scenario, with_uncertainty: bool = True) -> Compared:
    gauge, days, width = Gauge(scenario), scenario.days, len(scenario.initial)
    plans = [baseline_of(scenario), *plans_of(scenario)]
    long_runs = [Runner(plan, gauge.tallies, beyond_horizon(scenario)).run() for plan in plans]
    runs = [Runner(plan, gauge.tallies).run() for plan in plans]
    problems = [
        next(iter(notices_of(plan, run.states[:, :width], run.status, None)), None)
        for plan, run in zip(plans, runs, strict=True)
    ]

    ensembles = {
        k: run_draws(plan, draws, gauge.tallies)
        for k, plan in enumerate(plans)
        if with_uncertainty and not problems[k] and (draws := draws_of(plan))
    }
    sound = [all(gauge.is_sound(states, days) for states in draw) for draw in zip(*ensembles.values(), strict=True)]
    kept: list[int] = np.flatnonzero(sound).tolist() if sum(sound) >= max(len(sound) / 2, 2) else []
    stacks = {k: np.array([ensemble[draw] for draw in kept]) for k, ensemble in ensembles.items() if len(kept)}
    sampled = {k: gauge.outcomes(stack) for k, stack in stacks.items()}
    central = [{} if problem else gauge.outcomes(run.states) for run, problem in zip(runs, problems, strict=True)]

    def differences(k: int, other: int) -> dict[str, Amount]:
        paired = k in sampled and other in sampled
        return {
            key: _amount(
                key,
                value - central[other][key],
                sampled[k][key] - sampled[other][key] if paired else None,
            )
            for key, value in central[k].items()
            if k != other and central[other]
        }

    later = [
        Peak.of(gauge.watched((long if gauge.is_sound(long.states, days) else run).states))
        for long, run in zip(long_runs, runs, strict=True)
    ]
    courses = []
    for k, plan in enumerate(plans):
        delay = delay_between(plans[1], plan) if k > 1 and not changes_in(plan, plans[1]) else None
        courses.append(
            Course(
                plan=plan,
                curve=gauge.watched(runs[k].states),
                band=interval(gauge.watched(stacks[k])) if k in stacks else None,
                outcomes={key: _amount(key, value, sampled.get(k, {}).get(key)) for key, value in central[k].items()},
                differences=differences(k, 0),
                problem=problems[k],
                later_peak=later[k],
                postpones=_postpones(later[k], later[0]),
                forgets=not problems[k] and total_falls(runs[k].states[:, width:]),
                chance_over=float(np.mean(sampled[k]["days_over"] > 0)) if k in sampled and gauge.capacity else None,
                delay=delay,
                cost_of_delay=differences(k, 1) if delay else {},
            )
        )
    return Compared(scenario, gauge, tuple(courses), len(kept), len(sound) - len(kept))
