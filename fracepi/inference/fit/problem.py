"""A fit as a least-squares problem in the logarithms of its unknowns."""

import copy
import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Literal, TypeVar

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.jit import in_parallel
from fracepi.base.progress import Progress
from fracepi.inference.fit.plan import STAGE_RATES, Plan
from fracepi.inference.fit.unknowns import Box, unknowns_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.continuous import Mesh
from fracepi.solver.observation import Observer
from fracepi.solver.runner import Runner
from fracepi.text.language import N_, _, ngettext

T = TypeVar("T")
R = TypeVar("R")
Loss = Literal["squares", "counts"]
LOSSES: dict[Loss, str] = {"squares": N_("Least squares"), "counts": N_("Counts (Poisson deviance)")}


class Problem:
    def __init__(self, plan: Plan, loss: Loss, held_out: int = 0) -> None:
        """The last `held_out` data points are hidden from the fit."""
        scenario, series = plan.scenario, plan.scenario.series
        if series is None:
            raise InputError(_("There are no data to fit. Bring some, or choose Germany's table."))
        self.scenario, self.series, self.loss = scenario, series, loss
        days, data = series.points()
        self.days, self.data = days[: len(days) - held_out], data[: len(days) - held_out]
        seen = series.between(0, int(self.days[-1]))
        self.numbers, self.unknowns = unknowns_of(scenario.model_copy(update={"data": seen}), plan.free)
        self.unknowns = [
            replace(u, low=STAGE_RATES[0], high=STAGE_RATES[1]) if u.name in plan.stages else u for u in self.unknowns
        ]
        if len(self.data) < len(self.unknowns) + 3:
            raise InputError(
                ngettext(
                    "The data have {count:,} value, too few to fit {unknowns}. Choose a longer window, or free fewer "
                    "quantities.",
                    "The data have {count:,} values, too few to fit {unknowns}. Choose a longer window, or free fewer "
                    "quantities.",
                    len(self.data),
                    unknowns=ngettext("{count:,} unknown", "{count:,} unknowns", len(self.unknowns)),
                )
            )
        if not self.data.any():
            raise InputError(_("The data are all zero, so there is nothing to fit. Choose another window."))
        if loss == "counts" and self.data.min() < 0:
            raise InputError(
                _(
                    "The data hold negative values, which the loss for counts cannot take. "
                    "Use least squares or a 7-day mean."
                )
            )
        self.box = Box(self.unknowns)
        self.start = np.log([unknown.start for unknown in self.unknowns])
        self.observer = Observer(scenario, series)
        self._runner = Runner(scenario, self.observer.tallies, max(int(self.days[-1]), 1))
        self._powers = np.array([unknown.powers for unknown in self.unknowns])
        self._count, self._width = len(scenario.parameters), len(scenario.initial)
        self._size = float(np.abs(self.data).max())
        self.names = [unknown.name for unknown in self.unknowns]
        self.held: dict[int, float] = {}
        """The logarithms of unknowns that are assumed instead of fitted, by their position."""

    def holding(self, held: Mapping[int, float]) -> "Problem":
        other = copy.copy(self)
        other.held = self.held | dict(held)
        return other

    @property
    def free(self) -> list[int]:
        return [column for column in range(len(self.unknowns)) if column not in self.held]

    def with_held(self, logs: FloatArray) -> FloatArray:
        logs = logs.copy()
        logs[..., list(self.held)] = list(self.held.values())
        return logs

    def each(self, function: Callable[[T], R], items: Sequence[T], progress: Progress, doing: str) -> list[R]:
        """Map over all cores if a run is long. In short runs Python dominates, and threads only hinder."""
        operator, done = self._runner.operator, itertools.count()
        is_long = operator.continuous or self._runner.days * self._width > (3000 if operator.explicit else 400)

        def step(item: T) -> R:
            progress(next(done) / len(items), doing)
            return function(item)

        return in_parallel(step, items) if is_long else [step(item) for item in items]

    def numbers_at(self, logs: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Parameters, initial state and orders; a row of each for each row of `logs`, if it has rows."""
        numbers = self.numbers * np.exp((logs - self.start) @ self._powers)
        middle = self._count + self._width
        orders = np.minimum(numbers[..., middle:], self._runner.operator.highest_order)
        return numbers[..., : self._count], numbers[..., self._count : middle], orders

    def mesh_at(self, logs: FloatArray) -> Mesh | None:
        """Steps to keep fixed near this point, so that the continuous operator's result is smooth there."""
        run = self._runner.run(*self.numbers_at(logs))
        return run.mesh if len(run.states) > self.days[-1] else None

    def predict(self, logs: FloatArray, mesh: Mesh | None = None) -> tuple[FloatArray, float]:
        """The model on the data's days, and how far below zero its compartments go. A run that stops misses by far."""
        values, state, orders = self.numbers_at(logs)
        states = self._runner.run(values, state, orders, mesh=mesh).states
        if len(states) <= self.days[-1]:
            return np.full(len(self.days), 1e3 * self._size), self._size
        limit = 1e3 * self._size
        predicted = self.observer.curve(states, values)[self.days]
        return np.minimum(np.maximum(predicted, -limit), limit), min(max(-states.min(), 0.0), limit)

    def misses(self, predicted: FloatArray, data: FloatArray) -> FloatArray:
        """Residuals whose squares add up to the loss."""
        if self.loss == "squares":
            return predicted - data
        mean = np.maximum(predicted, 1e-9 * self._size)
        deviance = 2 * np.maximum(scipy.special.xlogy(data, data / mean) - data + mean, 0)
        return np.asarray(np.sign(mean - data) * np.sqrt(deviance) + (predicted - mean))

    def residuals(self, logs: FloatArray, data: FloatArray, mesh: Mesh | None = None) -> FloatArray:
        """The last one penalises negative people, so that no fit gains from them."""
        predicted, deficit = self.predict(logs, mesh)
        residuals = np.empty(len(data) + 1)
        residuals[:-1], residuals[-1] = self.misses(predicted, data), deficit
        return residuals

    def cost(self, logs: FloatArray) -> float:
        return float(np.square(self.residuals(logs, self.data)).sum())

    def descend(
        self, logs: FloatArray, data: FloatArray, steps: int, tolerance: float, mesh: Mesh | None
    ) -> FloatArray:
        """Levenberg–Marquardt from `logs`, for at most about `steps` iterations. Held unknowns stay as in `logs`."""
        if not (free := self.free):
            return logs
        box = Box([self.unknowns[column] for column in free]) if self.held else self.box

        def logs_at(angles: FloatArray) -> FloatArray:
            moved = logs.copy()
            moved[free] = box.logs(angles)
            return moved

        # Angles are shifted by a full turn, because MINPACK takes its step sizes from their magnitudes.
        angles = scipy.optimize.leastsq(
            lambda at: self.residuals(logs_at(at), data, mesh),
            box.angles(logs[free]) + 2 * np.pi,
            ftol=tolerance,
            xtol=1e-10,
            maxfev=steps * (len(free) + 1),
            factor=0.1,
            diag=box.half,
            full_output=True,
        )[0]
        return logs_at(angles)

    def sensitivities(self, logs: FloatArray) -> FloatArray:
        """How each predicted value moves with each unknown's logarithm. Steps go down, where no order is cut off."""
        mesh = self.mesh_at(logs)
        centre = self.predict(logs, mesh)[0]
        return np.column_stack(
            [(centre - self.predict(logs - step, mesh)[0]) / 1e-6 for step in 1e-6 * np.eye(len(logs))]
        )

    def scenario_at(self, logs: FloatArray) -> Scenario:
        values, state, orders = ([float(f"{x:.10g}") for x in part] for part in self.numbers_at(logs))
        mixed = isinstance(self.scenario.order, dict) or any(u.name.startswith("order.") for u in self.unknowns)
        return self.scenario.replace(
            parameters=dict(zip(self.scenario.parameters, values, strict=True)),
            initial=dict(zip(self.scenario.initial, state, strict=True)),
            order=orders if mixed else orders[0],
            days=max(self.scenario.days, self.series.last_day),
            uncertainty=None,
        )
