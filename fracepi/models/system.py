"""A model made ready to compute with: its programs, and the roles that its flows imply."""

from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray, IntArray
from fracepi.models.compiler import compile_flows
from fracepi.models.expression import TIME, Call, Expression, names_in
from fracepi.models.machine import Program, evaluate
from fracepi.models.model import LIVING, Model


class Tally(NamedTuple):
    """A running total of flows, summed under the same operator as the compartments."""

    signs: tuple[float, ...]
    """What each flow adds to it: +1, −1 or 0."""
    like: int
    """The compartment whose order it takes."""


class System:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.names = model.compartment_names
        self.infected = self._marked("infected")
        self.dead = self._marked("dead")
        self.hospital = self._marked("hospital")
        self.people = ~self._marked("reservoir")
        self.living = self.people & ~self.dead
        roles = (self._marked("case"), self.infected & self.living, self.living)
        self.cases = next((role for role in roles if role.any()), np.ones_like(self.living))
        self.infections = np.array([flow.infection for flow in model.flows])
        self.signs = np.array([[float(f.target == n) - float(f.source == n) for f in model.flows] for n in self.names])
        self.definitions: dict[str, Expression] = {}
        if LIVING not in self.names + model.parameter_names:
            living: list[Expression] = [*self.named(self.living)] or [0.0]
            self.definitions[LIVING] = reduce(lambda a, b: Call("+", (a, b)), living)
        self._programs: dict[tuple[Tally, ...], Program] = {}
        self.program = self.with_tallies(())

    def _marked(self, flag: str) -> BoolArray:
        return np.array([getattr(compartment, flag) for compartment in self.model.compartments])

    def named(self, mask: BoolArray) -> list[str]:
        return [name for name, marked in zip(self.names, mask, strict=True) if marked]

    def with_tallies(self, tallies: tuple[Tally, ...]) -> Program:
        if tallies not in self._programs:
            signs = np.vstack([self.signs, *(tally.signs for tally in tallies)])
            self._programs[tallies] = compile_flows(
                self.names, self.model.parameter_names, self.definitions, self.model.rates, signs
            )
        return self._programs[tallies]

    def slopes(self, states: FloatArray, parameters: FloatArray, times: FloatArray | float = 0.0) -> FloatArray:
        return evaluate(self.program, self.program.slope_at, states, parameters, times)

    def jacobians(self, states: FloatArray, parameters: FloatArray) -> FloatArray:
        return evaluate(self.program, self.program.jacobian_at, states, parameters)

    def parameters_of(self, flows: BoolArray | np.bool_) -> list[str]:
        """The parameters that the marked flows use, in the order in which they first appear."""
        used = (name for flow in np.flatnonzero(flows) for name in names_in(self.model.rates[flow]))
        return [name for name in dict.fromkeys(used) if name in self.model.parameter_names]

    def own_rates(self, flows: BoolArray) -> list[str]:
        """Each marked flow's own rate: the first of its parameters, in the model's order, that is not a share."""
        found = []
        for flow in np.eye(len(flows), dtype=bool)[flows]:
            used = self.parameters_of(flow)
            found += [p.name for p in self.model.parameters if p.name in used and not p.share][:1]
        return sorted(set(found), key=self.model.parameter_names.index)

    @cached_property
    def _used(self) -> set[str]:
        used = {name for rate in self.model.rates for name in names_in(rate)}
        return used.union(*(names_in(tree) for name, tree in self.definitions.items() if name in used))

    @cached_property
    def depends_on_time(self) -> bool:
        return TIME in self._used

    @cached_property
    def dynamic(self) -> BoolArray:
        """Compartments that belong in equilibria and Jacobians. The others feed nothing: they only count."""
        return np.array([name in self._used for name in self.names]) | (self.signs < 0).any(axis=1)

    @cached_property
    def susceptible(self) -> BoolArray:
        return (self.signs[:, self.infections] < 0).any(axis=1) & ~self.infected

    @cached_property
    def fatal(self) -> BoolArray:
        """The flows that are deaths from the disease: those marked so, or else those that only infected people take."""
        marked = np.array([flow.fatal for flow in self.model.flows]) | (self.signs[self.dead] > 0).any(axis=0)
        if marked.any():
            return marked
        leaving = self.signs[self.people].sum(axis=0) < 0
        of_infected = (self.signs[self.infected] < 0).any(axis=0)
        natural = set(self.parameters_of(leaving & ~of_infected))
        flows = np.eye(len(leaving), dtype=bool)
        own_rate = np.array([bool(used := set(self.parameters_of(flow))) and not used & natural for flow in flows])
        return np.asarray(leaving & of_infected & own_rate)

    @cached_property
    def main_parameters(self) -> list[str]:
        """The first rate of infection and the first rate of recovery: the two sliders on show."""
        recoveries = (self.signs[self.cases] < 0).any(axis=0) & (self.signs[self.living & ~self.infected] > 0).any(
            axis=0
        )
        listed = self.model.parameter_names
        firsts = [min(used, key=listed.index) for f in (self.infections, recoveries) if (used := self.parameters_of(f))]
        return list(dict.fromkeys([*firsts, *listed]))[:2]

    @cached_property
    def populations(self) -> IntArray:
        """A number for each set of living compartments that flows connect, such as hosts and vectors; −1 for others."""
        labels = np.where(self.living, np.arange(len(self.names)), -1)
        for column in self.signs.T:
            ends = labels[(column != 0) & self.living]
            if len(ends) == 2:
                labels[labels == ends.max()] = ends.min()
        return labels

    def tally_of(self, flows: BoolArray) -> Tally:
        """A total of the marked flows, with the order of the deaths' compartment or else of their first source."""
        touched = self.signs[:, flows]
        candidates = np.concatenate(
            [np.flatnonzero(m) for m in (self.dead & touched.any(axis=1), (touched < 0).any(axis=1))]
        )
        return Tally(tuple(map(float, flows)), int(candidates[0]) if len(candidates) else 0)

    @cached_property
    def border_tallies(self) -> tuple[Tally, ...]:
        """For each compartment of people, what it gains by births and loses by leaving the model."""
        crosses = self.signs[self.people].sum(axis=0) != 0
        rows = ((i, self.signs[i] * crosses) for i in np.flatnonzero(self.people))
        return tuple(Tally(tuple(map(float, row)), int(i)) for i, row in rows if row.any())


@lru_cache(maxsize=64)
def system_of(model: Model) -> System:
    return System(model)
