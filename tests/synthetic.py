"""Made-up epidemics with known parameters."""

import numpy as np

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
