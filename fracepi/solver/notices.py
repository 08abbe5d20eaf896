"""Where a run stops describing real people: on which day, and why."""

from typing import Literal, NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.scenario.scenario import Scenario
from fracepi.solver.continuous import TOLERANCE
from fracepi.solver.runner import Runner
from fracepi.solver.step import DIVERGED, NO_SOLUTION, TOO_FAST, TOO_MANY_STEPS, UNDEFINED
from fracepi.text.language import N_, _
from fracepi.text.wording import number, quoted

_ROUNDING = 1e-12
_RUNAWAY = 100  # times the population before anything went negative

_STOPS = {
    DIVERGED: N_("The run stops after day {day}: its numbers have grown too large to compute."),
    NO_SOLUTION: N_(
        "The run stops after day {day}: the implicit step to the next day did not converge. "
        "The days so far are shown. Lower the fastest rate, or choose another operator."
    ),
    UNDEFINED: N_(
        "The run stops after day {day}: a rate has no finite value there, "
        "as after a division by zero or the root of a negative number."
    ),
    TOO_FAST: N_(
        "The run stops after day {day}: the exits from a compartment add up to more than 1 a day, "
        "but under this operator a stay lasts at least a day."
    ),
    TOO_MANY_STEPS: N_(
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
    if scenario.conserves_people:
        return None
    system = scenario.system
    states = Runner(scenario, system.border_tallies, days).run().states
    people = states[:, : len(system.names)][:, system.people].sum(axis=1)
    return np.asarray(people - people[0] - states[:, len(system.names) :].sum(axis=1))


def notices_of(
    scenario: Scenario, states: FloatArray, status: int, drift: FloatArray | None, by_group: FloatArray | None = None
) -> tuple[Notice, ...]:
    notices = []
    last, sound = len(states) - 1, len(states)
    parts = states[:, None] if by_group is None else by_group[..., : states.shape[1]]
    negative = np.argwhere(below_zero(scenario, parts)) if parts.min() < 0 else np.empty((0, 3))
    if len(negative):
        sound, group, column = map(int, negative[0])
        notices.append(_negative(scenario, sound, group, column, parts[sound, group, column]))
        runaway = np.abs(states).max(axis=1) > _RUNAWAY * np.abs(states[:sound]).sum(axis=1).max()
        if runaway.any():
            day = int(runaway.argmax())
            text = _(
                "The model diverges: from day {day} its numbers exceed the population a hundredfold and mean nothing.",
                day=day,
            )
            notices.append(Notice("diverged", day, text))
    if status in _STOPS:
        notices.append(Notice("stopped", last, _(_STOPS[status], day=last)))
    if drift is not None and drift[:sound].any():
        day = int(np.abs(drift[:sound]).argmax())
        notices.append(_drift(day, drift[day], states[0, scenario.system.people].sum()))
    return tuple(notices)


def _drift(day: int, gained: float, population: float) -> Notice:
    if population and gained > 0:
        finding = N_(
            "With different orders, people are not conserved: "
            "by day {day} the model has gained {people} people, {percent} % of the population."
        )
    elif population:
        finding = N_(
            "With different orders, people are not conserved: "
            "by day {day} the model has lost {people} people, {percent} % of the population."
        )
    elif gained > 0:
        finding = N_(
            "With different orders, people are not conserved: by day {day} the model has gained {people} people."
        )
    else:
        finding = N_(
            "With different orders, people are not conserved: by day {day} the model has lost {people} people."
        )
    percent = number(100 * abs(gained) / population, 2) if population else None
    text = _(finding, day=day, people=number(abs(gained)), percent=percent)
    cause = _("A flow is remembered differently by the compartment it leaves and the one it enters.")
    return Notice("drift", day, f"{text} {cause}")


def _negative(scenario: Scenario, day: int, group: int, column: int, value: float) -> Notice:
    if scenario.rule.explicit:
        # Translators: "it" is a compartment that has fallen below zero.
        cause = _("One daily step takes more out of it than it holds; slower rates or an implicit operator avoid that.")
    elif scenario.rule.continuous:
        # Translators: "it" is a compartment that has fallen below zero.
        cause = _("A flow keeps draining it when it is empty.")
    else:
        cause = _(
            "An implicit one-day step through so fast an outbreak can have several solutions, and the one found "
            "from the day before is taken; the continuous operator avoids that."
        )
    title = scenario.system.model.compartments[column].title
    if scenario.groups:
        title = _("{compartment} in the group {name}", compartment=title, name=quoted(scenario.groups.names[group]))
    finding = _(
        "{compartment} falls below zero on day {day}, to {value}.", compartment=title, day=day, value=number(value)
    )
    return Notice("negative", day, " ".join([finding, cause, _("After that, these are not real people.")]))
