"""What a run comes to: its peak, its totals and its days above capacity."""

from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import BoolArray, FloatArray
from fracepi.scenario.scenario import Scenario
from fracepi.solver.levels import level_name
from fracepi.solver.notices import below_zero
from fracepi.solver.outlook import Peak
from fracepi.text.language import N_, _, translated

TITLES = {
    "peak": N_("Peak of active cases"),
    "peak_day": N_("Time of the peak"),
    "infections": N_("Total infections"),
    "deaths": N_("Deaths"),
    "hospital_peak": N_("Peak in hospital"),
    "days_over": N_("Days above capacity"),
}
TOTALS = ("deaths", "infections")
FAR_OVER = 4  # times the capacity
DAYS = ("peak_day", "days_over")


class Reading(NamedTuple):
    """One run, as far as it was followed."""

    curve: FloatArray
    """What capacity is about, day by day."""
    curves: dict[str, FloatArray]
    """By the key of their peak."""
    peaks: dict[str, Peak]
    totals: dict[str, FloatArray]
    """Day by day. They leave out the cases present on day 0."""
    figures: dict[str, float]
    """Peaks are over the whole run; totals and days above capacity end at the horizon."""
    unreached: frozenset[str]
    """Figures that are only lower limits: a curve that still rises has no peak, and a plateau has no day."""

    def reached(self) -> dict[str, float]:
        return {key: value for key, value in self.figures.items() if key not in self.unreached}


class Gauge:
    """Reads outcomes from runs that carry its `tallies`, which are summed under the scenario's own operator."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.system = scenario, scenario.system
        self.capacity, in_hospital = scenario.capacity, scenario.capacity_of == "hospital"
        self.peak = "hospital_peak" if in_hospital else "peak"
        kind = "hospital" if in_hospital else None if self.system.reporting else "active"
        self.reported = next((one for one in (scenario.series, *scenario.more_data) if one and one.kind == kind), None)
        """The data, if they count what is watched."""
        groups: dict[str, BoolArray] = {"peak": self.system.cases, "hospital_peak": self.system.hospital}
        self._columns = {key: np.flatnonzero(group) for key, group in groups.items() if group.any()}
        self._totals = {
            name: flows
            for name, flows in (("infections", self.system.infections), ("deaths", self.system.fatal))
            if flows.any()
        }
        self.tallies = tuple(self.system.tally_of(flows) for flows in self._totals.values())
        available = {*self._columns, *self._totals, "peak_day", *(["days_over"] if self.capacity else [])}
        self.keys = tuple(key for key in TITLES if key in available)

    @property
    def watching(self) -> str:
        """What capacity is about, as it stands within a sentence."""
        return level_name(self.scenario, self.scenario.capacity_of)

    def title(self, key: str) -> str:
        if key == "hospital_peak" and self.system.has_intensive_care:
            return _("Peak in intensive care")
        return translated(TITLES[key])

    def watched(self, states: FloatArray) -> FloatArray:
        """The quantity that capacity is about, day by day."""
        return np.asarray(states[:, self._columns[self.peak]].sum(axis=1))

    def is_sound(self, states: FloatArray, days: int) -> bool:
        """Whether a run reached `days` with no negative people."""
        people = states[:, : len(self.system.names)]
        return len(states) > days and (people.min() >= 0 or not below_zero(self.scenario, people).any())

    def first_over(self, curve: FloatArray, since: int = 0) -> int | None:
        """The first day above capacity."""
        over = curve[since:] > (self.capacity or np.inf)
        return since + int(over.argmax()) if over.any() else None

    def read(self, states: FloatArray) -> Reading:
        """`states` must reach the horizon, and may go on beyond it."""
        days = self.scenario.days
        curves = {key: states[:, columns].sum(axis=1) for key, columns in self._columns.items()}
        peaks = {key: Peak.of(curve) for key, curve in curves.items()}
        tallies = states[:, len(self.system.names) :]
        totals = dict(zip(self._totals, tallies.T, strict=True))
        figures = {key: peak.value for key, peak in peaks.items()} | {"peak_day": float(peaks["peak"].day)}
        figures |= {key: float(total[days]) for key, total in totals.items()}
        if self.capacity:
            figures["days_over"] = float(np.count_nonzero(curves[self.peak][: days + 1] > self.capacity))
        unreached = {key for key, peak in peaks.items() if peak.shape == "rising"}
        if peaks["peak"].shape in ("rising", "level"):
            unreached.add("peak_day")
        return Reading(curves[self.peak], curves, peaks, totals, figures, frozenset(unreached))
