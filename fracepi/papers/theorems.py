"""The theorems of a scenario's paper."""

import numpy as np

from fracepi.papers import seiaqhrm, seiarq, seihr, seirs, sird
from fracepi.papers.checks import Check, Subject
from fracepi.scenario.scenario import Scenario

_BY_MODEL = {module.__name__.rpartition(".")[2]: module.theorems for module in (sird, seirs, seihr, seiarq, seiaqhrm)}


def theorems(scenario: Scenario) -> list[Check]:
    """None for a user's own model. A side that has no value, as with a rate of zero, is NaN and does not apply."""
    if not isinstance(scenario.model, str) or scenario.model not in _BY_MODEL:
        return []
    with np.errstate(all="ignore"):
        return _BY_MODEL[scenario.model](Subject(scenario))
