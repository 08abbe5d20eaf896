"""Theorems of Djenina and Ouannas."""

import numpy as np
import scipy

from fracepi.papers.checks import Check, Side, Subject
from fracepi.text.language import _


def exit_rates(subject: Subject) -> dict[str, float]:
    """k₀ to k₄ of equation 29, by compartment."""
    p = subject.rates
    share, death = p.asymptomatic_share, p.natural_death
    return {
        "E": (1 - share) * p.onset + share * p.asymptomatic_onset + death + p.quarantine,
        "I": p.recovery + death + p.disease_death + p.admission,
        "A": p.asymptomatic_recovery + death,
        "Q": death + p.quarantine_recovery + p.quarantine_admission,
        "H": death + p.hospital_recovery + p.hospital_death,
    }


def lyapunov_weights(subject: Subject) -> tuple[float, float, float, float]:
    """θ₁ to θ₄ of equation 32, with the misprints in θ₃ and θ₄ corrected."""
    p, k = subject.rates, exit_rates(subject)
    first, last = p.reservoir_decay * p.natural_death, p.births * p.reservoir_transmission
    return (
        first,
        (first * p.transmission + last * p.shedding) / k["I"],
        (first * p.asymptomatic_infectivity * p.transmission + last * p.asymptomatic_shedding) / k["A"],
        last,
    )


def theorems(subject: Subject) -> list[Check]:
    p, x, order, r0 = subject.rates, subject.path, subject.order, subject.analysis.r0
    force = p.transmission * (x.I + p.asymptomatic_infectivity * x.A) / x.N + p.reservoir_transmission * x.M
    lipschitz = subject.contraction(
        _("Lemma 3.1: each equation is a contraction"),
        _("largest Lipschitz constant β"),
        {"S": p.natural_death + force, **exit_rates(subject), "R": p.natural_death, "M": p.reservoir_decay},
    )
    offset = scipy.special.gamma(2 - order) * scipy.special.rgamma(2 - 2 * order)
    values = np.dot(lyapunov_weights(subject), (x.E, x.I, x.A, x.M))
    inside = r0 < 1 and x.N[0] * p.natural_death <= p.births
    return [
        lipschitz,
        subject.picard(
            _("Theorem 3.1: a unique solution exists (Picard)"),
            "β |T⁽ᵅ⁾ − (1−α)⁽ᵅ⁾|",
            lambda days: lipschitz.left.value * abs(scipy.special.poch(days + 1 - order, order) - offset),
        ),
        Check(
            _("Theorem 3.2: the disease dies out from any start"),
            Side("R₀", r0),
            Side("", 1),
            _(
                "The proof takes it that no compartment goes negative. "
                "Daily steps that overshoot can break that, and the conclusion with it."
            ),
            subject.foreign,
        ),
        subject.lyapunov(
            _("Equation 31: the Lyapunov function of the disease-free state"),
            values,
            subject.unless(inside, _("It needs R₀ below 1, and its derivation needs a population of at most Λ/δ.")),
            _("The misprints in θ₃ and θ₄ are corrected."),
        ),
    ]
