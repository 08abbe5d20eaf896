"""Which parameters R₀ responds to."""

import numpy as np

from fracepi.analysis.equilibria import basic_reproduction
from fracepi.scenario.scenario import Scenario

_STEP = 1e-5


def elasticities(scenario: Scenario) -> dict[str, float]:
    """∂ log R₀ / ∂ log p: the percentage by which R₀ moves when p rises by 1 %. The largest come first."""
    steps = _STEP * np.eye(len(scenario.parameters))
    if not len(steps):
        return {}
    with np.errstate(all="ignore"):
        raised, lowered = np.split(
            np.log(basic_reproduction(scenario, scenario.values * np.exp(np.vstack([steps, -steps])))), 2
        )
        slopes = (raised - lowered) / (2 * _STEP)
    pairs = [
        (name, round(float(slope), 7))
        for name, slope in zip(scenario.parameters, slopes, strict=True)
        if np.isfinite(slope)
    ]
    return dict(sorted(pairs, key=lambda pair: -abs(pair[1])))
