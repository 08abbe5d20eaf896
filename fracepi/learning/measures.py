"""The quantities that a lesson's conditions and texts may name."""

import math

import numpy as np

from fracepi.analysis.summary import analyze
from fracepi.models.operators import memory_weights
from fracepi.scenario.paths import value_at
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import observed_curve, shown_series
from fracepi.solver.outlook import Peak
from fracepi.solver.simulate import simulate


def measure(scenario: Scenario, slider: str, held_out: int) -> dict[str, float]:
    """Every parameter by name, and the results. `held_out` counts the last data points that the error is split at."""
    trajectory, analysis, series = simulate(scenario), analyze(scenario), shown_series(scenario)
    cases = trajectory.states[:, scenario.system.cases].sum(axis=1)
    healthy, order = analysis.first("disease-free"), value_at(scenario, "order")
    peak = Peak.of(cases)
    found = scenario.parameters | {
        "slider": value_at(scenario, slider),
        "order": order,
        "r0": analysis.r0,
        "stable": float(healthy is not None and healthy.verdict == "stable"),
        "peak": peak.value,
        "peak_day": float(peak.day),
        "still_rising": float(peak.shape == "rising"),
        "final": float(cases[-1]),
        "lowest": float(trajectory.states.min()),
        "weight_30": float(memory_weights(order, 31)[30]),
        "capacity": scenario.comparison.capacity if scenario.comparison else 0.0,
    }
    misses = np.full(held_out + 1, math.nan)
    if series and len(curve := observed_curve(scenario, days=series.last_day)) > series.last_day:
        days, values = series.points()
        misses = (curve[days] - values) ** 2
    split = len(misses) - held_out
    parts = {"error": misses, "error_seen": misses[:split], "error_unseen": misses[split:]}
    return found | {name: math.sqrt(part.mean()) if len(part) else math.nan for name, part in parts.items()}
