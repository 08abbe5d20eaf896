"""Does memory help? Order 1, one order and mixed orders, on the same data and on days that they have not seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part, silent
from fracepi.inference.fit.doubts import poor_fit
from fracepi.inference.fit.memory_verdict import MIXED_ORDERS, NO_MEMORY, ONE_ORDER, TREND, Contender, verdict_of
from fracepi.inference.fit.method import rmse_of
from fracepi.inference.fit.plan import Plan, plan, with_sums
from fracepi.inference.fit.problem import Loss, Problem
from fracepi.inference.fit.search import best_fit
from fracepi.inference.fit.unknowns import ORDER, ORDERS
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import observed_curve
from fracepi.text.language import _, translated

_VARIANTS = {NO_MEMORY: (), ONE_ORDER: (ORDER,), MIXED_ORDERS: (ORDERS,)}
_TREND_POINTS = 14


@dataclass(frozen=True)
class MemoryTest:
    contenders: tuple[Contender, ...]
    """The three variants, then the trend."""
    held_out: int
    last_seen: int
    warnings: tuple[str, ...]

    @property
    def answer(self) -> str:
        return verdict_of(self.contenders).in_words()


def aicc(loss: float, points: int, unknowns: int) -> float:
    """For independent errors of unknown size, which counts as one more unknown."""
    k = unknowns + 1
    return points * math.log(max(loss, 1e-300) / points) + 2 * k + 2 * k * (k + 1) / (points - k - 1)


def _nested_fits(chosen: Plan, loss: Loss, held_out: int, progress: Progress) -> list[tuple[Problem, FloatArray]]:
    """Each variant also starts from the simpler one's answer, so that it never fits worse."""
    rates = [name for name in chosen.free if name.partition(".")[0] not in (ORDER, ORDERS)]
    fits: list[tuple[Problem, FloatArray]] = []
    for position, (name, orders) in enumerate(_VARIANTS.items()):
        problem = Problem(
            chosen._replace(scenario=chosen.scenario.replace(order=1.0), free=(*rates, *orders)), loss, held_out
        )
        simpler = {u.name: value for p, logs in fits[-1:] for u, value in zip(p.unknowns, logs, strict=True)}
        starts = [np.array([simpler.get(u.name, simpler.get(ORDER, 0.0)) for u in problem.unknowns])] if simpler else []
        # Translators: it stands before what is being done, as in "One order: Fitting".
        prefix = _("{variant}: ", variant=translated(name))
        fits.append((problem, best_fit(problem, starts, part(progress, position / 3, (position + 1) / 3, prefix))))
    return fits


def does_memory_help(
    scenario: Scenario, free: Sequence[str] | None = None, loss: Loss = "squares", progress: Progress = silent
) -> MemoryTest:
    """The last quarter of the data, at most four weeks, is held out."""
    scenario = with_sums(scenario)[0]
    whole = Plan(scenario, tuple(free)) if free else plan(scenario)
    if all(name.partition(".")[0] in (ORDER, ORDERS) for name in whole.free):
        raise InputError(_("Free at least one rate too: otherwise the model without memory has nothing to fit."))
    series = Problem(whole, loss).series
    days, data = series.points()
    held_out = max(min(len(data) // 4, 28 // series.usual_span), 1)
    shortened = _nested_fits(whole if free else plan(scenario, held_out), loss, held_out, part(progress, 0, 0.5))

    def missed(curve: FloatArray) -> float:
        reaches = len(curve) > days[-1]
        return float(np.sqrt(np.mean((curve[days] - data)[-held_out:] ** 2))) if reaches else math.inf

    contenders = []
    for name, (problem, logs), (early, early_logs) in zip(
        _VARIANTS, _nested_fits(whole, loss, 0, part(progress, 0.5, 1)), shortened, strict=True
    ):
        curve = observed_curve(early.scenario_at(early_logs), days=int(days[-1]))
        orders = tuple(
            math.exp(value) for unknown, value in zip(problem.unknowns, logs, strict=True) if unknown.is_order
        )
        score = aicc(problem.cost(logs), len(data), len(logs))
        contenders.append(Contender(name, missed(curve), curve, len(logs), rmse_of(problem, logs), score, orders))
    trend = _trend(days[:-held_out][-_TREND_POINTS:], data[:-held_out][-_TREND_POINTS:], int(days[-1]))
    contenders.append(Contender(TREND, missed(trend), trend))
    warnings = tuple(poor_fit(data, min(c.rmse for c in contenders if c.rmse is not None)))
    return MemoryTest(tuple(contenders), held_out, int(days[-held_out - 1]), warnings)


def _trend(days: np.ndarray, values: FloatArray, last: int) -> FloatArray:
    """A straight line through the logarithms, or through the values where some are not positive."""
    positive = bool((values > 0).all())
    line = np.polyval(np.polyfit(days, np.log(values) if positive else values, 1), np.arange(last + 1))
    line[: days[0]] = np.nan
    return np.asarray(np.exp(line) if positive else line)
