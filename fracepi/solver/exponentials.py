"""The Caputo kernel as a sum of exponentials, which makes the whole past cost the same at every step.

    t^(α−1) / Γ(α) = (sin πα / π) ∫₀^∞ e^(−st) s^(−α) ds ≈ Σ_k w_k e^(−s_k t)

The trapezoid rule in log s gives the sum, with a relative error below 1e-6 from the finest step
up to 3,650 days. The rates s_k do not depend on the order, so their tables are made once.
"""

import math

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.jit import compiled, inner

FINEST_LEVEL = 24
"""A step at level L lasts 2^−L days."""

_SPACING = 0.56
RATES = np.concatenate(([0.0], 3e-7 * np.exp(_SPACING * np.arange(63))))


@compiled
def exponential_weights(orders: FloatArray) -> FloatArray:
    weights = np.zeros((len(orders), len(RATES)))
    for i in range(len(orders)):
        power = 1.0 - orders[i]
        if power == 0.0:
            weights[i, 0] = 1.0
            continue
        growth = math.exp(power * _SPACING)
        first = weights[i, 1] = _SPACING * math.sin(math.pi * power) / math.pi * RATES[1] ** power
        for k in range(2, len(RATES)):
            weights[i, k] = weights[i, k - 1] * growth
        # The endless tail of slower rates is shared between s = 0 and s₁, keeping its mass and its mean.
        to_slowest = first / math.expm1((1.0 + power) * _SPACING)
        weights[i, 0] = first / math.expm1(power * _SPACING) - to_slowest
        weights[i, 1] += to_slowest
    return weights


def _step_tables() -> FloatArray:
    """For each level: how much of z' = −s z + f survives a step, and what f at its two ends adds."""
    h = 0.5 ** np.arange(FINEST_LEVEL + 1)[:, None]
    y = h * RATES
    small = y < 1e-3
    safe = np.where(small, 1.0, y)
    whole = np.where(small, 1 - y / 2 + y**2 / 6 - y**3 / 24, -np.expm1(-safe) / safe)
    newer = np.where(small, 1 / 2 - y / 6 + y**2 / 24 - y**3 / 120, (1 - whole) / safe)
    decay = np.where(y < 60, np.exp(-np.minimum(y, 60)), 0.0)
    return np.stack([decay, h * (whole - newer), h * newer], axis=1)


STEP_TABLES = _step_tables()

_LASTING = np.array(
    [min(-(-np.count_nonzero(decay > 1e-9) // 8) * 8, len(RATES)) for decay in STEP_TABLES[:, 0]], dtype=np.uint64
)
"""For each level, how many modes outlast a step; a multiple of 8, for the vector units."""


@inner
def remember(
    weights: FloatArray, modes: FloatArray, tables: FloatArray, level: int, ends: FloatArray, recalled: FloatArray
) -> None:
    """Add a step with the slopes `ends` to the modes that outlast it, and `recall` for another step as long."""
    for i in range(len(modes)):
        total, older, newer = 0.0, ends[0, i], ends[1, i]
        for k in range(_LASTING[level]):
            decay = tables[level, 0, k]
            mode = modes[i, k] = decay * modes[i, k] + tables[level, 1, k] * older + tables[level, 2, k] * newer
            total += weights[i, k] * decay * mode
        recalled[i] = total


@inner
def recall(
    weights: FloatArray,
    modes: FloatArray,
    tables: FloatArray,
    last_level: int,
    ends: FloatArray,
    level: int,
    recalled: FloatArray,
) -> None:
    """What the past adds at the end of a step at `level`. The modes that `remember` skipped hold the last step only."""
    for i in range(len(modes)):
        for k in range(_LASTING[last_level], _LASTING[level]):
            modes[i, k] = tables[last_level, 1, k] * ends[0, i] + tables[last_level, 2, k] * ends[1, i]
        total = 0.0
        for k in range(_LASTING[level]):
            total += weights[i, k] * tables[level, 0, k] * modes[i, k]
        recalled[i] = total
