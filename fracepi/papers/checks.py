"""A theorem's inequality, evaluated for one scenario."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from types import SimpleNamespace
from typing import NamedTuple

import numpy as np

from fracepi.analysis.summary import Analysis, analyze
from fracepi.base.arrays import FloatArray
from fracepi.models.operators import OPERATORS
from fracepi.scenario.scenario import Scenario
from fracepi.solver.simulate import simulate
from fracepi.solver.trajectory import Trajectory
from fracepi.text.language import _, ngettext, translated
from fracepi.text.wording import number

_LONGEST_HORIZON = 10**9


class Status(Enum):
    HOLDS = auto()
    FAILS = auto()
    DOES_NOT_APPLY = auto()


class Side(NamedTuple):
    label: str
    value: float

    @property
    def has_value(self) -> bool:
        return not math.isnan(self.value)


@dataclass(frozen=True)
class Check:
    title: str
    left: Side
    right: Side
    note: str = ""
    obstacle: str = ""
    """Why the theorem says nothing about this scenario, if it does not."""
    strict: bool = True
    slack: float = 0.0
    """The solver's own error, where one side comes from a run."""
    curve: FloatArray | None = None
    """A Lyapunov function, day by day."""

    @property
    def status(self) -> Status:
        if self.obstacle or not (self.left.has_value and self.right.has_value):
            return Status.DOES_NOT_APPLY
        left, right = self.left.value, self.right.value
        holds = left < right if self.strict else left <= right + self.slack
        return Status.HOLDS if holds else Status.FAILS


class Subject:
    """A scenario with fixed rates, and what the theorems need of it."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario.with_fixed_rates().model_copy(update={"groups": None})
        self._has_groups = scenario.groups is not None
        self.rates = SimpleNamespace(**dict(zip(scenario.parameters, scenario.values, strict=True)))
        self.order = scenario.common_order or math.nan

    @cached_property
    def trajectory(self) -> Trajectory:
        return simulate(self.scenario)

    @cached_property
    def analysis(self) -> Analysis:
        return analyze(self.scenario)

    @cached_property
    def path(self) -> SimpleNamespace:
        """Each compartment day by day, and N, the living people."""
        system, states = self.scenario.system, self.trajectory.states
        return SimpleNamespace(**dict(zip(system.names, states.T, strict=True)), N=states[:, system.living].sum(axis=1))

    @cached_property
    def foreign(self) -> str:
        """Why the paper's theorems are not about this scenario, or nothing if they are."""
        entry = self.scenario.entry
        if self._has_groups:
            return _("The paper proves it for one evenly mixed population, not for groups.")
        if entry and entry.operator != self.scenario.operator:
            return _("The paper proves it for the operator {name}.", name=translated(OPERATORS[entry.operator].name))
        return _("The paper proves it for one order, not mixed ones.") if math.isnan(self.order) else ""

    def unless(self, premise: object, otherwise: str) -> str:
        return self.foreign or ("" if premise else otherwise)

    def contraction(self, title: str, label: str, constants: dict[str, FloatArray | float]) -> Check:
        """Each equation's Lipschitz constant in its own compartment, the largest over the run."""
        sizes = {name: float(np.abs(values).max()) for name, values in constants.items()}
        listed = "; ".join(f"{name} {number(size)}" for name, size in sizes.items())
        note = _(
            "By equation, over this run: {constants}. As in the paper, each holds the other compartments fixed.",
            constants=listed,
        )
        return Check(title, Side(label, max(sizes.values())), Side("", 1), note, self.foreign)

    def picard(self, title: str, formula: str, bound: Callable[[int], float]) -> Check:
        """`bound` grows with the horizon. The note gives the longest horizon for which it stays below 1."""
        low, high = 0, _LONGEST_HORIZON
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if bound(middle) < 1 else (low, middle)
        if high == _LONGEST_HORIZON:
            reach = _("It guarantees a unique solution for any horizon.")
        else:
            reach = ngettext(
                "It guarantees a unique solution for {count:,} day.",
                "It guarantees a unique solution for {count:,} days.",
                low,
            )
        note = reach + " " + _("An explicit daily step has exactly one solution anyway.")
        label = _("{formula} at T = {days}", formula=formula, days=self.scenario.days)
        return Check(title, Side(label, bound(self.scenario.days)), Side("", 1), note, self.foreign)

    def lyapunov(self, title: str, values: FloatArray, obstacle: str, note: str = "") -> Check:
        later = float(values[1:].max()) if len(values) > 1 else math.nan
        meaning = _("With memory the function need not fall every day, but it may never pass its start.")
        sides = Side(_("largest later value"), later), Side(_("value on day 0"), float(values[0]))
        return Check(title, *sides, f"{meaning} {note}".strip(), obstacle, strict=False, curve=values)
