"""A fit's figures, and which of them the data really fix."""

import math
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.inference.ensemble import INTERVAL, interval, r0_of_each
from fracepi.inference.fit.problem import Problem
from fracepi.inference.fit.search import profile
from fracepi.inference.fit.unknowns import POOL, Unknown
from fracepi.text.language import N_, _, translated
from fracepi.text.wording import number

_NEAR = 1.02
_FAR = 1.1
_LOOSE = 100  # from one end of an interval to the other
_UNSEEN = 1e-6  # of the strongest direction's effect on the curve


class Standing(Enum):
    ESTIMATED = auto()
    NO_MEMORY = auto()
    """An order of 1, which is a result as well as a bound."""
    EVERYONE = auto()
    """The effective population is the real one."""
    ON_LOWER_BOUND = auto()
    ON_UPPER_BOUND = auto()
    ASSUMED = auto()
    IDLE = auto()
    """It barely affects the curve."""
    LOOSE = auto()
    """Others make up for it, as in a product of two rates, or its interval says next to nothing."""
    DEPENDENT = auto()
    """It follows from a value that is assumed or sits on a bound, or it differs in a fit that is as close."""


_ON_BOUND = (Standing.ON_LOWER_BOUND, Standing.ON_UPPER_BOUND)
_INSTEAD_OF_AN_INTERVAL = {
    Standing.EVERYONE: N_("the whole population"),
    Standing.ON_LOWER_BOUND: N_("its lower bound, not an estimate"),
    Standing.ON_UPPER_BOUND: N_("its upper bound, not an estimate"),
    Standing.ASSUMED: N_("assumed"),
}


class Estimate(NamedTuple):
    name: str
    title: str
    value: float
    low: float
    high: float
    standing: Standing = Standing.ESTIMATED

    @property
    def is_fixed(self) -> bool:
        return self.standing in (Standing.ESTIMATED, Standing.NO_MEMORY)

    def in_words(self, digits: int = 3) -> tuple[str, str]:
        """Its value and its interval; or, where the data do not fix it, what there is to say instead."""
        value = number(self.value, digits)
        if self.is_fixed:
            return value, _("{low} to {high}", low=number(self.low), high=number(self.high))
        if self.standing in _INSTEAD_OF_AN_INTERVAL:
            return value, translated(_INSTEAD_OF_AN_INTERVAL[self.standing])
        return "", _("not fixed by these data")


def _figures(problem: Problem, rows: FloatArray) -> FloatArray:
    """Each unknown and then R₀. Parameters are as the scenario holds them, which the effective population rescales."""
    values, states, _orders = problem.numbers_at(rows)
    names = problem.scenario.system.model.parameter_names
    columns = [
        values[:, names.index(name)] if name in names else np.exp(logs)
        for name, logs in zip(problem.names, rows.T, strict=True)
    ]
    return np.column_stack([*columns, r0_of_each(problem.scenario, values, states)])


def _own_standing(problem: Problem, unknown: Unknown, value: float, is_held: bool, is_idle: bool) -> Standing:
    ends_at_one = unknown.is_order and unknown.high == 1
    if ends_at_one and value > 0.9995:
        return Standing.NO_MEMORY
    if unknown.name == POOL and value * _NEAR > (problem.series.population or math.inf):
        return Standing.EVERYONE
    if is_held:
        return Standing.ASSUMED
    if value < unknown.low * _NEAR:
        return Standing.ON_LOWER_BOUND
    if not ends_at_one and value * _NEAR > unknown.high:
        return Standing.ON_UPPER_BOUND
    return Standing.IDLE if is_idle else Standing.ESTIMATED


def _probes(problem: Problem, logs: FloatArray, standings: Sequence[Standing]) -> list[FloatArray]:
    """The fit again, with each assumed value halved and each bound that was hit moved inwards by a factor of 2."""
    return [
        profile(problem, logs, [column], math.log(2 if standing is Standing.ON_LOWER_BOUND else 0.5))[-1]
        for column, standing in enumerate(standings)
        if standing in (*_ON_BOUND, Standing.ASSUMED)
    ]


def _are_made_up_for(sensitivities: FloatArray, standings: Sequence[Standing]) -> list[bool]:
    """The unknowns that take part in a change which leaves the curve as it is: the null space of the sensitivities."""
    free = np.flatnonzero([standing is Standing.ESTIMATED for standing in standings])
    share = np.zeros(len(standings))
    if len(free) > 1 and np.isfinite(columns := sensitivities[:, free]).all():
        _left, sizes, directions = np.linalg.svd(columns / np.linalg.norm(columns, axis=0), full_matrices=False)
        share[free] = np.linalg.norm(directions[sizes < _UNSEEN * sizes[0]], axis=0)
    return [bool(own > 0.1) for own in share]


def estimates_of(
    problem: Problem, logs: FloatArray, samples: FloatArray, rmse: float, rivals: Sequence[FloatArray] = ()
) -> tuple[Estimate, ...]:
    """One for each unknown, and then R₀. `rivals` are other fits that are about as close.

    An interval is widened to hold its estimate, and what a bound or a rival shows.
    """
    sensitivities = problem.sensitivities(logs)
    influence = np.sqrt(np.mean(sensitivities**2, axis=0))
    is_idle = (influence < 1e-3 * rmse) | (np.ptp(samples, axis=0) == 0)
    standings = [
        _own_standing(problem, unknown, math.exp(logs[column]), column in problem.held, is_idle[column])
        for column, unknown in enumerate(problem.unknowns)
    ]
    is_made_up_for = [*_are_made_up_for(sensitivities, standings), False]
    best, *probed = _figures(problem, np.array([logs, *rivals, *_probes(problem, logs, standings)]))
    drawn = _figures(problem, samples)
    ends = np.column_stack([interval(drawn[:, :-1]), np.quantile(drawn[:, -1], INTERVAL, method="nearest")])
    labels = [*((unknown.name, unknown.title) for unknown in problem.unknowns), ("r0", "R₀")]

    def estimate(column: int, standing: Standing) -> Estimate:
        value, (low, high) = float(best[column]), ends[:, column].tolist()
        moved = [
            other
            for other in (float(probe[column]) for probe in probed)
            if max(other, value) > min(other, value) * (_FAR if low <= other <= high else _NEAR)
        ]
        if moved and standing is Standing.ESTIMATED:
            standing = Standing.DEPENDENT
        if standing is Standing.ESTIMATED and (is_made_up_for[column] or 0 < _LOOSE * low < high):
            standing = Standing.LOOSE
        return Estimate(*labels[column], value, min(low, value, *moved), max(high, value, *moved), standing)

    return tuple(estimate(column, standing) for column, standing in enumerate([*standings, Standing.ESTIMATED]))
