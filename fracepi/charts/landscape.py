"""Charts of how the outcome depends on the parameters and the start."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fracepi.analysis.bifurcation import ORBIT_DAYS, Bifurcation
from fracepi.analysis.outcome_map import Outcome, OutcomeMap
from fracepi.analysis.portrait import across, upward
from fracepi.analysis.stability import ABSENT, UNSTABLE
from fracepi.analysis.summary import Equilibrium
from fracepi.analysis.sweep import axis_path, axis_range, axis_title, axis_value
from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Json, dots, drawn, figure, line, rule, text, value_axis
from fracepi.charts.spectrum import look
from fracepi.charts.theme import Theme, translucent
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, pgettext, with_local_marks

_MOST_BARS = 9


def _swept_axis(theme: Theme, scenario: Scenario, name: str) -> Json:
    wide = theme.scale == 1
    low, high, log = axis_range(scenario, name)
    return {
        "type": "log" if log else "linear",
        "range": [math.log10(low), math.log10(high)] if log else [low, high],
        "title": {"text": text(axis_title(scenario, name))},
        "exponentformat": "power",
        **({"minorloglabels": "complete", "dtick": "D2" if high < 1000 * low and wide else 1} if log else {}),
        **({"tickformat": "~g"} if log and low >= 0.01 and high <= 1000 else {}),
        "hoverformat": ".3~g",
        "showgrid": False,
        "ticks": "outside",
    }


def _cases_title(compartments: Sequence[str]) -> str:
    return _("Cases ({compartments})", compartments=" + ".join(compartments))


def _outcome_titles(has_endemic: bool) -> dict[Outcome, str]:
    """In the legend's order."""
    neither = (
        pgettext("outcome on the map", "Neither is stable")
        if has_endemic
        else pgettext("outcome on the map", "Flare-ups grow")
    )
    return {
        Outcome.DIES_OUT: pgettext("outcome on the map", "Dies out"),
        Outcome.ENDEMIC: pgettext("outcome on the map", "Endemic"),
        Outcome.BOTH: pgettext("outcome on the map", "Both are stable"),
        Outcome.NEITHER: neither,
        Outcome.TOO_FAST: pgettext("outcome on the map", "Stays under a day: not possible"),
    }


def map_figure(theme: Theme, scenario: Scenario, found: OutcomeMap) -> Json:
    colours = [translucent(c, 0.45) for c in (theme.muted, theme.blue, theme.main, theme.purple, theme.grid)]
    grid = {"x": drawn(found.x), "y": drawn(found.y), "showscale": False}
    steps = [[(k + edge) / len(colours), colour] for k, colour in enumerate(colours) for edge in (0, 1)]
    hover = "%{x}, %{y}<br>" + _("Click to go here") + "<extra></extra>"
    traces = [
        {
            "type": "heatmap",
            **grid,
            "z": found.outcomes.tolist(),
            "zmin": -0.5,
            "zmax": len(colours) - 0.5,
            "colorscale": steps,
            "hovertemplate": hover,
        }
    ]
    traces += [
        dots(theme, title, [math.nan], colours[outcome], 13, "square", x=[None])
        for outcome, title in _outcome_titles(found.has_endemic).items()
        if (found.outcomes == outcome).any()
    ]
    if found.crosses_threshold:
        logarithm = np.log(np.clip(found.r0, 1e-9, 1e9)).round(3).tolist()
        levels = {"start": 0, "end": 0, "size": 1, "coloring": "none"}
        style = {"color": theme.ink, "width": 2 * theme.scale}
        traces.append(
            {
                "type": "contour",
                **grid,
                "z": logarithm,
                "contours": levels,
                "line": style,
                "name": "R₀ = 1",
                "hoverinfo": "skip",
            }
        )
    x, y = (axis_value(scenario, name) for name in found.names)
    if x is not None and y is not None:
        traces.append(
            dots(theme, _("This scenario"), [y], theme.ink, 14, "star", x=[x], hoverinfo="skip", cliponaxis=False)
        )
    axes = (_swept_axis(theme, scenario, name) for name in found.names)
    paths = dict(zip("xy", map(axis_path, found.names), strict=True))  # for a click to edit
    return figure(theme, traces, *axes, hovermode="closest", meta={"paths": paths})


def _branch_lines(theme: Theme, diagram: Bifurcation, branch: int, cases: FloatArray) -> list[Json]:
    """Solid where the equilibrium attracts, and dashed where it does not."""
    verdicts = diagram.found.verdicts[:, branch]
    if branch:
        colour, stable, unstable = theme.main, _("Endemic, stable"), _("Endemic, unstable")
    else:
        colour, stable, unstable = theme.blue, _("Disease-free, stable"), _("Disease-free, unstable")
    lines = []
    for name, width, dash, part in (
        (stable, 3, "solid", (verdicts != ABSENT) & (verdicts != UNSTABLE)),
        (unstable, 1.6, "dash", verdicts == UNSTABLE),
    ):
        if part.any():
            joined = np.where(part | np.append(False, part[:-1]), cases, np.nan)
            lines.append(line(theme, name, joined, colour, width, dash, x=drawn(diagram.values)))
    return lines


def bifurcation_figure(
    theme: Theme, scenario: Scenario, diagram: Bifurcation, orbits: tuple[FloatArray, FloatArray]
) -> Json:
    cases = diagram.found.states[:, :, scenario.system.cases].sum(axis=2)
    runs = _("Runs, near day {day}", day=ORBIT_DAYS)
    traces = [dots(theme, runs, orbits[1], translucent(theme.ink, 0.45), 3.5, x=drawn(orbits[0]))]
    for branch, branch_cases in enumerate(cases.T):
        traces += _branch_lines(theme, diagram, branch, branch_cases)
    if points := diagram.points:
        labels = {"mode": "markers+text", "text": [point.title for point in points], "textfont": {"color": theme.ink}}
        places = ["top right" if k % 2 else "top left" for k in range(len(points))]
        marks = dots(theme, _("Bifurcation"), [p.cases for p in points], theme.ink, 9, x=[p.value for p in points])
        traces.append(marks | labels | {"textposition": places, "showlegend": False, "cliponaxis": False})
    y = value_axis([np.nan_to_num(cases), orbits[1]], title=_cases_title(scenario.system.named(scenario.system.cases)))
    y["range"][0] -= 0.03 * y["range"][1]
    here = axis_value(scenario, diagram.name)
    shapes = [rule(theme, "x", here, _("this scenario"))] if here else []
    return figure(theme, traces, _swept_axis(theme, scenario, diagram.name), y, hovermode="closest", shapes=shapes)


def portrait_figure(
    theme: Theme, scenario: Scenario, paths: Sequence[FloatArray], equilibria: Sequence[Equilibrium]
) -> Json:
    system = scenario.system
    others = np.vstack([np.vstack([path, [np.nan, np.nan]]) for path in paths[1:]])
    starts = np.array([path[0] for path in paths])
    traces = [
        line(theme, _("Other starts"), others[:, 1], translucent(theme.muted, 0.7), 1.3, x=drawn(others[:, 0])),
        line(theme, _("This scenario"), paths[0][:, 1], theme.ink, 2.6, x=drawn(paths[0][:, 0])),
        dots(theme, _("Day 0"), starts[:, 1], theme.muted, 6, "square", x=drawn(starts[:, 0])),
    ]
    susceptible, cases = system.named(across(system)), system.named(upward(system))
    spots = [[sum(e.state.get(name, 0) for name in names) for names in (susceptible, cases)] for e in equilibria]
    for equilibrium, (x, y) in zip(equilibria, spots, strict=True):
        colour, symbol = look(theme, equilibrium)
        if equilibrium.verdict == "unstable":
            symbol += "-open"
        traces.append(dots(theme, equilibrium.title, [y], colour, 13, symbol, x=[x], cliponaxis=False))
    framed = np.vstack([*(np.maximum(path, 0) for path in paths), *spots])
    x_axis = value_axis([framed[:, 0]], title=_("Susceptible ({compartments})", compartments=" + ".join(susceptible)))
    return figure(theme, traces, x_axis, value_axis([framed[:, 1]], title=_cases_title(cases)), hovermode="closest")


def _bar_label(title: str, elasticity: float) -> str:
    percent = with_local_marks(f"{elasticity:+.2f}").replace("-", "−")
    return f"{text(title)}<br><b>{percent} %</b> "


def sensitivity_figure(theme: Theme, scenario: Scenario, elasticities: Mapping[str, float]) -> Json:
    shown = [name for name, value in elasticities.items() if abs(value) >= 0.005][:_MOST_BARS][::-1]
    values = [elasticities[name] for name in shown]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": list(range(len(shown))),
        "marker": {"color": [theme.main if value > 0 else theme.blue for value in values]},
        "hoverinfo": "skip",
    }
    reach = 1.1 * max(map(abs, values), default=1)
    x = {
        "range": [-reach, reach],
        "zeroline": True,
        "showgrid": False,
        "title": {"text": _("Change in R₀")},
        "showticklabels": False,
    }
    labels = [_bar_label(axis_title(scenario, name), elasticities[name]) for name in shown]
    y = {"tickvals": bars["y"], "ticktext": labels, "showgrid": False}
    return figure(theme, [bars], x, y, showlegend=False)
