"""Theorems of Labzai et al. (2023)."""

import math

import numpy as np

from fracepi.papers.checks import Check, Side, Subject
from fracepi.solver.continuous import TOLERANCE
from fracepi.text.language import _


def cubic(subject: Subject) -> tuple[float, float, float]:
    """a₁, a₂ and a₃ of the characteristic polynomial at the endemic state (equations 33 to 35)."""
    p, r0 = subject.rates, subject.analysis.r0
    mu = p.natural_death
    mild, ill = mu + p.onset + p.mild_recovery, mu + p.admission + p.disease_death
    return mu * r0 + ill, mu * (r0 - 1) * mild + mu * r0 * ill, mu * (r0 - 1) * mild * ill


def discriminant(subject: Subject) -> float:
    """With the usual sign: positive when all three roots are real."""
    a1, a2, a3 = cubic(subject)
    return 18 * a1 * a2 * a3 + (a1 * a2) ** 2 - 4 * a1**3 * a3 - 4 * a2**3 - 27 * a3**2


def _population_bound(subject: Subject) -> Check:
    # The Mittag-Leffler bound solves D^α N = Λ − μN: it is the population when the disease kills nobody.
    scenario = subject.scenario
    harmless = scenario.updated(parameters={"disease_death": 0, "hospital_death": 0})
    living, bound = subject.path.N, Subject(harmless).path.N
    shared = min(len(living), len(bound))
    day = 1 + int((living[1:shared] - bound[1:shared]).argmax()) if shared > 1 else 0
    return Check(
        _("Equation 13: the Mittag-Leffler bound on the population"),
        Side(_("N on day {day}", day=day), living[day]),
        Side("N(0) E_α(−μt^α) + (Λ/μ)(1 − E_α(−μt^α))", bound[day]),
        _("The day shown is the one on which the population comes closest to the bound."),
        subject.foreign,
        strict=False,
        slack=TOLERANCE * bound.max(),
    )


def _lyapunov(subject: Subject) -> Check:
    p, x = subject.rates, subject.path
    endemic = subject.analysis.first("endemic")
    if endemic:
        values = sum(
            v - endemic.state[name] * (1 + np.log(v / endemic.state[name])) for name, v in (("S", x.S), ("E", x.E))
        )
        obstacle = subject.unless(x.S[0] > 0 and x.E[0] > 0, _("It needs S and E to start above zero."))
        title = _("Theorem 7: the Lyapunov function of the endemic state")
        return subject.lyapunov(title, np.asarray(values), obstacle, _("It is shifted to be 0 at the equilibrium."))
    healthy = p.births / p.natural_death
    weight = healthy / p.transmission * (2 * p.natural_death + p.onset + p.mild_recovery)
    obstacle = subject.unless(
        subject.analysis.r0 <= 1 and math.isfinite(weight), _("It needs R₀ at most 1, with μ and β above 0.")
    )
    values = (x.S - healthy + x.E) ** 2 / 2 + weight * x.E
    return subject.lyapunov(_("Theorem 6: the Lyapunov function of the disease-free state"), values, obstacle)


def theorems(subject: Subject) -> list[Check]:
    a1, a2, a3 = cubic(subject)
    r0 = subject.analysis.r0
    no_endemic = subject.unless(
        r0 > 1 and subject.rates.natural_death > 0, _("It needs R₀ above 1, and natural deaths.")
    )
    value = discriminant(subject)
    if value > 0:
        sides = Side("", 0), Side(_("discriminant"), value)
        note = _("All three roots are real.")
    else:
        sides = Side("α", subject.order), Side("2/3", 2 / 3)
        note = _("The discriminant is {value:.3g}.", value=value)
    return [
        Check(_("Theorem 3: the disease-free state is stable"), Side("R₀", r0), Side("", 1), obstacle=subject.foreign),
        Check(
            _("Theorem 4: the endemic state is stable (Routh–Hurwitz)"),
            Side("a₃", a3),
            Side("a₁ a₂", a1 * a2),
            _(
                "It also needs a₁ = {a1:.3g}, a₂ = {a2:.3g} and a₃ to be positive, as they are whenever R₀ is above 1.",
                a1=a1,
                a2=a2,
            ),
            no_endemic,
        ),
        Check(
            _("Theorem 5: the endemic state is stable (discriminant)"),
            *sides,
            note + " " + _("The usual sign of the discriminant is used, the opposite of the printed one."),
            no_endemic,
            strict=False,
        ),
        _population_bound(subject),
        _lyapunov(subject),
    ]
