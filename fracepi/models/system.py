"""A model made ready to compute with: its programs, and the roles that its flows imply."""

from collections.abc import Sequence
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray, IntArray
from fracepi.models.compiler import MAX_INSTRUCTIONS, compile_flows
from fracepi.models.expression import TIME, Call, Expression, names_in, value_of
from fracepi.models.machine import Program, evaluate
from fracepi.models.model import LIVING, Model
from fracepi.models.stays import per_head


class Tally(NamedTuple):
    """A running total of flows, summed under the same operator as the compartments."""

    signs: tuple[float, ...]
    """What each flow adds to it: +1, −1 or 0."""
    like: int
    """The compartment whose order it takes."""


class System:
    def __init__(
        self,
        model: Model,
        main: tuple[str, ...] = (),
        definitions: dict[str, Expression] | None = None,
        most_instructions: int = MAX_INSTRUCTIONS,
    ) -> None:
        self.model, self._main, self._most_instructions = model, main, most_instructions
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
        self.admissions = self.signs[self.hospital].sum(axis=0) > 0
        self.definitions = definitions or {}
        if definitions is None and LIVING not in self.names + model.parameter_names:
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
            self._programs[tallies] = self._compiled(self.model.rates, signs)
        return self._programs[tallies]

    def _compiled(self, rates: Sequence[Expression], signs: FloatArray) -> Program:
        parameters = self.model.parameter_names
        return compile_flows(self.names, parameters, self.definitions, rates, signs, self._most_instructions)

    @cached_property
    def _per_head(self) -> dict[int, Expression]:
        """By flow, the rates k of the exits from infected people's compartments that are all k × the compartment."""
        found: dict[int, Expression] = {}
        for column in np.flatnonzero(self.infected & self.people):
            exits = np.flatnonzero(self.signs[column] < 0).tolist()
            rates = (per_head(self.model.rates[j], self.names[column], {*self.names, *self.definitions}) for j in exits)
            own = {flow: rate for flow, rate in zip(exits, rates, strict=True) if rate is not None}
            found |= own if len(own) == len(exits) else {}
        return found

    @cached_property
    def timed_exits(self) -> BoolArray:
        """For each compartment, the flows by which people leave it, if `stays` times it."""
        return (self.signs < 0) & np.isin(np.arange(len(self.model.flows)), list(self._per_head))

    @cached_property
    def timed(self) -> BoolArray:
        return np.asarray(self.timed_exits.any(axis=1))

    @cached_property
    def timed_sources(self) -> IntArray:
        """For each flow, the timed compartment that it leaves, or −1."""
        return np.where(self.timed_exits.any(axis=0), self.timed_exits.argmax(axis=0), -1)

    @cached_property
    def flow_program(self) -> Program:
        """Its slopes are the flows, and those that leave a timed compartment are per head."""
        rates = [self._per_head.get(flow, rate) for flow, rate in enumerate(self.model.rates)]
        return self._compiled(rates, np.eye(len(rates)))

    def exit_rates(self, parameters: FloatArray, times: FloatArray | float = 0.0) -> FloatArray:
        """For each row of `parameters`, each flow's rate per head if it leaves a timed compartment, or else 0."""
        program, states = self.flow_program, np.ones((len(parameters), len(self.names)))
        return np.where(self.timed_sources >= 0, evaluate(program, program.slope_at, states, parameters, times), 0.0)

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
    def spreading(self) -> BoolArray:
        """The infected compartments that infections arrive in, and those that can still lead to one."""
        flows, found = self.infections, np.zeros(len(self.names), dtype=bool)
        while True:
            causes = {name for flow in np.flatnonzero(flows) for name in _factors_in(self.model.rates[flow])}
            named = np.isin(self.names, list(causes)) | (not causes.isdisjoint(self.definitions))
            more = self.infected & (found | named | (self.signs[:, self.infections] > 0).any(axis=1))
            if (more == found).all():
                return found
            flows, found = np.asarray(self.signs[more].any(axis=0)), more

    @cached_property
    def in_next_generation(self) -> BoolArray:
        """The compartments that R₀ follows. A large system leaves out those that cannot matter."""
        return self.infected

    @cached_property
    def vaccinations(self) -> list[tuple[str, str]]:
        """Each susceptible compartment, and where a vaccine takes its people: to the vaccinated, or the immune."""
        immune = self.living & ~self.infected & ~self.susceptible
        sources = np.flatnonzero(self.susceptible & self.living)
        if self.model.vaccination:
            return [(self.names[source], self.model.vaccination[0]) for source in sources]
        recovered = immune & (self.signs[:, (self.signs[self.infected] < 0).any(axis=0)] > 0).any(axis=1)
        own = ((source, recovered & (self.populations == self.populations[source])) for source in sources)
        return [(self.names[source], self.named(targets)[-1]) for source, targets in own if targets.any()]

    def protected_share(self, values: FloatArray) -> float:
        """That of the susceptible whom a vaccine protects from before day 0."""
        known = dict(zip(self.model.parameter_names, values.tolist(), strict=True))
        return value_of(self.model.vaccination[1], known) if self.model.vaccination else 0.0

    def started(self, state: FloatArray, values: FloatArray) -> FloatArray:
        """The state on day 0, once those people have moved."""
        if self.model.vaccination is None:
            return state
        moving = np.where(self.susceptible & self.living, state * self.protected_share(values), 0)
        moving[self.names.index(self.model.vaccination[0])] = -moving.sum()
        return np.asarray(state - moving)

    @cached_property
    def has_intensive_care(self) -> bool:
        """Whether its people in hospital are just those of `care`'s intensive care."""
        return self.named(self.hospital) == ["ICU"]

    @cached_property
    def waning(self) -> BoolArray:
        """The flows by which people who are not infected become susceptible."""
        of_uninfected = (self.signs[self.living & ~self.infected] < 0).any(axis=0)
        return np.asarray(of_uninfected & (self.signs[self.susceptible] > 0).any(axis=0))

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
    def reporting(self) -> tuple[BoolArray, int] | None:
        """The flows of which a share is reported as cases, and the position of that share among the parameters."""
        for column, compartment in enumerate(self.model.compartments):
            if compartment.reported:
                return self.signs[column] < 0, self.model.parameter_names.index(compartment.reported)
        return None

    @cached_property
    def main_parameters(self) -> list[str]:
        """The sliders on show: unless the catalogue says, the first rate of infection and the first of recovery."""
        recoveries = (self.signs[self.cases] < 0).any(axis=0) & (self.signs[self.living & ~self.infected] > 0).any(
            axis=0
        )
        listed = self.model.parameter_names
        firsts = [min(used, key=listed.index) for f in (self.infections, recoveries) if (used := self.parameters_of(f))]
        return list(dict.fromkeys([*self._main, *firsts, *listed]))[: max(len(self._main), 2)]

    @cached_property
    def populations(self) -> IntArray:
        """A number for each set of living compartments that flows connect, such as hosts and vectors; −1 for others."""
        labels = np.where(self.living, np.arange(len(self.names)), -1)
        for column in self.signs.T:
            ends = labels[(column != 0) & self.living]
            if len(ends) == 2:
                labels[labels == ends.max()] = ends.min()
        return labels

    def loses_people_under(self, orders: FloatArray) -> bool:
        """Whether some flow is remembered differently by the compartment that it leaves and the one that it enters."""
        return any(len(set(orders[(flow != 0) & self.people].tolist())) > 1 for flow in self.signs.T)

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


def _factors_in(rate: Expression) -> set[str]:
    """Its names, without N where it only divides."""
    if isinstance(rate, Call) and rate.function == "/":
        return _factors_in(rate.arguments[0]) | set(names_in(rate.arguments[1])) - {LIVING}
    return set().union(*map(_factors_in, rate.arguments)) if isinstance(rate, Call) else set(names_in(rate))


@lru_cache(maxsize=64)
def system_of(model: Model) -> System:
    return System(model)
