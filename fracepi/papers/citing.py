"""A scenario that is named after one of the papers' figures."""

from functools import cache

from fracepi.models.catalogue import entry
from fracepi.papers.figures import Figure, figures
from fracepi.papers.recomputing import recompute
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_

_SHAPING = ("model", "operator", "order", "parameters", "initial", "interventions", "over_time", "groups")


def cited(figure: Figure) -> str:
    paper = entry(figure.model).paper
    assert paper
    return f"{paper.authors}, Fig. {figure.number}"


@cache
def _curves_of(name: str) -> list[Scenario]:
    figure = next((one for one in figures().values() if cited(one) == name and one.panels), None)
    return [run.scenario for runs in recompute(figure).runs for run in runs] if figure else []


@cache
def _citations() -> frozenset[str]:
    return frozenset(map(cited, figures().values()))


def up_to_date_citation(scenario: Scenario) -> str:
    """Another name for it, if it is called after a figure and is no longer one of that figure's curves."""
    if ", Fig. " not in scenario.name or scenario.name not in _citations():
        return ""
    if any(
        all(getattr(curve, key) == getattr(scenario, key) for key in _SHAPING) for curve in _curves_of(scenario.name)
    ):
        return ""
    # Translators: {figure} is one such as "Djenina et al., Fig. 2".
    return N_("Changed from {figure}").format(figure=scenario.name)
