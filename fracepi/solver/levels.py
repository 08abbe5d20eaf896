"""What a capacity or a brake is about, day by day."""

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.series import Role
from fracepi.models.system import Tally
from fracepi.scenario.intervention import Watched
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _

_LATEST = 7  # days within which the last count of beds must lie
_APART = 2.0  # a last count that is further from the model than this factor is taken for a slip


def tracked_role(scenario: Scenario, watched: Watched) -> Role | None:
    """In a tracked scenario, "cases" are those reported each day; or the deaths, where only those were tracked."""
    if scenario.tracking is None:
        return None
    series = scenario.tracked_series
    if watched == "hospital":
        return "icu"
    return "deaths" if "deaths" in series and "cases" not in series else "cases"


def level_name(scenario: Scenario, watched: Watched) -> str:
    """As it stands within a sentence."""
    if watched == "hospital":
        return _("patients in intensive care") if scenario.system.has_intensive_care else _("people in hospital")
    role = tracked_role(scenario, watched)
    return _("daily cases") if role == "cases" else _("daily deaths") if role else _("active cases")


class ReportedCases:
    """The new cases that a model reports each day. It reads runs whose last column is its tally."""

    def __init__(self, scenario: Scenario) -> None:
        system, self._values = scenario.system, scenario.values
        assert system.reporting
        flows, self._share = system.reporting
        self.tallies = (system.tally_of(flows),)
        changed = {*scenario.over_time, *(item.parameter for item in scenario.interventions)}
        self._schedule = scenario.schedule if system.model.parameter_names[self._share] in changed else None

    def after_day_0(self, states: FloatArray, values: FloatArray | None = None) -> FloatArray:
        values = self._values if values is None else values
        rates = self._schedule.rates(values).on(np.arange(len(states) - 1)) if self._schedule else values[None]
        return np.asarray((states[1:, -1] - states[:-1, -1]) * rates[:, self._share])


class Level:
    """Reads runs whose last column is its tally, if it has one."""

    def __init__(self, scenario: Scenario, watched: Watched) -> None:
        system = scenario.system
        self.role = tracked_role(scenario, watched)
        self._reported = ReportedCases(scenario) if self.role == "cases" else None
        self.tallies: tuple[Tally, ...] = self._reported.tallies if self._reported else ()
        self._last_count: tuple[int, float] | None = None
        group = system.hospital if watched == "hospital" else system.dead if self.role == "deaths" else system.cases
        self._columns = np.flatnonzero(group)
        if self.role == "icu" and (beds := scenario.tracked_series.get("icu")):
            days, counts = beds.points()
            if 0 <= scenario.today - days[-1] < _LATEST:
                self._last_count = int(days[-1]), float(counts[-1])

    def curve(self, states: FloatArray, values: FloatArray | None = None) -> FloatArray:
        """`values` are the run's parameters, if they are not the scenario's."""
        if self._reported:
            return np.append(0, self._reported.after_day_0(states, values))
        present = np.asarray(states[:, self._columns].sum(axis=1))
        return np.diff(present, prepend=present[0]) if self.role == "deaths" else self._from_last_count(present)

    def _from_last_count(self, beds: FloatArray) -> FloatArray:
        """Tracked beds go on from the last count, by the model's growth, as the forecast's do."""
        if self._last_count is None:
            return beds
        day, count = self._last_count
        if day < len(beds) and beds[day] / _APART < count < beds[day] * _APART:
            beds[day:] *= count / beds[day]
        return beds
