"""A fit's uncertainty, by refitting to made-up data whose noise is like the residuals.

Residuals of an epidemic curve are strongly correlated, and fitting hides much of that. The noise is
taken as an AR(1) process plus white noise, with a size that may grow with the curve. Its settings
are weighed by their restricted likelihood, which allows for what the fit has absorbed, and each
replicate draws its own, so that doubt about the noise widens the intervals too.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.progress import Progress, silent
from fracepi.inference.fit.problem import Problem
from fracepi.text.language import _

_CORRELATIONS = (0.0, 0.15, 0.3, 0.45, 0.58, 0.7, 0.79, 0.86, 0.91, 0.95, 0.975)
_WHITE_SHARES = (0.0, 0.3, 0.7)
_SIZE_POWERS = (0.0, 0.5, 1.0)
_NOISE_FLOOR = 0.1  # of the peak, so that small early counts do not set the noise at the peak


class Noise(NamedTuple):
    correlation: float
    """From one step of the series to the next."""
    white_share: float
    shape: FloatArray
    """Its size at each point, up to a common factor."""
    squares: float
    """The whitened residuals' sum of squares."""
    log_likelihood: float


def _noises(steps: IntArray, predicted: FloatArray, residuals: FloatArray, directions: FloatArray) -> Iterator[Noise]:
    level = np.abs(predicted) / (np.abs(predicted).max() or 1.0) + _NOISE_FLOOR
    freedom = len(steps) - directions.shape[1]
    for correlation, white, power in itertools.product(_CORRELATIONS, _WHITE_SHARES, _SIZE_POWERS):
        # Subtracting `carry` times the previous point leaves a tridiagonal covariance.
        carry = np.append(0.0, correlation ** np.diff(steps).astype(float))
        factor = scipy.linalg.cholesky_banded(
            [(1 - white) * (1 - carry**2) + white * (1 + carry**2), -white * np.roll(carry, -1)], lower=True
        )
        table = np.column_stack([directions, residuals]) / level[:, None] ** power
        whitened = scipy.linalg.solve_banded(
            (1, 0), factor, table - carry[:, None] * np.roll(table, 1, axis=0), check_finite=False
        )
        diagonal = np.abs(np.diag(np.linalg.qr(whitened, mode="r"))) + 1e-150
        size = np.log(factor[0]).sum() + power * np.log(level).sum() + np.log(diagonal[:-1]).sum()
        yield Noise(correlation, white, level**power, diagonal[-1] ** 2, -size - freedom * np.log(diagonal[-1]))


def refits(
    problem: Problem, logs: FloatArray, starts: FloatArray, progress: Progress = silent
) -> tuple[FloatArray, float]:
    """A refit from each row of `starts`, and the expected correlation of neighbouring residuals."""
    rng, mesh = np.random.default_rng(1), problem.mesh_at(logs)
    predicted = problem.predict(logs, mesh)[0]
    directions, strengths = np.linalg.svd(problem.sensitivities(logs)[:, problem.free], full_matrices=False)[:2]
    directions = directions[:, strengths > 1e-6 * strengths[0]]
    steps = np.searchsorted(problem.series.days, problem.days)
    steps -= steps[0]
    noises = list(_noises(steps, predicted, problem.data - predicted, directions))
    likelihoods = np.array([noise.log_likelihood for noise in noises])
    weights = np.exp(likelihoods - likelihoods.max())
    weights /= weights.sum()

    replicates = []
    for choice in rng.choice(len(noises), len(starts), p=weights):
        correlation, white, shape, squares, _likelihood = noises[choice]
        shocks = rng.normal(size=steps[-1] + 1)
        shocks[1:] *= np.sqrt(1 - correlation**2)
        slow = scipy.linalg.solve_banded((1, 0), np.outer([1, -correlation], np.ones(len(shocks))), shocks)[steps]
        size = np.sqrt(squares / rng.chisquare(len(steps) - directions.shape[1]))
        made_up = predicted + size * shape * (np.sqrt(1 - white) * slow + np.sqrt(white) * rng.normal(size=len(steps)))
        replicates.append(np.abs(made_up) if problem.loss == "counts" else made_up)
    rows = problem.each(
        lambda k: problem.descend(starts[k], replicates[k], 20, 1e-4, mesh),
        range(len(starts)),
        progress,
        _("Measuring the uncertainty"),
    )
    return np.array(rows), float(weights @ [noise.correlation * (1 - noise.white_share) for noise in noises])
