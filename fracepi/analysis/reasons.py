"""The analysis in plain words."""

import math

import numpy as np

from fracepi.analysis.equilibria import Equilibria
from fracepi.analysis.fate import AT_THRESHOLD, Fate
from fracepi.base.arrays import ComplexArray
from fracepi.scenario.scenario import Scenario
from fracepi.text.wording import number, reproduction

TIME_DEPENDENT = "A rate depends on the time t, so the equilibrium analysis does not apply. R₀ uses the rates of day 0."
_LONG_RUN = {
    Fate.NOTHING_SPREADS: "no flow is marked as an infection, so nothing spreads",
    Fate.RATES_CHANGE: "the rates change with time: with those of day 0 and nobody immune, {each}",
    Fate.KNIFE_EDGE: "the disease-free state is on a knife-edge: there, each case causes exactly one more",
    Fate.NO_WAY_BACK: "in the long run the disease stays: {each}, but the model has no state without cases",
    Fate.CAN_PERSIST: "the disease can persist: in the disease-free state {each}, but a large outbreak sustains itself",
    Fate.OVERSHOOTS: "the model does not settle: in the disease-free state {each}, yet daily steps overshoot",
    Fate.DIES_OUT: "in the long run the outbreak dies out: {each}, and small flare-ups fade",
    Fate.CANNOT_GROW: "an outbreak cannot grow from the disease-free state: there, {each}",
    Fate.STAYS: "in the long run the disease stays: in the disease-free state {each}",
    Fate.NEVER_SETTLES: "the steady level of disease is unstable, and in the disease-free state {each}",
    Fate.CAN_STAY: "the disease can stay: in the disease-free state {each}",
    Fate.CAN_GROW: "if everyone can catch it, an outbreak can grow: {each}, until too few are left to infect",
}


def long_run(scenario: Scenario, fate: Fate, r0: float) -> str:
    each = f"each case causes {reproduction(r0)} more" if math.isfinite(r0) else "R₀ has no finite value"
    text = _LONG_RUN[fate].format(each=each)
    return f"Without the measures, {text}." if scenario.interventions else f"{text[0].upper()}{text[1:]}."


def level(scenario: Scenario, cases: float) -> str:
    return "under 1 case" if cases < 1 and scenario.counts_people else f"{number(cases)} cases"


def state_name(kind: str, cases: str, is_emptied: bool) -> str:
    if kind == "endemic":
        return f"endemic state, at {cases},"
    return "end state, with nobody left to infect," if is_emptied else "disease-free state"


def gist(kind: str, verdict: str, r0: float, cases: str, is_emptied: bool) -> str:
    """A verdict's meaning in a few words."""
    if kind == "endemic":
        meanings = {"stable": f"at {cases}, in the end", "unstable": "cases do not settle there"}
        return meanings.get(verdict, "on the edge")
    if verdict == "unstable":
        return "flare-ups grow" if r0 > 1 else "daily steps overshoot"
    if is_emptied:
        return "once nobody is susceptible"
    if r0 > 1 + AT_THRESHOLD:
        return "on paper only"
    return "flare-ups fade" if verdict == "stable" else "flare-ups do not grow"


def reason(scenario: Scenario, kind: str, verdict: str, r0: float, eigenvalues: ComplexArray, is_emptied: bool) -> str:
    free = kind == "disease-free"
    grows_unaided = bool((eigenvalues.real > 0).any())
    implicit = not (scenario.rule.explicit or scenario.rule.continuous)
    if verdict != "unstable" and free and is_emptied:
        return "Once nobody is susceptible, new cases cannot spread. That says nothing about a wave before then."
    if verdict != "unstable" and free and r0 > 1 + AT_THRESHOLD and implicit:
        return (
            "Only on paper: the implicit one-day step damps an outbreak that grows this fast. Real cases would spread."
        )
    if verdict == "stable":
        if free:
            return "A few new cases in this state fade away."
        if grows_unaided:
            return "Memory or the implicit step damps swings that would grow in the classical model."
        return "After a small disturbance, infections return to this level."
    if verdict == "marginal":
        if abs(r0 - 1) < AT_THRESHOLD:
            return "R₀ is exactly 1: a few new cases neither grow nor fade."
        if (eigenvalues == 0).any():
            return "Small disturbances of this state do not grow, but nothing pulls the population back to it."
        return "It lies on the edge of stability: small swings neither grow nor fade."
    if free and r0 > 1:
        return "R₀ is above 1, so a few new cases in this state start an outbreak."
    if scenario.rule.explicit and not grows_unaided:
        return _overshoot(scenario, eigenvalues)
    if ((eigenvalues.real > 0) & (eigenvalues.imag == 0)).any():
        return "A tipping point: the smallest push leads away from it."
    return "Waves around it grow instead of fading."


def _overshoot(scenario: Scenario, eigenvalues: ComplexArray) -> str:
    order, fastest = scenario.common_order, float(np.abs(eigenvalues).max())
    if order is not None and fastest > 2**order:
        return f"Daily steps overshoot: the fastest rate, {number(fastest)}, exceeds the limit 2ᵅ = {number(2**order)}."
    return "Daily steps overshoot it, so swings grow instead of fading."


def notes(scenario: Scenario, found: Equilibria) -> tuple[str, ...]:
    has_endemic = not np.isnan(found.states[0, 1, 0])
    said = []
    if np.isnan(found.states[0, 0, 0]):
        lacking = "disease-free equilibrium" if has_endemic else "equilibrium"
        said.append(
            f"No {lacking} exists: without the disease, the population never comes to rest. "
            "R₀ takes everyone in the initial population as susceptible."
        )
    elif found.closed[0] and found.emptied[0]:
        said.append(
            "Even without the disease, the susceptible run out. R₀ takes everyone as susceptible; "
            "the verdict describes the end state, in which nobody is."
        )
    elif found.closed[0]:
        said.append("With no births and no natural deaths, the analysis starts from everyone being susceptible.")
    elif found.emptied[0]:
        said.append("Nobody replaces those who die, so the population dies out. R₀ describes that empty end state.")
    if math.isinf(found.r0[0]):
        said.append(
            "R₀ has no finite value: cases never stop spreading it, or the first few infect out of all proportion."
        )
    if scenario.entry is None:
        said.append("Endemic equilibria were searched for numerically, from 20 starting states. There may be others.")
    if scenario.interventions:
        first = min(intervention.start_day for intervention in scenario.interventions)
        period = f"as before day {first}" if first else "which here start on day 0"
        said.append(f"R₀ and the verdicts describe the rates without the measures, {period}. Rₜ follows the measures.")
    return tuple(said)
