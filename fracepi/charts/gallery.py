"""A panel of one of the papers' figures."""

from collections.abc import Sequence

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Calendar, Json, drawn, figure, figure_over_days, line, value_axis
from fracepi.charts.theme import Theme
from fracepi.charts.trajectory import order_name, quantity, series_dots
from fracepi.papers.figures import Panel
from fracepi.papers.recomputing import Recomputed, Run
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _
from fracepi.text.wording import with_unit

_DASHES = ("solid", "9px,4px", "2px,3px", "9px,3px,2px,3px")


def curve_names(recomputed: Recomputed) -> list[str]:
    runs = recomputed.runs[0]
    if recomputed.varies_start:
        return [_("Start {number}", number=number) for number in range(1, len(runs) + 1)]
    return [order_name(run.scenario) for run in runs]


def _quantity(scenario: Scenario, compartments: Sequence[str]) -> str:
    if len(compartments) > 1:
        return _("All infected ({compartments})", compartments=" + ".join(compartments))
    return quantity(scenario, compartments[0])


def panel_title(scenario: Scenario, panel: Panel) -> str:
    if panel.against:
        return _("Phase portrait: {up} against {across}", up=" + ".join(panel.of), across=panel.against)
    return with_unit(_quantity(scenario, panel.of), scenario.series.unit if scenario.series else "")


def _axis(curves: Sequence[FloatArray], title: str = "") -> Json:
    """From zero, unless that would press the curves together."""
    values = np.concatenate(curves)
    low, high = float(values.min()), float(values.max())
    margin = 0.06 * (high - low)
    return value_axis(curves, title=title) | ({"range": [low - margin, high + margin]} if high / 2 < low < high else {})


def panel_figure(theme: Theme, panel: Panel, runs: Sequence[Run], names: Sequence[str]) -> Json:
    """The curves share their compartment's colour, and differ in their dashes."""
    scenario = runs[0].scenario
    calendar = Calendar(scenario.start)
    colour = theme.compartment(panel.of[0], scenario.system.names) if len(panel.of) == 1 else theme.ink
    curves = [run.total(panel.of) for run in runs]
    traces = [
        line(theme, name, values, colour, 2, _DASHES[position])
        for position, (name, values) in enumerate(zip(names, curves, strict=True))
    ]
    if panel.against:
        across = [run.total((panel.against,)) for run in runs]
        traces = [trace | {"x": drawn(values)} for trace, values in zip(traces, across, strict=True)]
        x = _axis(across, panel.against) | {"tickformat": "~s", "ticks": "outside"}
        return figure(theme, traces, x, _axis(curves, " + ".join(panel.of)), hovermode="closest")
    traces = [trace | calendar.every() for trace in traces]
    if scenario.series:
        traces.append(series_dots(theme, scenario.series, calendar) | {"cliponaxis": False})
        curves.append(scenario.series.points()[1])
    return figure_over_days(theme, traces, calendar.axis(scenario.days), _axis(curves))
