"""The model's counterpart of what a series measures."""

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.data.series import KINDS, Kind, Series
from fracepi.models.system import System, Tally
from fracepi.scenario.scenario import Scenario
from fracepi.solver.runner import Runner
from fracepi.text.language import _, translated


def can_observe(system: System, kind: Kind) -> bool:
    needs = {"active": system.cases, "hospital": system.hospital, "deaths": system.fatal, "new-deaths": system.fatal}
    return kind != "level" and bool(needs.get(kind, system.infections).any())


def _spans_over_days(series: Series) -> tuple[IntArray, IntArray]:
    """Each report's day and the days that it covers, then the usual span, which holds after the data."""
    usual = series.usual_span
    return np.append(series.points()[0], series.last_day + usual), np.append(series.reported_covers, usual)


class Observer:
    """Turns a run into a daily curve in the terms of a series; with no series, into active cases."""

    def __init__(self, scenario: Scenario, series: Series | None) -> None:
        self.series, system = series, scenario.system
        kind = series.kind if series else "active"
        if kind == "level":
            raise InputError(_("A level, as in wastewater, counts no people and cannot be fitted. It can be forecast."))
        if not can_observe(system, kind):
            raise InputError(
                _(
                    "The data are '{kind}', which this model does not count. Choose another model or other data.",
                    kind=translated(KINDS[kind]),
                )
            )
        self.tallies: tuple[Tally, ...] = ()
        self._columns = np.flatnonzero(system.hospital if kind == "hospital" else system.cases)
        reporting = system.reporting if series and kind in ("active", "new", "cumulative") else None
        self._share = (scenario.schedule, scenario.values, reporting[1]) if reporting else None
        if series and (series.counts_events or series.is_running_total):
            counted = system.fatal if "deaths" in kind else reporting[0] if reporting else system.infections
            counted = system.admissions if kind == "admissions" and system.admissions.any() else counted
            self.tallies = (system.tally_of(counted),)
            days, values = series.points()
            self._anchor, self._spans = (int(days[0]), float(values[0])), _spans_over_days(series)

    def _reported(self, days: int, values: FloatArray | None) -> FloatArray:
        """The share that is reported on each day."""
        assert self._share
        schedule, own_values, column = self._share
        return schedule.rates(own_values if values is None else values).on(np.arange(days))[:, column]

    def curve(self, states: FloatArray, values: FloatArray | None = None) -> FloatArray:
        """New events are the tally's rise over a period (NaN before the first). A running total starts at the data's.

        `values` are the run's parameters, if they are not the scenario's.
        """
        if not (self.series and self.tallies):
            present = states[:, self._columns].sum(axis=1)
            return np.asarray(present * self._reported(len(present), values) if self._share else present)
        tally = states[:, -1]
        if self._share:
            tally = np.append(0, np.cumsum(np.diff(tally) * self._reported(len(tally) - 1, values)))
        if self.series.counts_events:
            days = np.arange(len(tally))
            began = days - np.interp(days, *self._spans)
            return np.asarray(tally - np.interp(began, days, tally, left=np.nan))
        day, value = self._anchor
        return np.asarray(tally + value - tally[min(day, len(tally) - 1)])


def shown_series(scenario: Scenario) -> Series | None:
    """The scenario's data, if its model counts what they measure."""
    series = scenario.series
    return series if series and can_observe(scenario.system, series.kind) else None


def observed_curve(scenario: Scenario, order: float | None = None, days: int | None = None) -> FloatArray:
    observer = Observer(scenario, shown_series(scenario))
    orders = None if order is None else np.full(len(scenario.initial), order)
    return observer.curve(Runner(scenario, observer.tallies, days).run(orders=orders).states)


def error_against(series: Series, curve: FloatArray) -> float | None:
    """The root-mean-square error over all the data, or None if the curve ends before they do."""
    days, values = series.points()
    return float(np.sqrt(np.mean((curve[days] - values) ** 2))) if days[-1] < len(curve) else None


def against_data(scenario: Scenario, series: Series) -> tuple[FloatArray, float | None]:
    """The curve to the end of the data, whatever the scenario's horizon, and its error."""
    curve = observed_curve(scenario, days=max(series.last_day, 1))
    return curve, error_against(series, curve)


def total_falls(totals: FloatArray) -> bool:
    """Whether a running total ends more than 5 % below its highest value."""
    return bool((totals[-1] < 0.95 * totals.max(axis=0)).any())
