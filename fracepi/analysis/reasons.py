"""The analysis in plain words."""

import math
from collections.abc import Collection

import numpy as np

from fracepi.analysis.equilibria import Equilibria
from fracepi.arrays import ComplexArray
from fracepi.scenario.scenario import Scenario
from fracepi.wording import number, reproduction

TIME_DEPENDENT = "A rate depends on the time t, so the equilibrium analysis does not apply. R₀ uses the rates of day 0."
_AT_THRESHOLD = 1e-9


def _each_case(r0: float) -> str:
    return f"each case causes {reproduction(r0)} more" if math.isfinite(r0) else "R₀ has no finite value"


def time_dependent_headline(r0: float) -> str:
    return f"The rates change with time: on day 0, {_each_case(r0)}."


def headline(scenario: Scenario, r0: float, verdicts: Collection[tuple[str, str]], at_start: float) -> str:
    """One sentence on where the epidemic is heading. `verdicts` holds pairs of kind and verdict.

    `at_start` is R_t on day 0.
    """
    if not scenario.system.infections.any():
        return "No flow is marked as an infection, so nothing spreads."
    each, kinds = _each_case(r0), {kind for kind, _ in verdicts}
    persists = ("endemic", "stable") in verdicts
    if abs(r0 - 1) < _AT_THRESHOLD:
        start, rest = "the outbreak is on a knife-edge", "each case causes exactly one more"
    elif r0 < 1 and persists and "disease-free" not in kinds:
        start, rest = "the disease stays", f"{each}, but the model has no state without cases to return to"
    elif r0 < 1 and persists:
        start, rest = "the disease can persist", f"{each} at first, but a large outbreak sustains itself"
    elif r0 < 1 and ("disease-free", "unstable") in verdicts and scenario.rule.explicit:
        start, rest = "the model does not settle", f"{each}, yet its daily steps overshoot and swing ever wider"
    elif r0 < 1 < at_start and ("disease-free", "stable") in verdicts:
        start, rest = (
            "the outbreak dies out in the end",
            f"{_each_case(at_start)} now, but {reproduction(r0)} in the long run",
        )
    elif r0 < 1 and ("disease-free", "stable") in verdicts:
        start, rest = "the outbreak dies out", f"{each}, and small flare-ups fade"
    elif r0 < 1:
        start, rest = "an outbreak cannot grow", each
    elif persists:
        start, rest = "the disease stays", f"{each} at first, until infections level off"
    elif ("endemic", "unstable") in verdicts:
        start, rest = "the disease spreads and never settles", f"{each}, and the steady level is unstable"
    elif "endemic" in kinds:
        start, rest = "the disease can stay", f"{each} at first"
    else:
        start, rest = "an outbreak can grow", f"{each}, until too few are left to infect"
    return f"{'Without the measures, ' + start if scenario.interventions else start.capitalize()}: {rest}."


def reason(scenario: Scenario, kind: str, verdict: str, r0: float, eigenvalues: ComplexArray) -> str:
    free = kind == "disease-free"
    grows_unaided = bool((eigenvalues.real > 0).any())
    implicit = not (scenario.rule.explicit or scenario.rule.continuous)
    if verdict != "unstable" and free and r0 > 1 + _AT_THRESHOLD and implicit:
        return (
            "Only on paper: the implicit one-day step damps an outbreak that grows this fast. Real cases would spread."
        )
    if verdict == "stable":
        if free:
            return "A few new cases fade away."
        if grows_unaided:
            return "Memory or the implicit step damps swings that would grow in the classical model."
        return "After a small disturbance, infections return to this level."
    if verdict == "marginal":
        if abs(r0 - 1) < _AT_THRESHOLD:
            return "R₀ is exactly 1: a few new cases neither grow nor fade."
        if (eigenvalues == 0).any():
            return "Disturbances do not grow, but nothing pulls the population back to this exact state."
        return "It lies on the edge of stability: small swings neither grow nor fade."
    if free and r0 > 1:
        return "R₀ is above 1, so a few new cases start an outbreak."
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
