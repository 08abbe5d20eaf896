"""How good a forecast was."""

import numpy as np

from fracepi.base.arrays import FloatArray

QUANTILES = np.round([0.01, 0.025, *np.arange(1, 20) * 0.05, 0.975, 0.99], 3)
MEDIAN = len(QUANTILES) // 2


def weighted_interval_score(quantiles: FloatArray, truth: FloatArray) -> FloatArray:
    """Bracher et al. (2021), as twice the mean pinball loss. The last axis of `quantiles` follows QUANTILES."""
    excess = quantiles - truth[..., None]
    return np.asarray(2 * (((excess > 0) - QUANTILES) * excess).mean(axis=-1))


def band_of(quantiles: FloatArray, share: float) -> tuple[FloatArray, FloatArray]:
    """The ends of the central band that should hold this share of outcomes."""
    low = int(np.abs(QUANTILES - (1 - share) / 2).argmin())
    return quantiles[..., low], quantiles[..., -1 - low]


def covered(quantiles: FloatArray, truth: FloatArray, share: float) -> np.ndarray:
    low, high = band_of(quantiles, share)
    return np.asarray((low <= truth) & (truth <= high))
