"""The long run in plain words, and what a reader should know about how it was found."""

import math

import numpy as np

from fracepi.analysis.equilibria import Equilibria, everyone_susceptible, in_full
from fracepi.analysis.fate import Fate
from fracepi.analysis.reproduction import reproduction_numbers
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _
from fracepi.text.wording import capitalised, day_name, reproduction

TIME_DEPENDENT = N_(
    "A rate depends on the time t, so the equilibrium analysis does not apply. R₀ uses the rates of day 0."
)
_LONG_RUN = {
    # Translators: this clause and the next thirteen fill {outcome}. In them, {each} is a clause too:
    # "each case causes 0.82 more" or "R₀ has no finite value".
    Fate.NOTHING_SPREADS: N_("no flow is marked as an infection, so nothing spreads"),
    Fate.RATES_CHANGE: N_("the rates change with time: with those of day 0 and nobody immune, {each}"),
    Fate.KNIFE_EDGE: N_("the disease-free state is on a knife-edge: there, each case causes exactly one more"),
    Fate.NO_WAY_BACK: N_("in the long run the disease stays: {each}, but the model has no state without cases"),
    Fate.CAN_PERSIST: N_(
        "the disease can persist: in the disease-free state {each}, but a large outbreak sustains itself"
    ),
    Fate.OVERSHOOTS: N_("the model does not settle: in the disease-free state {each}, yet daily steps overshoot"),
    Fate.DIES_OUT: N_("in the long run the outbreak dies out: {each}, and small flare-ups fade"),
    Fate.CANNOT_GROW: N_("an outbreak cannot grow from the disease-free state: there, {each}"),
    Fate.STAYS: N_("in the long run the disease stays: in the disease-free state {each}"),
    Fate.NEVER_SETTLES: N_("the steady level of disease is unstable, and in the disease-free state {each}"),
    Fate.CAN_STAY: N_("the disease can stay: in the disease-free state {each}"),
    Fate.CAN_GROW: N_("if everyone can catch it, an outbreak can grow: {each}, until too few are left to infect"),
    Fate.CAN_START: N_("an outbreak can grow from the disease-free state: there, {each}"),
    Fate.RETURNS: N_("an outbreak can grow, and return as immunity fades: while nobody is immune, {each}"),
}


def long_run(scenario: Scenario, fate: Fate, r0: float) -> str:
    each = _("each case causes {r0} more", r0=reproduction(r0)) if math.isfinite(r0) else _("R₀ has no finite value")
    outcome = _(_LONG_RUN[fate], each=each)
    if scenario.tracking:
        today = day_name(scenario.today, scenario.start)
        # Translators: {outcome} is a clause such as "the disease can stay: …".
        return _("If the rates of {day} lasted for ever, {outcome}.", day=today, outcome=outcome)
    if scenario.over_time:
        # Translators: {outcome} is a clause such as "the disease can stay: …".
        return _("With the rates held at the sliders' values, {outcome}.", outcome=outcome)
    if scenario.interventions:
        # Translators: {outcome} is a clause such as "the disease can stay: …".
        return _("Without the measures, {outcome}.", outcome=outcome)
    # Translators: {outcome} is a clause such as "the disease can stay: …". It is given a capital.
    return capitalised(_("{outcome}.", outcome=outcome))


def notes(scenario: Scenario, found: Equilibria, fate: Fate) -> tuple[str, ...]:
    said = [_on_the_population(scenario, found)]
    if fate is Fate.RETURNS:
        said.append(
            _("The disease can go on for many years. It has no endemic state only because nobody replaces the dead.")
        )
    if math.isinf(found.r0[0]):
        said.append(
            _("R₀ has no finite value: cases never stop spreading it, or the first few infect out of all proportion.")
        )
    if scenario.system.model.vaccination:
        said.append(_("R₀ and the verdicts take nobody as vaccinated. Rₜ allows for the vaccine."))
    if scenario.groups and not scenario.system.people.all():
        said.append(_("All groups shed into the reservoir alike, whoever is infected. So groups change R₀ somewhat."))
    if scenario.groups:
        said.append(_("With groups, only the disease-free state is judged. Endemic states are not searched for."))
    elif scenario.entry is None:
        said.append(
            _("Endemic equilibria were searched for numerically, from 20 starting states. There may be others.")
        )
    if scenario.over_time:
        said.append(_on_moving_rates(scenario))
    elif scenario.interventions:
        said.append(_on_the_measures(min(intervention.start_day for intervention in scenario.interventions)))
    return tuple(note for note in said if note)


def _on_moving_without_disease(scenario: Scenario, found: Equilibria) -> str:
    """Where a flow such as vaccination takes people elsewhere first, R₀ is not that of everyone being susceptible."""
    system, state, values = in_full(scenario, scenario.values[None])
    start = everyone_susceptible(system, state)
    if np.allclose(found.states[0, 0], start, rtol=1e-6, atol=1e-9 * start.sum()):
        return ""
    return _(
        "Even without the disease, people move between compartments. R₀ describes the state in which they settle; "
        "with everyone as susceptible as at the start, it would be {r0}.",
        r0=reproduction(float(reproduction_numbers(system, start[None], values)[0])),
    )


def _on_the_population(scenario: Scenario, found: Equilibria) -> str:
    has_disease_free, *endemic = ~np.isnan(found.states[0, :2, 0])
    if not has_disease_free and endemic != [False]:
        return _(
            "No disease-free equilibrium exists: without the disease, the population never comes to rest. "
            "R₀ takes everyone in the initial population as susceptible."
        )
    if not has_disease_free:
        return _(
            "No equilibrium exists: without the disease, the population never comes to rest. "
            "R₀ takes everyone in the initial population as susceptible."
        )
    if found.closed[0] and found.emptied[0]:
        return _(
            "Even without the disease, the susceptible run out. R₀ takes everyone as susceptible; "
            "the verdict describes the end state, in which nobody is."
        )
    if found.closed[0]:
        return _on_moving_without_disease(scenario, found) or _(
            "With no births and no natural deaths, the analysis starts from everyone being susceptible."
        )
    if found.emptied[0]:
        return _("Nobody replaces those who die, so the population dies out. R₀ describes that empty end state.")
    return ""


def _on_moving_rates(scenario: Scenario) -> str:
    if not scenario.tracking:
        return _(
            "R₀ and the verdicts describe the sliders' values, without measures or changes over time. Rₜ follows those."
        )
    return _(
        "R₀ and the verdicts describe the rates of {day}, with nobody immune and without measures. "
        "Rₜ follows the rates from day to day.",
        day=day_name(scenario.today, scenario.start),
    )


def _on_the_measures(first_day: int) -> str:
    if first_day:
        return _(
            "R₀ and the verdicts describe the rates without the measures, as before day {day}. "
            "Rₜ follows the measures.",
            day=first_day,
        )
    return _(
        "R₀ and the verdicts describe the rates without the measures, which here start on day 0. "
        "Rₜ follows the measures."
    )
