"""Whether small disturbances of an equilibrium fade, for many equilibria at once."""

from dataclasses import dataclass

import numpy as np

from fracepi.analysis.regions import margins
from fracepi.analysis.winding import ON_THE_EDGE, winding
from fracepi.base.arrays import ComplexArray, FloatArray, IntArray
from fracepi.base.deadline import check_time
from fracepi.models.operators import Operator
from fracepi.scenario.scenario import Scenario

ABSENT, STABLE, MARGINAL, UNSTABLE = range(4)
VERDICTS = {STABLE: "stable", MARGINAL: "marginal", UNSTABLE: "unstable"}

_ZERO = 1e-13  # an eigenvalue this small beside the largest is rounding
_EDGE = 1e-9


@dataclass(frozen=True)
class Spectra:
    """Linearisations, one a row. They do not depend on the orders."""

    present: np.ndarray
    jacobians: FloatArray
    eigenvalues: ComplexArray
    """Those that are zero up to rounding are exactly zero."""
    conserved: IntArray
    """How many of the zero eigenvalues only say that a population keeps its size."""

    def take(self, rows: IntArray) -> "Spectra":
        return Spectra(self.present[rows], self.jacobians[rows], self.eigenvalues[rows], self.conserved[rows])


def linearise(scenario: Scenario, states: FloatArray, parameters: FloatArray, fixed: IntArray) -> Spectra:
    """A row of `states` that holds NaN, or that has no finite Jacobian, is not `present`."""
    system = scenario.system
    kept = np.flatnonzero(system.dynamic)
    jacobians = system.jacobians(states, parameters)[:, kept[:, None], kept]
    present = ~np.isnan(states).any(axis=1) & np.isfinite(jacobians).all(axis=(1, 2)) & (len(kept) > 0)
    eigenvalues = np.zeros(jacobians.shape[:2], dtype=complex)
    eigenvalues[present] = np.linalg.eigvals(jacobians[present])
    sizes = np.abs(eigenvalues)
    scale = np.maximum(sizes.max(axis=1, initial=0), np.abs(np.einsum("kii->ki", jacobians)).max(axis=1, initial=0))
    eigenvalues[sizes <= _ZERO * scale[:, None]] = 0
    conserved = (fixed == np.arange(fixed.shape[1])).sum(axis=1)
    for row in np.flatnonzero(present & (conserved > 0)):
        eigenvalues[row, np.argsort(sizes[row])[: conserved[row]]] = 0
    return Spectra(np.asarray(present), jacobians, eigenvalues, conserved)


def mixed_winding(
    operator: Operator, orders: FloatArray, jacobian: FloatArray, eigenvalues: ComplexArray
) -> tuple[int, ComplexArray]:
    """Zero eigenvalues are nudged to the stable side, so that the count is of the other modes."""
    sizes = np.abs(eigenvalues)
    slowest = float(sizes[sizes > 0].min(initial=1.0))
    if not sizes.all():
        slowest *= 1e-6
        jacobian = jacobian - slowest * np.eye(len(jacobian))
    return winding(operator, orders, jacobian, slowest)


def judge(operator: Operator, orders: FloatArray, spectra: Spectra) -> tuple[IntArray, IntArray]:
    """A verdict and the number of growing modes, for each row of `orders` (those of the dynamic compartments)."""
    zero = spectra.eigenvalues == 0
    margin = np.where(zero, np.inf, margins(operator, orders[:, :1], spectra.eigenvalues))
    growing = (margin < -_EDGE).sum(axis=1)
    on_edge = (np.abs(margin) <= _EDGE).any(axis=1) | (zero.sum(axis=1) > spectra.conserved)
    for row in np.flatnonzero(spectra.present & (orders != orders[:, :1]).any(axis=1)):
        check_time()
        count, _ = mixed_winding(operator, orders[row].copy(), spectra.jacobians[row], spectra.eigenvalues[row])
        # Mixed orders conserve no population, so every zero eigenvalue is a direction of drift.
        growing[row], on_edge[row] = max(count, 0), count == ON_THE_EDGE or zero[row].any()
    verdicts = np.select([~spectra.present, growing > 0, on_edge], [ABSENT, UNSTABLE, MARGINAL], STABLE)
    return verdicts, growing
