"""Theorems of Djenina et al. (2022)."""

import scipy

from fracepi.papers.checks import Check, Side, Subject
from fracepi.text.language import _


def theorems(subject: Subject) -> list[Check]:
    p, x, order, r0 = subject.rates, subject.path, subject.order, subject.analysis.r0
    leaving = p.disease_death + p.natural_death + p.recovery
    lipschitz = subject.contraction(
        _("Lemma 2: each equation is a contraction"),
        _("largest Lipschitz constant β"),
        {
            "S": p.natural_death + p.transmission * x.I,
            "I": p.transmission * x.S - leaving,
            "R": p.natural_death + p.waning,
        },
    )
    ceiling = p.births / p.natural_death
    return [
        lipschitz,
        subject.picard(
            _("Theorem 3: a unique solution exists (Picard)"),
            "β Γ(T+α) / (Γ(T) Γ(α+1))",
            lambda days: lipschitz.left.value * scipy.special.poch(days, order) / scipy.special.gamma(order + 1),
        ),
        Check(
            _("Theorem 4: the disease-free state is stable"),
            Side("max{(δ+μ+e)(1−R₀), δ+η}", max(leaving * (1 - r0), p.natural_death + p.waning)),
            Side("2ᵅ", 2**order),
            obstacle=subject.unless(r0 < 1 and p.natural_death > 0, _("It needs R₀ below 1, and natural deaths.")),
        ),
        Check(
            _("Equation 36: the living stay in the invariant region"),
            Side(_("largest S+I+R"), x.N.max()),
            Side("θ/δ", ceiling),
            obstacle=subject.unless(
                x.N[0] <= ceiling and p.natural_death < 1, _("It needs a start inside the region, and δ below 1.")
            ),
            strict=False,
            slack=1e-12 * x.N[0],
        ),
    ]
