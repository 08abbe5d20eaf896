"""What the one button does: scale a model to the data and choose what to free, from its flows alone."""

from typing import NamedTuple

import numpy as np

from fracepi.analysis.equilibria import basic_reproduction, everyone_susceptible
from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.base.errors import InputError
from fracepi.data.periods import as_reported
from fracepi.data.series import Series
from fracepi.inference.fit.scaling import population_powers
from fracepi.inference.fit.unknowns import ORDER, POOL, SEED
from fracepi.models.system import System
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import Observer
from fracepi.text.language import _

STAGE_RATES = (1 / 40, 1.0)
"""A stage of illness lasts from a day to six weeks. Without that, counts of new cases fit absurd rates as well."""

_LIFETIME = 80 * 365
_STAGE_RATE = 0.12
_FATAL_RATE = 0.001


class Plan(NamedTuple):
    scenario: Scenario
    free: tuple[str, ...]
    notes: tuple[str, ...] = ()
    stages: tuple[str, ...] = ()
    """Free rates that are kept within STAGE_RATES."""


def with_sums(scenario: Scenario) -> tuple[Scenario, tuple[str, ...]]:
    """With reports that make up for days without one as sums over those days, and notes on how they are compared."""
    if scenario.series is None or scenario.tracking:
        return scenario, ()
    series, note = as_reported(scenario.series)
    scenario, notes = (scenario.replace(data=series), (note,)) if note else (scenario, ())
    if series.kind == "admissions" and not scenario.system.admissions.any():
        return scenario, (*notes, _("This model has no hospital, so the admissions are compared with its new cases."))
    return scenario, notes


def _course(system: System, target: BoolArray) -> BoolArray:
    """The flows on the shortest way from infection into the `target` compartments, and the first way out of them."""
    entries = np.flatnonzero((system.signs[:, system.infections] > 0).any(axis=1))
    onward = ~system.infections & (system.signs[system.living] > 0).any(axis=0)
    paths: list[tuple[int, list[int]]] = [(int(entry), []) for entry in entries]
    chosen = np.zeros(len(onward), dtype=bool)
    for compartment, flows in paths:  # grows as it goes: a breadth-first search
        exits = np.flatnonzero(onward & (system.signs[compartment] < 0)).tolist()
        if target[compartment]:
            chosen[flows + exits[:1]] = True
            break
        reached = {at for at, _flows in paths}
        paths += [(to, [*flows, flow]) for flow in exits if (to := int(system.signs[:, flow].argmax())) not in reached]
    return chosen


def _only_way_out_is_death(system: System) -> bool:
    """For some compartment that the disease kills in."""
    dying, recovering = (
        (system.signs[:, flows] < 0).any(axis=1)
        for flows in (system.fatal, (system.signs[system.living] > 0).any(axis=0))
    )
    return bool((dying & ~recovering).any())


def _first_cases(series: Series, values: FloatArray, has_beds: bool) -> tuple[float, float]:
    """Rough numbers of active cases at the start, and of people who fall ill in all."""
    per_count = {"hospital": 10, "admissions": 10 if has_beds else 1, "deaths": 100, "new-deaths": 100}.get(
        series.kind, 1
    )
    if series.counts_events or series.is_running_total:
        events = np.abs(values if series.counts_events else np.diff(values, append=values[-1]))
        start, total = events[:7].mean() / series.usual_span / _STAGE_RATE, events.sum()
    else:
        start, total = abs(values[0]), 3 * np.abs(values).max()
    return per_count * max(start, 1e-5 * total), per_count * max(total, 1.0)


def _observed(scenario: Scenario) -> BoolArray:
    series, system = scenario.series, scenario.system
    is_of_beds = series and series.kind in ("hospital", "admissions") and system.hospital.any()
    return system.hospital if is_of_beds else system.cases


def _is_in_human_terms(scenario: Scenario) -> bool:
    return scenario.entry is not None and scenario.entry.paper is None


def _with_its_own_values(scenario: Scenario, series: Series, values: FloatArray) -> Plan:
    """Lengths of stay and shares that mean something by themselves are kept."""
    start, total = _first_cases(series, values, bool(scenario.system.hospital.any()))
    pool = min(4 * total, series.population or np.inf)
    initial = dict.fromkeys(scenario.initial, 0.0) | {"S": pool, "E": start, "I": start}
    note = _("The lengths of stay and the shares were kept as they were, and nobody starts immune.")
    return Plan(
        scenario.replace(initial=initial, uncertainty=None), (scenario.system.main_parameters[0], POOL, SEED), (note,)
    )


def stage_rates(scenario: Scenario) -> list[str]:
    """The rates along the illness, from infection to the end of what the data count."""
    system = scenario.system
    if _is_in_human_terms(scenario):
        return []
    powers = dict(zip(scenario.parameters, population_powers(system), strict=True))
    return [name for name in system.own_rates(_course(system, _observed(scenario))) if not powers[name]]


def _set_up_note(system: System, has_deaths: bool) -> str:
    sentences = [
        _(
            "The model was set up for one wave in these data: immunity lasts, births and other deaths follow an "
            "80-year life, only the main route of infection is open, and nobody starts immune."
        )
    ]
    if has_deaths:
        sentences.append(_("1 case in 1,000 is taken to die each day."))
    elif system.fatal.any():
        sentences.append(_("The data count no deaths, so the disease's death rate is 0 until you set it."))
    return " ".join(sentences)


def plan(scenario: Scenario, held_out: int = 0) -> Plan:
    """The last `held_out` data points are not looked at."""
    system, series = scenario.system, scenario.series
    if series is None:
        raise InputError(_("There are no data to fit. Bring some, or choose Germany's table."))
    Observer(scenario, series)  # refuses data that this model does not count
    values = series.points()[1]
    values = values[: len(values) - held_out]
    if scenario.tracking:
        raise InputError(
            _(
                "This scenario is tracked, and the automatic fit would replace that by fixed rates. "
                "Choose what may change, or another model."
            )
        )
    if _is_in_human_terms(scenario):
        return _with_its_own_values(scenario, series, values)
    observed = _observed(scenario)
    course = _course(system, observed)
    transmission = system.own_rates(system.infections)[:1]
    free = (*transmission, *system.own_rates(course), ORDER)
    was_set_up = any(
        path.startswith("initial.") for path in (scenario.uncertainty.fitted if scenario.uncertainty else ())
    )
    scenario = scenario.replace(order=float(scenario.orders.mean()), uncertainty=None)
    people = scenario.population
    starts_at_data = series.kind == "active" and abs(scenario.state[observed].sum() - values[0]) < 0.25 * values[0]
    if starts_at_data and not was_set_up and series.population and abs(people / series.population - 1) < 0.01:
        return Plan(scenario, free)

    start, total = _first_cases(series, values, bool(system.hospital.any()))
    pool = min(2 * total, series.population or np.inf) if (series.population or np.inf) > values.max() else 2 * total
    healthy = everyone_susceptible(system, scenario.state) * system.living
    if not (healthy * ~system.infected).any():
        raise InputError(_("The model has nobody to infect on day 0, so it cannot be scaled to the data."))
    powers = dict(zip(scenario.parameters, population_powers(system), strict=True))
    rates = {name: value * (pool / healthy.sum()) ** powers[name] for name, value in scenario.parameters.items()}
    leaves, enters = ((system.signs[system.living].sum(axis=0) * sign > 0) for sign in (-1, 1))
    of_uninfected = (system.signs[system.living & ~system.infected] < 0).any(axis=0)
    has_deaths = "deaths" in series.kind or _only_way_out_is_death(system)
    for flows, rate in (
        (system.infections | system.waning, 0.0),
        (system.fatal, _FATAL_RATE if has_deaths else 0.0),
        (leaves & of_uninfected, 1 / _LIFETIME),
    ):
        rates |= {
            name: rate
            for name in system.own_rates(flows)
            if name not in transmission and (not rate or not powers[name])
        }
    rates |= {name: pool ** powers[name] / _LIFETIME for name in system.own_rates(enters)}
    stages = tuple(stage_rates(scenario))
    rates |= dict.fromkeys(stages, _STAGE_RATE)
    rates |= {name: rates[name] or 0.1 * pool ** powers[name] for name in transmission}

    state = healthy * pool / healthy.sum()
    state[system.infected & ((system.signs[:, course] < 0).any(axis=1) | observed)] = start
    if series.kind == "hospital":
        state[observed] = start / 10
    scaled = scenario.replace(parameters=rates, initial=dict(zip(system.names, state.tolist(), strict=True)), order=1.0)
    r0 = float(basic_reproduction(scaled, scaled.values[None])[0])
    if 0 < r0 < np.inf:
        scaled = scaled.replace(parameters=rates | {name: rates[name] * 2 / r0 for name in transmission})
    notes = [_set_up_note(system, has_deaths)]
    if (series.counts_events or series.is_running_total) and not scenario.rule.stays:
        free = free[:-1]
        notes.append(
            _(
                "The order was held at 1: below 1 a running total can fall, which counts of cases or deaths never do. "
                "Free it yourself, or choose the operator Lengths of stay, under which none can."
            )
        )
    return Plan(scaled, (*free, POOL, SEED), tuple(notes), stages)
