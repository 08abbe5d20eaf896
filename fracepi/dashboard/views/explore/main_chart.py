"""Explore's main chart: the chosen quantity with all that is compared, as a figure and as a table."""

from typing import NamedTuple

import numpy as np

from fracepi.analysis.luck import Luck
from fracepi.base.arrays import FloatArray
from fracepi.charts.luck import LINES
from fracepi.charts.parts import Json
from fracepi.charts.trajectory import (
    model_name,
    order_name,
    quantity,
    reported_name,
    series_beside,
    sound_part,
    trajectory_figure,
)
from fracepi.dashboard.views.explore.asked import Asked, CompareOptions
from fracepi.dashboard.views.explore.comparing import bounded, compare
from fracepi.reports.tables import curves_csv
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import observed_curve, shown_series
from fracepi.solver.outlook import outlook_of
from fracepi.solver.simulate import simulate
from fracepi.solver.trajectory import Trajectory
from fracepi.text.language import _, translated
from fracepi.text.rendering import Template

compare_html = Template("dashboard/views/explore/compare.html")
_TALLEST_LEGEND = 600  # pixels
_LEGEND_LETTERS = 50  # one column on a phone, and two on a laptop


class ChartOptions(CompareOptions):
    compartments: bool = False
    log: bool = False


class MainChart(NamedTuple):
    figure: Json
    notes: str
    """As HTML."""


def _own_name(scenario: Scenario, asked: Asked) -> str:
    return f"{translated(scenario.rule.name)}, {order_name(scenario)}" if asked.operators else ""


def _column(states: FloatArray, scenario: Scenario, compartment: str) -> FloatArray:
    return states[..., scenario.system.names.index(compartment)]


def _without_memory(scenario: Scenario, asked: Asked) -> FloatArray | None:
    """Chosen orders and operators take its place."""
    if scenario.common_order == 1 or scenario.tracking or asked.orders or asked.operators:
        return None
    if not asked.compartment:
        return observed_curve(scenario, order=1.0)
    return _column(simulate(scenario.model_copy(update={"order": 1.0})).states, scenario, asked.compartment)


def main_chart(
    trajectory: Trajectory, usual: FloatArray, luck: Luck | None, asked: Asked, options: ChartOptions
) -> MainChart:
    """`usual` is the curve in the terms of the data."""
    scenario, compartment = trajectory.scenario, asked.compartment
    curve, runs = _column(trajectory.states, scenario, compartment) if compartment else usual, None
    if luck:
        runs = _column(luck.states[:LINES], scenario, compartment) if compartment else luck.curves(LINES)
    classical, series = _without_memory(scenario, asked), series_beside(scenario, compartment)
    compared = compare(scenario, asked, _LEGEND_LETTERS)
    heights = np.append(sound_part(trajectory, curve), series.points()[1] if series else [])
    others, remarks = bounded(scenario, compared.others, float(np.fmax.reduce(heights, initial=0)))
    figure = trajectory_figure(
        options.theme,
        trajectory,
        curve,
        classical,
        others,
        compartments=options.compartments,
        log=options.log,
        runs=runs,
        compartment=compartment,
        name=_own_name(scenario, asked),
    )
    if others:  # the page makes room for the legend, which then need not scroll
        figure["layout"]["legend"]["maxheight"] = _TALLEST_LEGEND
    shortened = [other.name for other in compared.others if other.name != other.curve.name]
    elsewhere = quantity(scenario) if compartment and not np.array_equal(curve, usual) else ""
    hides_data = bool(shown_series(scenario)) and not series
    notes = compare_html("notes", [*asked.notes, *compared.notes], remarks, shortened, elsewhere, hides_data)
    return MainChart(figure, notes)


def main_table(scenario: Scenario, asked: Asked) -> str:
    """Every compartment, then the chart's curves in full, even where the chart ends one early."""
    trajectory, compartment = simulate(scenario), asked.compartment
    curve = _column(trajectory.states, scenario, compartment) if compartment else outlook_of(trajectory).curve
    compared, series = compare(scenario, asked), series_beside(scenario, compartment)
    curves = [(_own_name(scenario, asked) or model_name(scenario), curve)]
    if (classical := _without_memory(scenario, asked)) is not None:
        curves.append((_("No memory, α = 1"), classical))
    curves += [(other.name, other.curve.values) for other in compared.others]
    if series:
        days, values = series.points()
        reported = np.full(days[-1] + 1, np.nan)
        reported[days] = values
        curves.append((reported_name(series), reported))
    notes = [
        *(notice.text for notice in trajectory.notices),
        *(f"{other.name}: {' '.join(other.faults)}" for other in compared.others if other.faults),
        *asked.notes,
        *compared.notes,
    ]
    credit = [_("Data: {credit}", credit=translated(series.credit))] if series and series.credit else []
    return curves_csv(trajectory, curves, [quantity(scenario, compartment), *credit, *notes])
