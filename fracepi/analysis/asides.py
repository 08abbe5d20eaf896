"""Where a run and its R₀ or its verdicts seem to disagree, and a reader is owed the reason."""

from typing import NamedTuple

import numpy as np

from fracepi.analysis.reproduction import effective_reproduction
from fracepi.analysis.story import Story
from fracepi.analysis.summary import Analysis
from fracepi.solver.trajectory import Trajectory

_APART = 0.05  # of R₀
_DEADLIEST = 0.02
_FAR = 3  # times the resting level


class Asides(NamedTuple):
    """Each is false where it does not apply."""

    highest_rt: float | None = None
    """If cases grow although R₀ is below 1."""
    fewer_susceptible: bool = False
    more_susceptible: bool = False
    """On day 0, than R₀ assumes: the headline's number is then not R₀."""
    verdicts_are_far: bool = False


def implausible_toll(trajectory: Trajectory) -> float | None:
    """The share of all people who die in a run of a paper's model, if that is more than COVID-19 took anywhere."""
    scenario, states = trajectory.scenario, trajectory.states
    people = states[0] @ scenario.system.living
    if not (scenario.entry and scenario.entry.paper and people > 0):
        return None
    share = float((states[-1] - states[0]) @ scenario.system.dead / people)
    return share if _DEADLIEST < share <= 1 else None


def asides_of(trajectory: Trajectory, analysis: Analysis, story: Story) -> Asides:
    scenario, r0 = trajectory.scenario, analysis.r0
    if story.broken or not story.peak.value > 0:
        return Asides()
    resting = [equilibrium.cases for equilibrium in analysis.equilibria if equilibrium.verdict == "stable"]
    is_far = bool(resting) and story.peak.shape in ("rising", "level") and story.peak.value > _FAR * max(resting)
    if scenario.rates_change:
        return Asides(verdicts_are_far=is_far)
    grows_anyway = r0 < 1 and story.peak.shape != "start"
    highest = float(np.max(effective_reproduction(trajectory))) if grows_anyway else 0.0
    if highest > 1:
        return Asides(highest, verdicts_are_far=is_far)
    share = story.at_start / r0 if 1 < r0 < np.inf and story.at_start < np.inf else 1.0
    return Asides(None, share < 1 - _APART, share > 1 + _APART, is_far)
