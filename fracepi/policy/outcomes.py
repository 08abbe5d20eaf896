"""What a run comes to: its peak, its totals and its days above capacity."""

import numpy as np

from fracepi.arrays import BoolArray, FloatArray
from fracepi.scenario.comparison import Comparison
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import below_zero

TITLES = {
    "peak": "Peak of active cases",
    "peak_day": "Time of the peak",
    "infections": "Total infections",
    "deaths": "Deaths",
    "hospital_peak": "Peak in hospital",
    "days_over": "Days above capacity",
}


class Gauge:
    """Reads outcomes from runs that carry its `tallies`, which are summed under the scenario's own operator."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.system = scenario, scenario.system
        settings = scenario.comparison or Comparison()
        self.capacity = settings.capacity
        in_hospital = settings.capacity_of == "hospital"
        self._watched: BoolArray = self.system.hospital if in_hospital else self.system.cases
        self.watching = "people in hospital" if in_hospital else "active cases"
        self.peak = "hospital_peak" if in_hospital else "peak"
        series = scenario.series
        self.reported = series if series and series.kind == ("hospital" if in_hospital else "active") else None
        """The data, if they count what is watched."""
        self._totals = {
            name: flows
            for name, flows in (("infections", self.system.infections), ("deaths", self.system.fatal))
            if flows.any()
        }
        self.tallies = tuple(self.system.tally_of(flows) for flows in self._totals.values())

    def _sum(self, states: FloatArray, compartments: BoolArray) -> FloatArray:
        return np.asarray(states[..., np.flatnonzero(compartments)].sum(axis=-1))

    def watched(self, states: FloatArray) -> FloatArray:
        """The quantity that capacity is about, day by day."""
        return self._sum(states, self._watched)

    def is_sound(self, states: FloatArray, days: int) -> bool:
        """Whether a run reached `days` with no negative people."""
        people = states[:, : len(self.system.names)]
        return len(states) > days and (people.min() >= 0 or not below_zero(self.scenario, people).any())

    def outcomes(self, states: FloatArray) -> dict[str, FloatArray]:
        """`states` may have a leading axis of draws. Totals count from day 0, and leave out the cases present then."""
        cases = self._sum(states, self.system.cases)
        found = {"peak": cases.max(axis=-1), "peak_day": cases.argmax(axis=-1).astype(float)}
        found |= {name: states[..., -1, len(self.system.names) + k] for k, name in enumerate(self._totals)}
        if self.system.hospital.any():
            found["hospital_peak"] = self._sum(states, self.system.hospital).max(axis=-1)
        if self.capacity:
            found["days_over"] = (self.watched(states) > self.capacity).sum(axis=-1).astype(float)
        return found
