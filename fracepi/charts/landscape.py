"""Charts of how the outcome depends on the parameters and the start."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fracepi.analysis.bifurcation import ORBIT_DAYS, Bifurcation
from fracepi.analysis.outcome_map import OUTCOMES, OutcomeMap
from fracepi.analysis.portrait import across
from fracepi.analysis.stability import ABSENT, UNSTABLE
from fracepi.analysis.summary import Equilibrium
from fracepi.analysis.sweep import axis_range, axis_title, axis_value
from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Json, dots, drawn, figure, line, rule, text, value_axis
from fracepi.charts.spectrum import look
from fracepi.charts.theme import Theme, translucent
from fracepi.scenario.scenario import Scenario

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
        "hoverformat": ".3~g",
        "showgrid": False,
        "ticks": "outside",
    }


def _cases_title(scenario: Scenario) -> str:
    return f"Cases ({' + '.join(scenario.system.named(scenario.system.cases))})"


def map_figure(theme: Theme, scenario: Scenario, found: OutcomeMap) -> Json:
    colours = [translucent(c, 0.45) for c in (theme.muted, theme.blue, theme.main, theme.purple)]
    grid = {"x": drawn(found.x), "y": drawn(found.y), "showscale": False}
    steps = [[(k + edge) / len(colours), colour] for k, colour in enumerate(colours) for edge in (0, 1)]
    hover = "%{x}, %{y}<br>Click to go here<extra></extra>"
    traces = [
        {
            "type": "heatmap",
            **grid,
            "z": found.outcomes.tolist(),
            "zmin": -0.5,
            "zmax": 3.5,
            "colorscale": steps,
            "hovertemplate": hover,
        }
    ]
    traces += [
        dots(theme, OUTCOMES[k], [math.nan], colours[k], 13, "square", x=[None])
        for k in (1, 2, 3, 0)
        if (found.outcomes == k).any()
    ]
    if found.r0.min() < 1 < found.r0.max():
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
            dots(theme, "This scenario", [y], theme.ink, 14, "star", x=[x], hoverinfo="skip", cliponaxis=False)
        )
    axes = (_swept_axis(theme, scenario, name) for name in found.names)
    return figure(theme, traces, *axes, hovermode="closest", meta=list(found.names))


def bifurcation_figure(
    theme: Theme, scenario: Scenario, diagram: Bifurcation, orbits: tuple[FloatArray, FloatArray]
) -> Json:
    cases = diagram.found.states[:, :, scenario.system.cases].sum(axis=2)
    traces = [
        dots(theme, f"Runs, near day {ORBIT_DAYS}", orbits[1], translucent(theme.ink, 0.45), 3.5, x=drawn(orbits[0]))
    ]
    for branch, verdicts in enumerate(diagram.found.verdicts.T):
        kind, colour = ("Endemic", theme.main) if branch else ("Disease-free", theme.blue)
        for word, dash, part in (
            ("stable", "solid", (verdicts != ABSENT) & (verdicts != UNSTABLE)),
            ("unstable", "dash", verdicts == UNSTABLE),
        ):
            if part.any():
                joined = np.where(part | np.append(False, part[:-1]), cases[:, branch], np.nan)
                traces.append(
                    line(
                        theme,
                        f"{kind}, {word}",
                        joined,
                        colour,
                        3 if dash == "solid" else 1.6,
                        dash,
                        x=drawn(diagram.values),
                    )
                )
    if points := diagram.points:
        labels = {"mode": "markers+text", "text": [point.kind for point in points], "textfont": {"color": theme.ink}}
        places = ["top right" if k % 2 else "top left" for k in range(len(points))]
        marks = dots(theme, "Bifurcation", [p.cases for p in points], theme.ink, 9, x=[p.value for p in points])
        traces.append(marks | labels | {"textposition": places, "showlegend": False, "cliponaxis": False})
    y = value_axis([np.nan_to_num(cases), orbits[1]], title=_cases_title(scenario))
    y["range"][0] -= 0.03 * y["range"][1]
    here = axis_value(scenario, diagram.name)
    shapes = [rule(theme, "x", here, "this scenario")] if here else []
    return figure(theme, traces, _swept_axis(theme, scenario, diagram.name), y, hovermode="closest", shapes=shapes)


def portrait_figure(
    theme: Theme, scenario: Scenario, paths: Sequence[FloatArray], equilibria: Sequence[Equilibrium]
) -> Json:
    system = scenario.system
    others = np.vstack([np.vstack([path, [np.nan, np.nan]]) for path in paths[1:]])
    starts = np.array([path[0] for path in paths])
    traces = [
        line(theme, "Other starts", others[:, 1], translucent(theme.muted, 0.7), 1.3, x=drawn(others[:, 0])),
        line(theme, "This scenario", paths[0][:, 1], theme.ink, 2.6, x=drawn(paths[0][:, 0])),
        dots(theme, "Day 0", starts[:, 1], theme.muted, 6, "square", x=drawn(starts[:, 0])),
    ]
    spots = [(sum(e.state.get(name, 0) for name in system.named(across(system))), e.cases) for e in equilibria]
    for equilibrium, (x, y) in zip(equilibria, spots, strict=True):
        colour, symbol = look(theme, equilibrium)
        symbol += "-open" * (equilibrium.verdict == "unstable")
        traces.append(dots(theme, equilibrium.kind.capitalize(), [y], colour, 13, symbol, x=[x], cliponaxis=False))
    framed = np.vstack([*(np.maximum(path, 0) for path in paths), *spots])
    x_axis = value_axis([framed[:, 0]], title=f"Susceptible ({' + '.join(system.named(across(system)))})")
    return figure(theme, traces, x_axis, value_axis([framed[:, 1]], title=_cases_title(scenario)), hovermode="closest")


def sensitivity_figure(theme: Theme, scenario: Scenario, elasticities: Mapping[str, float]) -> Json:
    shown = [(name, value) for name, value in elasticities.items() if abs(value) >= 0.005][:_MOST_BARS][::-1]
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [value for _, value in shown],
        "y": list(range(len(shown))),
        "marker": {"color": [theme.main if value > 0 else theme.blue for _, value in shown]},
        "hoverinfo": "skip",
    }
    reach = 1.1 * max((abs(value) for _, value in shown), default=1)
    x = {
        "range": [-reach, reach],
        "zeroline": True,
        "showgrid": False,
        "title": {"text": "Change in R₀"},
        "showticklabels": False,
    }
    labels = [
        f"{text(axis_title(scenario, name))}<br><b>{value:+.2f} %</b> ".replace(">-", ">−") for name, value in shown
    ]
    y = {"tickvals": bars["y"], "ticktext": labels, "showgrid": False}
    return figure(theme, [bars], x, y, showlegend=False)
