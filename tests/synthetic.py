"""Made-up epidemics with known parameters."""

import numpy as np
import pandas as pd
from scipy import stats

from fracepi import Scenario, simulate

TRUTH = Scenario.from_dict(
    {
        "model": "sird",
        "order": 0.85,
        "days": 100,
        "parameters": {"transmission": 4e-6, "recovery": 0.12, "waning": 0, "disease_death": 0.005, "births": 3.15},
        "initial": {"S": 100_000, "I": 200, "R": 0},
    }
)


def noisy(seed: int, correlation: float = 0.7, proportional: bool = False) -> Scenario:
    """A scenario with wrong starting rates, whose data are TRUTH's cases with AR(1) noise."""
    cases, rng = simulate(TRUTH).states[:, 1], np.random.default_rng(seed)
    noise = [rng.normal()]
    for _ in cases[1:]:
        noise.append(correlation * noise[-1] + np.sqrt(1 - correlation**2) * rng.normal())
    values = cases + np.array(noise) * (0.05 * cases if proportional else 0.02 * cases.max())
    start = TRUTH.parameters | {"transmission": 2e-6, "recovery": 0.2}
    return TRUTH.replace(order=1, parameters=start, data={"name": "Made-up data", "values": values.tolist()})


def waves(days: int, seed: int = 0) -> list[float]:
    """Daily counts with several waves and a weekly rhythm."""
    t, rng = np.arange(days), np.random.default_rng(seed)
    level = np.exp(7 + 1.5 * np.sin(t / 30) + 0.8 * np.sin(t / 71)) * (1 + 0.4 * np.cos(2 * np.pi * t / 7))
    return [float(count) for count in rng.poisson(level * np.exp(rng.normal(0, 0.08, days)))]


def _delays(mean: float, shape: float) -> np.ndarray:
    """The chances of 0, 1, 2, … days, from a gamma distribution."""
    chances = np.diff(stats.gamma.cdf(np.arange(91) - 0.5, shape, scale=mean / shape))
    return np.asarray(chances / chances.sum())


def epidemic(seed: int, days: int = 240) -> pd.DataFrame:
    """`cases`, `icu`, `deaths` and the true `rt`, among 20 million people.

    It shares nothing with the model that tracks it: a renewal equation with chance, whose delays differ by seed.
    Rₜ wanders, and jumps when infections become very many or very few.
    """
    rng, total = np.random.default_rng(seed), days + 60
    generation = _delays(rng.uniform(4, 6), 3)[1:]
    infections, rt = np.full(total, 300.0), np.ones(total)
    level = target = rng.normal(0.1, 0.1)
    for day in range(30, total):
        if infections[day - 1] > 8000 and target > -0.05:
            target = rng.uniform(-0.35, -0.1)
        elif infections[day - 1] < 150 and target < 0.05:
            target = rng.uniform(0.1, 0.45)
        target += rng.normal(0, 0.02)
        level += 0.3 * (target - level)
        rt[day], past = np.exp(level), infections[:day][::-1][: len(generation)]
        infections[day] = rng.poisson(rt[day] * past @ generation[: len(past)] / generation[: len(past)].sum() + 1)

    def after(chances: np.ndarray) -> np.ndarray:
        return np.convolve(infections, chances)[:total]

    rhythm = np.array([0.5, 1.2, 1.35, 1.2, 1.15, 1, 0.6])[np.arange(total) % 7]
    admitted, beds = rng.poisson(0.01 * after(_delays(rng.uniform(10, 14), 5))), np.zeros(total + 400)
    for day in np.repeat(np.arange(total), admitted):
        beds[day : day + 1 + int(rng.gamma(1.2, 9))] += 1
    columns = {
        "cases": rng.poisson(0.4 * after(_delays(rng.uniform(6, 11), 4)) * rhythm * rng.lognormal(0, 0.1, total)),
        "icu": beds[:total],
        "deaths": rng.poisson(0.006 * after(_delays(rng.uniform(20, 27), 5)) * rhythm),
        "rt": rt,
    }
    return pd.DataFrame(columns, index=pd.date_range("2030-01-07", periods=total, name="date")).iloc[60:]


def winters(years, seed=0, last="2031-01-19", dip=0.15):
    """Made-up weekly cases, by Sunday. Each winter has its own height, and each working day of Christmas a `dip`."""
    rng, days = np.random.default_rng(seed), pd.date_range(end=last, periods=52 * years, freq="W")
    from_peak = (days.day_of_year.to_numpy() - 40 + 182) % 365 - 182
    heights = rng.lognormal(0, 0.25, 3000)[(days + pd.Timedelta(days=150)).year]
    week = [days - pd.Timedelta(days=back) for back in range(2, 7)]
    days_off = sum((day.day_of_year == 1) | ((day.month == 12) & (day.day >= 24)) for day in week)
    means = (200 + 3000 * heights * np.exp(-((from_peak / 50) ** 2))) * np.exp(-dip * days_off)
    return pd.Series(rng.poisson(means * rng.lognormal(0, 0.05, len(days))), days.rename("date"), name="cases")
