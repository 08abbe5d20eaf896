"""Where a run stops describing real people: on which day, and why."""

from typing import Literal, NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.scenario.scenario import Scenario
from fracepi.solver.continuous import TOLERANCE
from fracepi.solver.runner import Runner
from fracepi.solver.step import DIVERGED, NO_SOLUTION, TOO_MANY_STEPS, UNDEFINED
from fracepi.text.wording import number

_ROUNDING = 1e-12
_RUNAWAY = 100  # times the population before anything went negative

_STOPS = {
    DIVERGED: "The run stops after day {day}: its numbers have grown too large to compute.",
    NO_SOLUTION: (
        "The run stops after day {day}: the implicit step to the next day did not converge. "
        "The days so far are shown. Lower the fastest rate, or choose another operator."
    ),
    UNDEFINED: (
        "The run stops after day {day}: a rate has no finite value there, "
        "as after a division by zero or the root of a negative number."
    ),
    TOO_MANY_STEPS: (
        "The run stops after day {day}: beyond it the solver cannot keep its error under 0.01 % of the peak. "
        "Lower the fastest rate, or shorten the horizon."
    ),
}


class Notice(NamedTuple):
    kind: Literal["negative", "diverged", "stopped", "drift"]
    day: int
    text: str


def below_zero(scenario: Scenario, states: FloatArray) -> np.ndarray:
    """Where values are negative by more than the solver's own error."""
    noise = TOLERANCE if scenario.rule.continuous else _ROUNDING
    return np.asarray(states < -noise * np.maximum.accumulate(np.abs(states), axis=0))


def population_drift(scenario: Scenario, days: int) -> FloatArray | None:
    """The change in the number of people, the dead included, that births and other deaths do not explain."""
    if scenario.common_order is not None:
        return None
    system = scenario.system
    states = Runner(scenario, system.border_tallies, days).run().states
    people = states[:, : len(system.names)][:, system.people].sum(axis=1)
    return np.asarray(people - people[0] - states[:, len(system.names) :].sum(axis=1))


def notices_of(scenario: Scenario, states: FloatArray, status: int, drift: FloatArray | None) -> tuple[Notice, ...]:
    notices = []
    last, sound = len(states) - 1, len(states)
    negative = np.argwhere(below_zero(scenario, states)) if states.min() < 0 else np.empty((0, 2))
    if len(negative):
        sound, column = map(int, negative[0])
        notices.append(_negative(scenario, sound, column, states[sound, column]))
        runaway = np.abs(states).max(axis=1) > _RUNAWAY * np.abs(states[:sound]).sum(axis=1).max()
        if runaway.any():
            day = int(runaway.argmax())
            text = (
                f"The model diverges: from day {day} its numbers exceed the population a hundredfold and mean nothing."
            )
            notices.append(Notice("diverged", day, text))
    if status in _STOPS:
        notices.append(Notice("stopped", last, _STOPS[status].format(day=last)))
    if drift is not None and drift[:sound].any():
        day = int(np.abs(drift[:sound]).argmax())
        population = states[0, scenario.system.people].sum()
        share = f", {number(100 * abs(drift[day]) / population, 2)} % of the population" if population else ""
        text = (
            f"With different orders, people are not conserved: by day {day} the model has "
            f"{'gained' if drift[day] > 0 else 'lost'} {number(abs(drift[day]))} people{share}. "
            "A flow is remembered differently by the compartment it leaves and the one it enters."
        )
        notices.append(Notice("drift", day, text))
    return tuple(notices)


def _negative(scenario: Scenario, day: int, column: int, value: float) -> Notice:
    if scenario.rule.explicit:
        cause = "One daily step takes more out of it than it holds; slower rates or an implicit operator avoid that."
    elif scenario.rule.continuous:
        cause = "A flow keeps draining it when it is empty."
    else:
        cause = (
            "An implicit one-day step through so fast an outbreak can have several solutions, and the one found "
            "from the day before is taken; the continuous operator avoids that."
        )
    title = scenario.system.model.compartments[column].title
    text = f"{title} falls below zero on day {day}, to {number(value)}. {cause} After that, these are not real people."
    return Notice("negative", day, text)
