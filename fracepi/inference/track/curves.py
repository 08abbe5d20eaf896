"""What a run of the model `care` shows of the three series, and of Rₜ."""

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.series import Role
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.tracking import TRANSMISSION
from fracepi.solver.levels import ReportedCases
from fracepi.solver.runner import Runner

Curves = dict[Role, FloatArray]


class Watcher:
    """Runs a scenario up to `days`. A run that stops early is filled up with NaN, as are the events of day 0."""

    def __init__(self, scenario: Scenario, days: int) -> None:
        system = self.system = scenario.system
        self._reported = ReportedCases(scenario)
        self.runner = Runner(scenario, self._reported.tallies, days)
        self._days = np.arange(days + 1)
        self._beds, self._dead = int(system.hospital.argmax()), int(system.dead.argmax())

    def states(self, state: FloatArray | None = None, bends: FloatArray | None = None) -> FloatArray:
        """The arguments are those of `Runner.run`."""
        states = self.runner.run(state=state, bends=bends).states
        missing = len(self._days) - len(states)
        return np.vstack([states, np.full((missing, states.shape[1]), np.nan)]) if missing else states

    def curves(self, states: FloatArray) -> Curves:
        cases, deaths = np.full((2, len(states)), np.nan)
        cases[1:], deaths[1:] = self._reported.after_day_0(states), states[1:, self._dead] - states[:-1, self._dead]
        return {"cases": cases, "icu": states[:, self._beds], "deaths": deaths}

    def rt(self, states: FloatArray) -> FloatArray:
        people, system = states[:, :-1], self.system
        susceptible = people @ system.susceptible / (people @ system.living)
        rates = self.runner.schedule.rates(self.runner.values).on(self._days)
        return np.asarray(rates[:, system.model.parameter_names.index(TRANSMISSION)] * susceptible)
