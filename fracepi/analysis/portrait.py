"""Paths of the susceptible against the cases, from several starting states."""

import numpy as np

from fracepi.analysis.equilibria import everyone_susceptible
from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.models.system import System
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import below_zero
from fracepi.solver.runner import Runner

_STARTS = ((0.98, 0.02), (0.75, 0.25), (0.55, 0.03), (0.35, 0.3), (0.15, 0.1))  # shares susceptible and ill


def _hosts(system: System) -> BoolArray:
    """The population of the first cases. Another, such as their vectors, is not added to it."""
    own = system.populations == system.populations[(system.cases & system.living).argmax()]
    return np.asarray(own if (own & system.cases).any() and (own & ~system.cases).any() else system.living)


def across(system: System) -> BoolArray:
    """The compartments on the horizontal axis."""
    susceptible = system.susceptible & _hosts(system)
    return susceptible if susceptible.any() else _hosts(system) & ~system.cases


def upward(system: System) -> BoolArray:
    """Those on the vertical one."""
    return system.cases & (_hosts(system) | ~system.living)


def phase_paths(scenario: Scenario) -> list[FloatArray]:
    """Rows of (susceptible, cases): the scenario's own path, then the others. Each ends where it leaves real people."""
    scenario = scenario.with_fixed_rates() if scenario.over_time else scenario
    system, runner = scenario.system, Runner(scenario, days=max(scenario.days, 365))
    hosts = _hosts(system)
    healthy, first_ill = everyone_susceptible(system, scenario.state) * hosts, (system.infected & hosts).argmax()
    immune = np.flatnonzero(hosts & ~system.infected & ~system.susceptible)
    starts = [scenario.state]
    for susceptible, ill in _STARTS:
        state = np.where(hosts | system.dead, healthy * susceptible, scenario.state)
        state[first_ill] += healthy.sum() * ill
        state[immune[-1] if len(immune) else first_ill] += healthy.sum() * (1 - susceptible - ill)
        starts.append(state)
    paths = []
    for start in starts:
        states = runner.run(state=start).states
        broken = np.flatnonzero(below_zero(scenario, states).any(axis=1))
        states = states[: broken[0] + 1] if len(broken) else states
        paths.append(np.column_stack([states[:, axis(system)].sum(axis=1) for axis in (across, upward)]))
    return paths
