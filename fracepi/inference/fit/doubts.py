"""What a fit must warn of, in words."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.inference.fit.estimates import Estimate, Standing
from fracepi.inference.fit.rising import Assumed, Growth
from fracepi.inference.fit.unknowns import ORDER, POOL
from fracepi.text.wording import listing, number, rough

_TANGLED = 0.97
_POOR = 0.4  # the error, as a share of the data's own spread
_APART = 0.25  # of the growth rate
_MOST = 0.9  # of the real population
_ONE_WAVE = (
    " One model with fixed rates describes one wave: under Bring data, choose one wave's period, or a 7-day mean."
)


def poor_fit(data: FloatArray, rmse: float, advice: str = _ONE_WAVE) -> list[str]:
    """A warning, or none."""
    warning = f"The fit is poor: it typically misses by {number(rmse)}, where the data vary by {number(data.std())}."
    return [warning + advice] if rmse > _POOR * data.std() else []


def doubling_span(growth: Growth) -> str:
    _, shortest, longest = growth.doubling
    return f"{number(shortest, 2)} {f'to {number(longest, 2)}' if math.isfinite(longest) else 'or more'}"


def _lately(growth: Growth, latest: float | None) -> str:
    if latest is None or abs(latest - growth.rate) < _APART * growth.rate:
        return ""
    if latest <= 0:
        return " The last week of the data was no higher than the one before."
    pace = "faster" if latest > growth.rate else "slower"
    return f" The last week of the data rose {pace}, at a pace that doubles in {rough(math.log(2) / latest)} days."


def still_rising(growth: Growth, latest: float | None) -> str:
    return (
        f"The wave is still rising: the fitted curve doubles every {rough(growth.doubling[0])} days "
        f"({doubling_span(growth)}).{_lately(growth, latest)} These data cannot say when or how high it will peak."
    )


def growth_alone(assumed: Assumed, r0: Estimate, is_adopted: bool) -> str:
    (shortest, longest), days = map(rough, assumed.stage_range), rough(assumed.stage_days)
    if not is_adopted:
        return f"Growth alone does not fix R₀: a model in which a stage of the illness lasts {days} days fits as well."
    return (
        f"Growth alone does not fix R₀: it lies between about {rough(r0.low)} and {rough(r0.high)} if a stage of the "
        f"illness lasts {shortest} to {longest} days. The scenario assumes {days}."
    )


def no_memory(estimates: Sequence[Estimate]) -> list[str]:
    return [
        f"{e.title} sits on its bound of 1: the data ask for no memory{'' if e.name == ORDER else ' there'}."
        for e in estimates
        if e.standing is Standing.NO_MEMORY
    ]


def unfixed(estimates: Sequence[Estimate], is_growth_alone: bool) -> list[str]:
    texts = {
        Standing.ON_LOWER_BOUND: "sits on its lower bound, so it is a limit, not an estimate.",
        Standing.ON_UPPER_BOUND: "sits on its upper bound, so it is a limit, not an estimate.",
        Standing.IDLE: "barely affects the curve, so the data say nothing about it.",
    }
    found = [f"{e.title} {texts[e.standing]}" for e in estimates if e.standing in texts]
    dependent = [e.title for e in estimates if e.standing is Standing.DEPENDENT]
    if dependent and not is_growth_alone:
        them = "it" if len(dependent) == 1 else "them"
        found.append(f"{listing(dependent)} would change with that bound, so these data do not fix {them}.")
    return found


def tangled(estimates: Sequence[Estimate], samples: FloatArray) -> list[str]:
    """`samples` has a column for each estimate."""
    ranks = samples.argsort(axis=0).argsort(axis=0)
    informed = [column for column, estimate in enumerate(estimates) if estimate.standing is Standing.ESTIMATED]
    pairs = [
        f"{estimates[a].title} from {estimates[b].title}"
        for a, b in itertools.combinations(informed, 2)
        if abs(np.corrcoef(ranks[:, a], ranks[:, b])[0, 1]) > _TANGLED
    ]
    warning = f"The data can hardly tell {listing(pairs[:3], 'or')}: a change in one is made up for by the other."
    return [warning] if pairs else []


def about_the_population(estimates: Sequence[Estimate], population: float | None, is_rising: bool) -> list[str]:
    pool = next((estimate for estimate in estimates if estimate.name == POOL), None)
    if pool is None:
        return []
    if pool.value > _MOST * (population or math.inf):
        unchecked = "The model lets the wave run on through the whole population, as if nobody changed their behaviour."
        return [unchecked] if is_rising else []
    if pool.standing is Standing.ASSUMED:
        return ["The population is a stand-in, so the size of the peak means nothing. Give the real one with the data."]
    return [
        "The fitted population is not the real one: it stands in for distancing, testing and all else that "
        f"{'slows' if is_rising else 'ended'} the wave. Do not use it to judge what would have happened without those."
    ]
