"""Runs of a scenario over the draws of its uncertainty."""

import time
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from fracepi.analysis.equilibria import basic_reproduction
from fracepi.base.arrays import FloatArray
from fracepi.base.deadline import expect
from fracepi.base.jit import cores, in_parallel
from fracepi.base.progress import Progress, silent
from fracepi.models.system import Tally
from fracepi.scenario.orders import MIN_ORDER
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.schedule import bend_places
from fracepi.solver.observation import Observer, shown_series
from fracepi.solver.runner import Runner

T = TypeVar("T")
INTERVAL = (0.025, 0.975)
_AGREEMENT = 3e-3
"""Draws only feed rounded intervals, so under `caputo` they skip the third mesh that would prove their accuracy."""


class Draws(NamedTuple):
    """A row for each draw."""

    values: FloatArray
    states: FloatArray
    orders: FloatArray
    bends: FloatArray
    """Added to the logarithms of the factors over time."""


def draws_of(scenario: Scenario) -> Draws | None:
    """The same uncertainty always gives the same draws, so that scenarios can be compared draw by draw."""
    uncertainty = scenario.uncertainty
    if not uncertainty or not (uncertainty.fitted or uncertainty.ranges):
        return None
    count, model = uncertainty.draws, scenario.system.model
    places = bend_places(scenario.over_time)
    unbent = np.ones(sum(len(path.days) for path in scenario.over_time.values()))
    centres = scenario.values, scenario.state, scenario.orders, unbent
    draws = Draws(*(np.tile(centre, (count, 1)) for centre in centres))

    def columns(path: str) -> FloatArray:
        group, _, name = path.partition(".")
        if not name:
            return draws.orders
        if group == "over_time":
            name, _, day = name.partition(".")
            position = places[name].start + scenario.over_time[name].days.index(int(day))
            return draws.bends[:, position : position + 1]
        position = (model.parameter_names if group == "parameters" else model.compartment_names).index(name)
        return {"parameters": draws.values, "initial": draws.states, "order": draws.orders}[group][
            :, position : position + 1
        ]

    for path, factors in uncertainty.fitted.items():
        columns(path)[:] *= np.resize(factors, count)[:, None]
    for path, (low, high) in uncertainty.ranges.items():
        strata = np.random.default_rng(list(path.encode())).permutation(count)  # a Latin hypercube
        columns(path)[:] = low + (high - low) * (strata[:, None] + 0.5) / count
    shares = [parameter.share for parameter in model.parameters]
    draws.values[:, shares] = np.minimum(draws.values[:, shares], 1)  # a moved slider may carry its draws past the end
    orders = np.clip(draws.orders, MIN_ORDER, scenario.rule.highest_order)
    return draws._replace(orders=orders, bends=np.log(np.maximum(draws.bends, 1e-300)))


def expect_draws(scenario: Scenario, days: int, plans: int = 1, progress: Progress = silent) -> None:
    """Times one run, to say at once how long all the draws of so many `plans` will take."""
    if scenario.uncertainty and (scenario.uncertainty.fitted or scenario.uncertainty.ranges):
        Runner(scenario, days=1).run()  # which loads the kernel
        runner, began = Runner(scenario, (), days, _AGREEMENT), time.thread_time()
        runner.run()
        expect((time.thread_time() - began) * scenario.uncertainty.draws * plans / cores(), progress)


def read_draws(
    scenario: Scenario,
    draws: Draws,
    read: Callable[[FloatArray, FloatArray], T],
    tallies: tuple[Tally, ...] = (),
    days: int | None = None,
) -> list[T]:
    """What is `read` from each draw's states and parameters. A run that stops early is shorter than the others."""
    runner = Runner(scenario, tallies, days, _AGREEMENT)
    return in_parallel(lambda draw: read(runner.run(*draw).states, draw[0]), list(zip(*draws, strict=True)))


def interval(samples: ArrayLike, ends: tuple[float, float] = INTERVAL) -> FloatArray:
    """The ends of the central 95 % of the rows, or those other quantiles."""
    return np.asarray(np.quantile(np.asarray(samples), ends, axis=0))


def interval_around(value: float, samples: ArrayLike, ends: tuple[float, float] = INTERVAL) -> tuple[float, float]:
    """The interval of the samples, widened to hold the value."""
    low, high = interval(samples, ends).tolist()
    return min(low, value), max(high, value)


def curve_band(scenario: Scenario, days: int) -> FloatArray | None:
    """The 95 % band round the observed curve. It ends where more than one draw in twenty has stopped."""
    if (draws := draws_of(scenario)) is None:
        return None
    observer = Observer(scenario, shown_series(scenario))
    expect_draws(scenario, days)
    curves = read_draws(scenario, draws, observer.curve, observer.tallies, days)
    length = int(np.quantile([len(curve) for curve in curves], 0.05, method="lower"))
    return interval(np.array([curve[:length] for curve in curves if len(curve) >= length]))


def r0_of_each(scenario: Scenario, values: FloatArray, states: FloatArray) -> FloatArray:
    """For each row of parameter values, with its own initial state."""
    return np.array(
        [basic_reproduction(scenario, row[None], state)[0] for row, state in zip(values, states, strict=True)]
    )


def r0_interval(scenario: Scenario) -> tuple[float, ...]:
    """Its two ends, or nothing if the draws leave R₀ as it is."""
    if (draws := draws_of(scenario)) is None:
        return ()
    low, high = np.quantile(r0_of_each(scenario, draws.values, draws.states), INTERVAL, method="nearest").tolist()
    return (low, high) if high > 1.01 * low else ()
