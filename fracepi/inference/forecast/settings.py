"""The forecast's settings. benchmarks/tuning.py fits the models' weights, and scores the others' neighbours."""

from dataclasses import dataclass, field

from fracepi.inference.forecast.trend import Model, Weights

_WEIGHTS = {
    Model("week", order=1.0, pool=100): (0.0, 0.07),
    Model("week", order=1.0, pool=1e6): (0.0, 0.08),
    Model("week", order=0.5, pool=100): (0.0, 0.03),
    Model("week", order=0.5, pool=1e6): (0.0, 0.03),
    Model("recent", order=1.0, pool=100): (0.33, 0.18),
    Model("recent", order=1.0, pool=1e6): (0.01, 0.2),
    Model("recent", order=0.5, pool=100): (0.0, 0.05),
    Model("recent", order=0.5, pool=1e6): (0.0, 0.06),
    Model("turning", order=1.0, pool=100): (0.23, 0.09),
    Model("turning", order=1.0, pool=1e6): (0.0, 0.1),
    Model("turning", order=0.5, pool=100): (0.0, 0.06),
    Model("turning", order=0.5, pool=1e6): (0.0, 0.06),
}


@dataclass(frozen=True)
class Settings:
    weights: Weights = field(default_factory=lambda: _WEIGHTS)
    pull: float = 0.26
    """Waves end and troughs refill: the share of the way to the half year's mean that is gone in four weeks."""

    years: int = 6
    """How many earlier ones make the season."""
    daily_years: int = 3
    """How many it takes for daily data. Their trend is good, and two waves can fall on the same weeks by chance."""
    holiday_doubt: float = 2.0
    """The larger, the more evidence a holiday needs."""
    to_usual: float = 0.8
    """The share of the way to the season's usual level that one member goes in four weeks."""

    forgetting: float = 0.995
    """What the members' record keeps of itself each period."""
    inertia: float = 5.0
    """How many origins' worth of record the members' first weights count for."""
    daily_inertia: float = 250.0
    """The same for daily data, whose last three days tell the trend well."""
    by_level: float = 0.75
    """An origin counts in the record by this power of its level, as misses at a peak matter most."""

    below: float = 1.31
    above: float = 0.93
    """The bands' widths, as multiples of the mean past error."""
    widest: float = 0.5
    """The most that a mean error is taken to be, in the logarithm, times the root of the weeks ahead."""
    band_forgetting: float = 0.99
    likeness: float = 1.0
    """A past error counts by the ratio of the lower level to the higher, then and now, to this power."""


CHOSEN = Settings()
