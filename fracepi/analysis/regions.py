"""With one order, stability is a region of the complex plane that every eigenvalue must lie in."""

import numpy as np

from fracepi.base.arrays import ComplexArray, FloatArray
from fracepi.models.operators import Operator


def margins(operator: Operator, orders: FloatArray, eigenvalues: ComplexArray) -> FloatArray:
    """How far inside the stable region each eigenvalue lies, in radians or relative size; negative outside it.

    All four regions are bounded by 1/W(z) on |z| = 1, or by s^α on Re s = 0. The arrays broadcast.
    """
    with np.errstate(all="ignore"):
        if operator.atangana_baleanu:  # a Möbius map takes its region onto the plain nabla one
            present, past = operator.shares(orders)
            eigenvalues = past * eigenvalues / (1 - present * eigenvalues)
        angle, size = np.abs(np.angle(eigenvalues)), np.abs(eigenvalues)
        outside_wedge = angle - orders * np.pi / 2
        if operator.continuous:
            return np.asarray(outside_wedge)
        turn = (angle - np.pi) / (2 - orders) if operator.explicit else angle / orders
        edge = (2 * np.cos(np.clip(turn, -np.pi / 2, np.pi / 2))) ** orders
        beyond_edge = (size - edge) / (size + edge)
        if operator.explicit:
            return np.where(outside_wedge < 0, outside_wedge, np.minimum(outside_wedge, -beyond_edge))
        return np.where(outside_wedge > 0, outside_wedge, np.where(np.isfinite(size), beyond_edge, 1.0))


def region_edge(operator: Operator, order: float, reach: float, points: int = 120) -> ComplexArray:
    """The closed edge of the region; the continuous operator's wedge is drawn out to `reach`.

    It encloses the stable values for the explicit operator, and the unstable ones for the others.
    """
    if operator.continuous:
        upper = np.concatenate(([0], reach * np.exp(1j * np.linspace(order * np.pi / 2, 0, 12))))
    else:
        # Evenly spaced near z = −1, and evenly in |1 − z|^α near z = 1, where low orders move fastest.
        spread = np.linspace(0, 1, points // 2)
        angles = np.unique(np.pi * np.concatenate([spread, spread ** (1 / order)]))
        base = (2 * np.sin(angles / 2)) ** order * np.exp(1j * order * (angles - np.pi) / 2)
        present, past = operator.shares(np.array(order))
        upper = base / (np.exp(1j * angles * operator.delay) * (present * base + past))
    return np.concatenate([upper, upper[::-1].conj()])
