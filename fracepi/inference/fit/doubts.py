"""What a fit must warn of, in words."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.inference.fit.estimates import Estimate, Standing
from fracepi.inference.fit.rising import Assumed, Growth
from fracepi.inference.fit.unknowns import ORDER, POOL
from fracepi.text.audience import advice
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, number, rough

_TANGLED = 0.97
_POOR = 0.4  # the error, as a share of the data's own spread
_APART = 0.25  # of the growth rate
_MOST = 0.9  # of the real population
_WHY_UNFIXED = {
    Standing.ON_LOWER_BOUND: N_("{quantity} sits on its lower bound, so it is a limit, not an estimate."),
    Standing.ON_UPPER_BOUND: N_("{quantity} sits on its upper bound, so it is a limit, not an estimate."),
    Standing.LOOSE: N_("The data do not fix {quantity}: values far apart fit about as well."),
    Standing.IDLE: N_("{quantity} barely affects the curve, so the data say nothing about it."),
}
_TANGLED_PAIRS = (
    # Translators: each letter is the title of a fitted quantity, such as "Recovery".
    N_("The data can hardly tell {a} from {b}: a change in one is made up for by the other."),
    N_("The data can hardly tell {a} from {b} or {c} from {d}: a change in one is made up for by the other."),
    N_(
        "The data can hardly tell {a} from {b}, {c} from {d} or {e} from {f}: "
        "a change in one is made up for by the other."
    ),
)


def poor_fit(data: FloatArray, rmse: float, with_advice: bool = True) -> list[str]:
    """A warning, or none."""
    warning = _(
        "The fit is poor: it typically misses by {error}, where the data vary by {spread}.",
        error=number(rmse),
        spread=number(data.std()),
    )
    advice = _("One model with fixed rates describes one wave: fit the data of one wave alone, or their 7-day mean.")
    if rmse > _POOR * data.std():
        return [f"{warning} {advice}" if with_advice else warning]
    return []


def better_tracked(has_several_waves: bool, is_rising: bool) -> list[str]:
    """The way on, where one wave with fixed rates is the wrong question."""
    where = advice(_("See Track."), _("See fracepi track."))
    if has_several_waves:
        return [" ".join([_("These data hold several waves, which only moving rates can follow."), where])]
    if is_rising:
        return [" ".join([_("For a wave that is still rising, tracking says where it stands."), where])]
    return []


def doubling_span(growth: Growth) -> str:
    shortest, longest = growth.doubling[1:]
    if math.isfinite(longest):
        return _("{low} to {high}", low=number(shortest, 2), high=number(longest, 2))
    return _("{low} or more", low=number(shortest, 2))


def _lately(growth: Growth, latest: float | None) -> list[str]:
    """A sentence, if the data's last week departs from the fitted growth."""
    if latest is None or abs(latest - growth.rate) < _APART * growth.rate:
        return []
    if latest <= 0:
        return [_("The last week of the data was no higher than the one before.")]
    days = rough(math.log(2) / latest)
    if latest > growth.rate:
        return [_("The last week of the data rose faster, at a pace that doubles in {days} days.", days=days)]
    return [_("The last week of the data rose slower, at a pace that doubles in {days} days.", days=days)]


def still_rising(growth: Growth, latest: float | None) -> str:
    rising = _(
        "The wave is still rising: the fitted curve doubles every {days} days ({interval}).",
        days=rough(growth.doubling[0]),
        interval=doubling_span(growth),
    )
    return " ".join([rising, *_lately(growth, latest), _("These data cannot say when or how high it will peak.")])


def growth_alone(assumed: Assumed, r0: Estimate, is_adopted: bool) -> str:
    (shortest, longest), days = map(rough, assumed.stage_range), rough(assumed.stage_days)
    if not is_adopted:
        return _(
            "Growth alone does not fix R₀: a model in which a stage of the illness lasts {days} days fits as well.",
            days=days,
        )
    return _(
        "Growth alone does not fix R₀: it lies between about {low} and {high} if a stage of the "
        "illness lasts {shortest} to {longest} days. The scenario assumes {days}.",
        low=rough(r0.low),
        high=rough(r0.high),
        shortest=shortest,
        longest=longest,
        days=days,
    )


def no_memory(estimates: Sequence[Estimate]) -> list[str]:
    return [
        _("{quantity} sits on its bound of 1: the data ask for no memory.", quantity=e.title)
        if e.name == ORDER
        else _("{quantity} sits on its bound of 1: the data ask for no memory there.", quantity=e.title)
        for e in estimates
        if e.standing is Standing.NO_MEMORY
    ]


def unfixed(estimates: Sequence[Estimate], is_growth_alone: bool) -> list[str]:
    found = [_(_WHY_UNFIXED[e.standing], quantity=e.title) for e in estimates if e.standing in _WHY_UNFIXED]
    dependent = [e.title for e in estimates if e.standing is Standing.DEPENDENT]
    if not dependent or is_growth_alone:
        return found
    if len(dependent) == 1:
        moving = _("{quantity} would change with that bound, so these data do not fix it.", quantity=dependent[0])
    else:
        moving = _(
            "{quantities} would change with that bound, so these data do not fix them.", quantities=listing(dependent)
        )
    return [*found, moving]


def tangled(estimates: Sequence[Estimate], samples: FloatArray) -> list[str]:
    """`samples` has a column for each estimate."""
    ranks = samples.argsort(axis=0).argsort(axis=0)
    informed = [column for column, estimate in enumerate(estimates) if estimate.standing is Standing.ESTIMATED]
    pairs = [
        (estimates[a].title, estimates[b].title)
        for a, b in itertools.combinations(informed, 2)
        if abs(np.corrcoef(ranks[:, a], ranks[:, b])[0, 1]) > _TANGLED
    ][: len(_TANGLED_PAIRS)]
    titles = dict(zip("abcdef", itertools.chain(*pairs), strict=False))
    return [_(_TANGLED_PAIRS[len(pairs) - 1], **titles)] if pairs else []


def about_the_population(estimates: Sequence[Estimate], population: float | None, is_rising: bool) -> list[str]:
    pool = next((estimate for estimate in estimates if estimate.name == POOL), None)
    if pool is None:
        return []
    if pool.value > _MOST * (population or math.inf):
        if not is_rising:
            return []
        note = _("The model lets the wave run on through the whole population, as if nobody changed their behaviour.")
    elif pool.standing is Standing.ASSUMED:
        note = _(
            "The population is a stand-in, so the size of the peak means nothing. Give the real one with the data."
        )
    elif is_rising:
        note = _(
            "The fitted population is not the real one: it stands in for distancing, testing and all else that "
            "slows the wave. Do not use it to judge what would have happened without those."
        )
    else:
        note = _(
            "The fitted population is not the real one: it stands in for distancing, testing and all else that "
            "ended the wave. Do not use it to judge what would have happened without those."
        )
    return [note]
