"""A scenario prepared once, to be run many times with other numbers."""

from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.deadline import check_time
from fracepi.models.system import Tally
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.schedule import Rates, schedule_of
from fracepi.solver.brakes import Switches
from fracepi.solver.continuous import TOLERANCE, Mesh, solve_continuous
from fracepi.solver.daily import march_daily
from fracepi.solver.levels import Level
from fracepi.solver.stays import march_stays


class Run(NamedTuple):
    states: FloatArray
    """A row for each day reached; a column for each compartment, then for each tally."""
    status: int
    mesh: Mesh | None
    measures: tuple[Intervention, ...] = ()
    """As they acted: each spell of a brake has its dates."""


class Runner:
    def __init__(
        self, scenario: Scenario, tallies: tuple[Tally, ...] = (), days: int | None = None, agreement: float = TOLERANCE
    ) -> None:
        self.agreement, self._scenario = agreement, scenario
        watched = {item.brake.watches for item in scenario.interventions if item.brake}
        self._levels = {key: Level(scenario, key) for key in watched}
        self._width = len(scenario.initial) + len(tallies)
        tallies += tuple(tally for level in self._levels.values() for tally in level.tallies)
        self.system, self.operator = scenario.system, scenario.rule
        self.program = self.system.flow_program if self.operator.stays else self.system.with_tallies(tallies)
        self.days = scenario.days if days is None else days
        self.schedule = scenario.schedule
        self.values, self.state, self.orders = scenario.values, scenario.state, scenario.orders
        self._signs = np.vstack([self.system.signs, *(tally.signs for tally in tallies)])
        self._order_of = np.array([*range(len(self.state)), *(tally.like for tally in tallies)])

    def run(
        self,
        values: FloatArray | None = None,
        state: FloatArray | None = None,
        orders: FloatArray | None = None,
        bends: FloatArray | None = None,
        mesh: Mesh | None = None,
    ) -> Run:
        """Run with the scenario's own numbers, except for those given. Safe to call from several threads.

        `bends` are added to the logarithms of the factors over time.
        """
        values = self.values if values is None else values
        orders = (self.orders if orders is None else orders)[self._order_of]
        initial = np.zeros(len(orders))
        initial[: len(self.state)] = self.state if state is None else state
        if not self._levels:
            run = self._march(self.schedule.rates(values, bends), orders, initial, mesh)
            return run._replace(measures=self._scenario.interventions)
        switches, names = Switches(self._scenario.interventions), self.system.model.parameter_names
        while True:
            measures = switches.measures
            rates = schedule_of(measures, self._scenario.over_time, names).rates(values, bends)
            run = self._march(rates, orders, initial, None)
            if not switches.find_next({key: level.curve(run.states, values) for key, level in self._levels.items()}):
                return run._replace(states=run.states[:, : self._width], measures=measures)

    def _march(self, rates: Rates, orders: FloatArray, initial: FloatArray, mesh: Mesh | None) -> Run:
        check_time()
        if self.operator.continuous:
            return Run(*solve_continuous(self.program, rates, orders, initial, self.days, mesh, self.agreement))
        states = np.empty((self.days + 1, len(initial)))
        states[0] = initial
        if self.operator.stays:
            last, status = march_stays(self.program, rates, self.system.timed_sources, self._signs, orders, states)
        else:
            present, past = self.operator.shares(orders)
            last, status = march_daily(self.program, rates, orders, self.operator.delay, present, past, states)
        return Run(states[: last + 1], status, None)
