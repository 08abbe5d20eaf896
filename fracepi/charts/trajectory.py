"""The epidemic over time, and R_t."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.luck import thin_lines
from fracepi.charts.parts import Calendar, Json, dots, figure_over_days, line, rule, text, value_axis
from fracepi.charts.theme import Theme, translucent
from fracepi.data.series import Series
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import shown_series
from fracepi.solver.trajectory import Trajectory
from fracepi.text.language import N_, _, translated

_MARKS = {"negative": N_("below zero"), "stopped": N_("run stops")}


class Curve(NamedTuple):
    name: str
    values: FloatArray
    colour: int = 0
    """Its position among the theme's companions."""
    dash: str = "dash"
    framed: int | None = None
    """How many of its days the axis holds, if not those `before_it_breaks`."""


def order_name(scenario: Scenario) -> str:
    order = scenario.common_order
    return _("mixed orders") if order is None else _("α = {order:.4g}", order=order)


def model_name(scenario: Scenario) -> str:
    # Translators: {order} is "α = 0.9" or "mixed orders".
    return _("Model, {order}", order=order_name(scenario))


def reported_name(series: Series) -> str:
    return _("{series}, reported", series=translated(series.name))


def series_beside(scenario: Scenario, compartment: str = "") -> Series | None:
    """The data, if they count what the chart shows: its usual quantity, or else one compartment."""
    series, system = shown_series(scenario), scenario.system
    if not (series and compartment):
        return series
    counted = {"hospital": system.hospital, "deaths": system.dead} | (
        {} if system.reporting else {"active": system.cases}
    )
    return series if series.kind in counted and system.named(counted[series.kind]) == [compartment] else None


def quantity(scenario: Scenario, compartment: str = "") -> str:
    if compartment:
        return scenario.system.model.compartments[scenario.system.names.index(compartment)].title
    if series := shown_series(scenario):
        return series.quantity
    compartments = " + ".join(scenario.system.named(scenario.system.cases))
    return _("Active cases ({compartments})", compartments=compartments)


def series_dots(theme: Theme, series: Series, calendar: Calendar) -> Json:
    values = np.array(series.values, dtype=float)
    size = 6.5 if len(values) < 80 else 4
    trace = dots(theme, reported_name(series), values, theme.ink, size, **calendar.of(series))
    if series.credit:  # for a download
        trace["meta"] = {"credit": text(_("Data: {credit}", credit=translated(series.credit)))}
    return trace


def shading(
    theme: Theme, scenario: Scenario, interventions: Sequence[Intervention], days: int, colour: str
) -> list[Json]:
    """A tinted span for each intervention. Each name stands once, on a line of its own."""
    calendar, titles = Calendar(scenario.start), [item.title_in(scenario.system.model) for item in interventions]
    rows = {titles.index(title): row for row, title in enumerate(dict.fromkeys(titles))}
    return [
        {
            "type": "rect",
            "layer": "below",
            "x0": calendar.at(item.start_day),
            "x1": calendar.at(min(item.end_day or days, days)),
            "yref": "paper",
            "y0": 0,
            "y1": 1,
            "line": {"width": 0},
            "fillcolor": translucent(colour, 0.09),
            "label": {
                "text": "<br>" * rows[place] + text(titles[place]) if place in rows else "",
                "textposition": "top left",
                "font": {"color": theme.muted},
            },
        }
        for place, item in enumerate(interventions)
        if item.start_day < days
    ]


def before_it_breaks(values: FloatArray) -> FloatArray:
    """The part of a curve that sets the axis: one that swings below zero must not flatten everything else."""
    negative = np.flatnonzero(values < -1e-4 * np.fmax.accumulate(np.abs(values)))
    if not len(negative):
        return values
    sound = values[: negative[0]]
    return np.append(sound, max(values[negative[0]], -np.fmax.reduce(sound, initial=0)))


def _first_negative_day(trajectory: Trajectory, otherwise: int) -> int:
    return min((notice.day for notice in trajectory.notices if notice.kind == "negative"), default=otherwise)


def sound_part(trajectory: Trajectory, curve: FloatArray) -> FloatArray:
    """What of a run's own curve sets the axis."""
    return before_it_breaks(curve[: _first_negative_day(trajectory, len(curve)) + 2])


def trajectory_figure(
    theme: Theme,
    trajectory: Trajectory,
    curve: FloatArray,
    classical: FloatArray | None = None,
    others: Sequence[Curve] = (),
    compartments: bool = False,
    log: bool = False,
    runs: FloatArray | None = None,
    compartment: str = "",
    name: str = "",
) -> Json:
    """`curve` over the scenario's data. `classical`, the same at order 1, stays faint and does not set the axis.

    The curves are those of one `compartment`, if it is given. `name` replaces the main one's in the legend.
    """
    scenario, system = trajectory.scenario, trajectory.scenario.system
    calendar, series = Calendar(scenario.start), series_beside(scenario, compartment)
    daily, title = calendar.every(), model_name(scenario)
    if compartments and compartment:
        title = f"{quantity(scenario, compartment)}, {order_name(scenario)}"
    elif compartments:
        # Translators: {order} is "α = 0.9" or "mixed orders".
        title = _("Cases, {order}", order=order_name(scenario))
    traces, own_colour = [], theme.compartment(compartment, system.names) if compartment else theme.main
    sound, framed = _first_negative_day(trajectory, len(curve)), [sound_part(trajectory, curve)]
    if runs is not None:
        traces.append(thin_lines(theme, runs, calendar))
        framed.append(runs)
    if classical is not None:
        traces.append(line(theme, _("No memory, α = 1"), classical, translucent(theme.muted, 0.5), 1.6, **daily))
    for other in others:
        width = 1.8 if other.dash == "solid" else 2.2
        colour = theme.main if theme.companion(other.colour) == own_colour else theme.companion(other.colour)
        traces.append(line(theme, other.name, other.values, colour, width, other.dash, **daily))
        framed.append(before_it_breaks(other.values) if other.framed is None else other.values[: other.framed])
    for part, values in zip(system.model.compartments, trajectory.states.T, strict=True):
        below_zero = values[sound : sound + 1].clip(-np.fmax.reduce(framed[0], initial=0), 0)
        if (compartments or below_zero.any()) and not np.array_equal(values, curve):
            colour = theme.compartment(part.name, system.names)
            traces.append(line(theme, part.title, values, colour, 2 if compartments else 1.2, **daily))
            framed.append(before_it_breaks(values[: sound + 1]) if compartments else below_zero)
    traces.append(line(theme, name or title, curve, own_colour, 3.2, legendrank=1, **daily))  # on top of the others
    if series:
        traces.append(series_dots(theme, series, calendar))
        days, values = series.points()
        framed.append(values[days <= scenario.days])

    shapes = shading(theme, scenario, trajectory.measures, scenario.days, theme.blue)
    marked = [notice for notice in trajectory.notices if notice.kind in _MARKS]
    shapes += [
        rule(theme, "x", calendar.at(n.day), translated(_MARKS[n.kind]) if n is marked[0] else "") for n in marked
    ]
    y = value_axis(framed, log) | {"zeroline": not log}
    return figure_over_days(theme, traces, calendar.axis(scenario.days), y, shapes=shapes)


def daily_figure(
    theme: Theme,
    scenario: Scenario,
    name: str,
    values: FloatArray,
    level: float,
    label: str,
    measures: Sequence[Intervention] = (),
) -> Json:
    """A small chart of one quantity over the days, with a line at the `level` that matters."""
    calendar = Calendar(scenario.start)
    shapes = [
        *shading(theme, scenario, measures, scenario.days, theme.blue),
        rule(theme, "y", level, label),
    ]
    traces = [line(theme, name, values, theme.ink, 2.2, **calendar.every())]
    y = value_axis([values, np.array([1.2 * level])])
    return figure_over_days(theme, traces, calendar.axis(scenario.days), y, shapes=shapes, showlegend=False)
