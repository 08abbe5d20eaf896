"""Theorems of Sitthiwiratham et al. (2021)."""

from fracepi.papers.checks import Check, Side, Subject
from fracepi.text.language import _


def thresholds(subject: Subject) -> tuple[float, float]:
    """The printed transmissions at which the disease-free state has a flip, and a Neimark–Sacker point."""
    p = subject.rates
    ill, exposed = p.recovery + p.natural_death, p.onset + p.natural_death
    per_person = p.natural_death / p.births
    return (
        per_person * (ill - 2) * (exposed - 2) / (ill + p.onset - 2),
        per_person * (ill * exposed - ill - exposed) / (ill + p.onset - 1),
    )


def theorems(subject: Subject) -> list[Check]:
    p = subject.rates
    flip, sacker = thresholds(subject)
    other = subject.unless(
        subject.order == 1 and p.transmission == p.exposed_transmission,
        _("The paper proves it at order 1, with β₁ = β₂."),
    )
    no_threshold = ""
    if max(p.recovery, p.onset, p.waning) + p.natural_death >= 2:
        no_threshold = _("It needs γ+μ, φ+μ and τ+μ below 2: a faster stage overshoots even with no transmission.")
    elif not flip > 0:
        no_threshold = _("The threshold is not positive: that needs γ+μ+φ above 2.")
    transmission = Side(_("transmission β"), p.transmission)
    return [
        Check(
            _("Theorem 1: an endemic state exists"),
            Side("", 1),
            Side("R₀", subject.analysis.r0),
            _("This one is necessary as well as sufficient, under every operator and order."),
            "" if p.births and p.natural_death else _("It needs births and natural deaths."),
        ),
        Check(
            _("Theorem 4: the disease-free state has not flipped"),
            transmission,
            Side(_("flip threshold"), flip),
            _(
                "Past the threshold an eigenvalue of the daily map is below −1, and disturbances alternate and grow. "
                "It moves both transmissions together, where Bifurcations moves one."
            ),
            other or no_threshold,
        ),
        Check(
            _("Theorem 5: the Neimark–Sacker threshold"),
            transmission,
            Side(_("printed threshold"), sacker),
            obstacle=other
            or _("The disease-free eigenvalues are always real, so this is a neutral saddle, not a bifurcation."),
        ),
    ]
