"""What happens to the cases from the scenario's own start. R₀ and the verdicts are about other states."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from fracepi.analysis.fate import Fate
from fracepi.analysis.reproduction import reproduction_numbers
from fracepi.base.arrays import FloatArray
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import Notice
from fracepi.solver.outlook import Peak, rebounds
from fracepi.solver.trajectory import Trajectory
from fracepi.text.wording import day_name, reproduction

_UNSEEN = 1e-3  # of the peak
_LASTING = 0.05  # of the peak: a lower endemic level is not worth a headline


class Shape(Enum):
    NO_CASES = auto()
    FLAT = auto()
    FALLS = auto()
    STAYS_BELOW = auto()
    WAVE = auto()
    REBOUNDS = auto()
    SECOND_WAVE = auto()
    LEVELS_OFF = auto()
    RISING = auto()


_LEADS = {
    Shape.NO_CASES: "there are no cases in this run",
    Shape.FLAT: "{cases} stay level",
    Shape.FALLS: "{cases} fall",
    Shape.STAYS_BELOW: "{cases} never rise above their start",
    Shape.WAVE: "{cases} peak on {peak}",
    Shape.REBOUNDS: "{cases} fall for a time, and are rising again on {end}",
    Shape.SECOND_WAVE: "{cases} peak on {peak}, fall, and are rising again on {end}",
    Shape.LEVELS_OFF: "{cases} rise and level off",
    Shape.RISING: "{cases} are still rising on {end}",
}
_GOES_UP = (Shape.WAVE, Shape.SECOND_WAVE, Shape.LEVELS_OFF, Shape.RISING)
_ENDS_LOW = (Shape.FALLS, Shape.STAYS_BELOW, Shape.WAVE)


class Story(NamedTuple):
    shape: Shape
    peak: Peak
    at_start: float
    """Rₜ on day 0."""
    broken: Notice | None


def shape_of(cases: FloatArray, peak: Peak) -> Shape:
    if not peak.value > 0:
        return Shape.NO_CASES
    if np.ptp(cases) < _UNSEEN * peak.value:
        return Shape.FLAT
    if peak.shape in ("rising", "level"):
        return Shape.RISING if peak.shape == "rising" else Shape.LEVELS_OFF
    if rebounds(cases, peak):
        return Shape.SECOND_WAVE if peak.shape == "peak" else Shape.REBOUNDS
    if peak.shape == "peak":
        return Shape.WAVE
    only_falls = (cases - np.minimum.accumulate(cases)).max() < _UNSEEN * peak.value
    return Shape.FALLS if only_falls else Shape.STAYS_BELOW


def story_of(trajectory: Trajectory) -> Story:
    scenario = trajectory.scenario
    cases = trajectory.states[:, scenario.system.cases].sum(axis=1)
    rates = scenario.schedule.factors[:1] * scenario.values
    at_start = float(reproduction_numbers(scenario.system, scenario.state[None], rates)[0])
    peak = Peak.of(cases)
    return Story(shape_of(cases, peak), peak, at_start, trajectory.broken)


def _ending(story: Story, fate: Fate | None, r0: float, endemic_cases: float) -> str:
    """The long run where it is certain, and the number that explains the start unless it would seem to deny it."""
    ends_low = story.shape in _ENDS_LOW
    if story.shape is Shape.NO_CASES:
        return ""
    if fate is Fate.OVERSHOOTS:
        return ", but the model does not settle: its daily steps overshoot ever more"
    if fate is Fate.DIES_OUT:
        joint = "and" if ends_low else "but"
        return f", {joint} the outbreak dies out: in the end each case causes {reproduction(r0)} more"
    lasts = fate in (Fate.STAYS, Fate.NO_WAY_BACK) and endemic_cases > _LASTING * story.peak.value
    stays = f", {'but' if ends_low else 'and'} the disease stays" if lasts and story.shape is not Shape.RISING else ""
    explains = math.isfinite(story.at_start) and (story.at_start > 1) == (story.shape in _GOES_UP)
    return f"{stays}: each case causes {reproduction(story.at_start)} more at first" if explains else stays


def headline(scenario: Scenario, story: Story, fate: Fate, r0: float, endemic_cases: float) -> str:
    """One sentence. The `fate` holds only without measures."""
    if broken := story.broken:
        how = "cannot go on after" if broken.kind == "stopped" else "gives negative people from"
        return f"The model breaks down: it {how} day {broken.day}."
    if fate is Fate.NOTHING_SPREADS:
        return "No flow is marked as an infection, so nothing spreads."
    charts_others = scenario.series is not None and scenario.series.kind != "active"
    lead = _LEADS[story.shape].format(
        cases="active cases" if charts_others else "cases",
        peak=day_name(story.peak.day, scenario.start),
        end=day_name(scenario.days, scenario.start),
    )
    if scenario.interventions:
        return f"With the measures, {lead}{_ending(story, None, r0, endemic_cases)}."
    return f"{lead[0].upper()}{lead[1:]}{_ending(story, fate, r0, endemic_cases)}."
