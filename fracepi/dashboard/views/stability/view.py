"""Stability: why the verdicts are what they are, and how near they are to changing."""

import json
from collections.abc import Callable
from functools import lru_cache
from typing import Any, Literal

from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component

from fracepi.analysis.bifurcation import bifurcation, long_run_orbits
from fracepi.analysis.outcome_map import OutcomeMap, outcome_map
from fracepi.analysis.portrait import phase_paths
from fracepi.analysis.sensitivity import elasticities
from fracepi.analysis.summary import Analysis, analyze
from fracepi.analysis.sweep import ORDER, axis_range, axis_title
from fracepi.base.records import Name, Whole
from fracepi.charts import landscape
from fracepi.charts.parts import empty
from fracepi.charts.spectrum import eigenvalue_figure, winding_figure
from fracepi.charts.trajectory import daily_figure
from fracepi.dashboard.shell.live import Live, Options, Update, View
from fracepi.dashboard.shell.opening import OPENED, scenario_in
from fracepi.dashboard.shell.widgets import choices, graph, row, select, slot, switch, tabs
from fracepi.papers.printed import printed_and_computed
from fracepi.papers.theorems import theorems
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

stability_html = Template("dashboard/views/stability/stability.html")
Part = Literal["spectrum", "map", "bifurcation", "portrait", "theorems", "papers"]
_TITLES = {
    "spectrum": "Equilibria",
    "map": "Map",
    "bifurcation": "Bifurcations",
    "portrait": "Paths and sensitivity",
    "theorems": "Theorems",
    "papers": "The papers",
}
_TIMED = "A rate depends on the time, so this does not apply."


class StabilityOptions(Options):
    stability_part: Part = "spectrum"
    close_up: bool = False
    map_x: Name = ""
    map_y: Name = ""
    map_size: Whole | None = None
    branch_by: Name = ""


def layout() -> list[Component]:
    parts: dict[str, list[Component]] = {
        "spectrum": [
            slot("equilibria", "scrolls"),
            html.Div(
                [slot("spectrum-help", "help"), html.Div(switch("close_up", "Close-up"), id="close-up")],
                className="chart-head",
            ),
            graph(
                "chart-spectrum",
                "Eigenvalues in the complex plane, or the winding curve. The table above gives the verdicts.",
            ),
            slot("stability-notes", "help"),
        ],
        "map": [
            row(
                select({"option": "map_x"}, "Across"),
                select({"option": "map_y"}, "Up"),
                slot("map-help", "help beside"),
            ),
            graph("chart-map", "The outcome over two parameters. The sliders reach the same points.", "tall"),
        ],
        "bifurcation": [
            row(
                select({"option": "branch_by"}, "Vary"),
                html.Div(
                    "Each line is a level at which cases can rest; where it is dashed, it does not attract. "
                    "The dots show where runs end up that start just beside the highest line.",
                    className="help beside",
                ),
            ),
            graph("chart-bifurcation", "Equilibria against one parameter. The table below lists the bifurcations."),
            slot("bifurcation-points", "scrolls"),
        ],
        "portrait": [
            html.Div(
                [
                    html.Div(
                        [html.H2("Where different starts lead"), graph("chart-portrait", "Phase portrait", "tall")]
                    ),
                    html.Div(
                        [
                            html.H2("If a parameter rises by 1 %"),
                            graph("chart-sensitivity", "Sensitivity of R0", "tall"),
                        ]
                    ),
                ],
                className="columns",
            ),
            html.P(
                "Paths run for at least a year. Where births and deaths are slow, they need far longer to come "
                "to rest.",
                className="help",
            ),
        ],
        "theorems": [
            slot("theorems", "scrolls"),
            html.Div(
                [
                    html.H2("The Lyapunov function along the run"),
                    graph("chart-lyapunov", "Lyapunov function over time", "low"),
                ],
                id="lyapunov-box",
                hidden=True,
            ),
        ],
        "papers": [slot("papers", "scrolls")],
    }
    return [
        slot("stability-lead", "lead short"),
        tabs(
            "stability_part",
            "Part of the stability analysis",
            {name: (title, parts[name]) for name, title in _TITLES.items()},
        ),
    ]


def _axes(scenario: Scenario, *chosen: str) -> list[str]:
    """The chosen quantities where this model has them, then the usual ones."""
    known = (ORDER, *scenario.parameters)
    main = scenario.system.main_parameters
    if not set(chosen) <= set(known):
        routes = scenario.system.own_rates(scenario.system.infections)
        main = [*[name for name in elasticities(scenario) if name in routes][:1], *main]  # the strongest first
    usual = [name for name in dict.fromkeys((*main[:1], ORDER, *main[1:])) if name not in chosen]
    return [name if name in known else usual.pop(0) if usual else ORDER for name in chosen]


def _spectrum(scenario: Scenario, analysis: Analysis, options: StabilityOptions) -> Update:
    orders = set(scenario.orders[scenario.system.dynamic].tolist())
    if not analysis.equilibria:
        chart = empty(options.theme, _TIMED if scenario.system.depends_on_time else "There is no equilibrium to judge.")
    elif len(orders) == 1:
        chart = eigenvalue_figure(options.theme, scenario, min(orders), analysis.equilibria, options.close_up)
    else:
        chart = winding_figure(options.theme, scenario, analysis.equilibria)
    html_ = {
        "equilibria": stability_html("equilibria", scenario, analysis),
        "spectrum-help": stability_html("spectrum_help", len(orders) > 1),
        "stability-notes": stability_html("notes", analysis),
    }
    return Update({"chart-spectrum": chart}, html_, {"close-up": {"hidden": len(orders) > 1}})


@lru_cache(maxsize=16)
def _cached_map(scenario_json: str, x: str, y: str, size: int) -> OutcomeMap:
    return outcome_map(Scenario.from_dict(json.loads(scenario_json)), x, y, size)


def _map(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    x, y = _axes(scenario, options.map_x, options.map_y)
    if scenario.system.depends_on_time or x == y:
        return Update({"chart-map": empty(options.theme, "Choose two different quantities." if x == y else _TIMED)})
    # The map does not depend on the two quantities that it varies, so dragging those only moves the star.
    fixed: dict[str, Any] = {
        "model": scenario.to_dict()["model"],
        "operator": scenario.operator,
        "initial": scenario.initial,
    }
    fixed |= {"order": 1 if ORDER in (x, y) else scenario.order, "parameters": dict(scenario.parameters)}
    for name in {x, y} - {ORDER}:
        default = scenario.system.model.parameter(name).default
        if axis_range(scenario.replace(parameters=scenario.parameters | {name: default}), name) == axis_range(
            scenario, name
        ):
            fixed["parameters"][name] = default
    slow = scenario.entry is None or (scenario.common_order is None and ORDER not in (x, y))
    size = options.map_size or (40 if slow else 100) // (
        2 if options.dragging not in ("", x, y, f"parameters.{x}", f"parameters.{y}") else 1
    )
    found = _cached_map(json.dumps(fixed), x, y, size)
    return Update(
        {"chart-map": landscape.map_figure(options.theme, scenario, found)},
        {"map-help": stability_html("map_help", scenario, found)},
    )


def _bifurcation(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    if scenario.system.depends_on_time:
        return Update({"chart-bifurcation": empty(options.theme, _TIMED)}, {"bifurcation-points": ""})
    (name,) = _axes(scenario, options.branch_by)
    points = 240 if not options.dragging else 40 if scenario.common_order else 20
    diagram = bifurcation(scenario, name, points)
    orbits = long_run_orbits(scenario, diagram, points // 3)
    return Update(
        {"chart-bifurcation": landscape.bifurcation_figure(options.theme, scenario, diagram, orbits)},
        {"bifurcation-points": stability_html("points", axis_title(scenario, name), diagram.points)},
    )


def _portrait(scenario: Scenario, analysis: Analysis, options: StabilityOptions) -> Update:
    theme, slopes = options.theme, elasticities(scenario)
    return Update(
        {
            "chart-portrait": landscape.portrait_figure(theme, scenario, phase_paths(scenario), analysis.equilibria),
            "chart-sensitivity": landscape.sensitivity_figure(theme, scenario, slopes)
            if slopes
            else empty(theme, "R₀ is zero or unbounded."),
        }
    )


def _theorems(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    checks = theorems(scenario)
    figures = {}
    for check in checks:
        if check.curve is not None and abs(check.right.value) < 1e30:
            plain = scenario.replace(interventions=[])
            figures["chart-lyapunov"] = daily_figure(
                options.theme, plain, "Value", check.curve, check.right.value, "start"
            )
    return Update(
        figures,
        {"theorems": stability_html("theorems", scenario, checks)},
        {"lyapunov-box": {"hidden": not figures}},
    )


def _papers(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    if options.dragging:  # the papers' figures take a moment, and do not depend on the sliders
        return Update()
    papers = sorted(printed_and_computed().items(), key=lambda item: item[0] != scenario.model)
    return Update(html={"papers": stability_html("papers", [paper for _, paper in papers])})


_PARTS: dict[str, Callable[[Scenario, Analysis, StabilityOptions], Update]] = dict(
    zip(_TITLES, (_spectrum, _map, _bifurcation, _portrait, _theorems, _papers), strict=True)
)


def update(scenario: Scenario, options: StabilityOptions) -> Update:
    """Only the part on show is computed."""
    analysis = analyze(scenario)
    result = _PARTS[options.stability_part](scenario, analysis, options)
    result.html["stability-lead"] = stability_html("lead", analysis)
    return result


def register(app: Dash) -> None:
    pickers = [{"option": name} for name in ("map_x", "map_y", "branch_by")]

    @app.callback(
        [Output(picker, prop) for prop in ("data", "value") for picker in pickers],
        OPENED,
        [State(picker, "value") for picker in pickers],
        State(pickers[0], "data"),
        prevent_initial_call=True,
    )
    def offer_quantities(opened: dict[str, Any], x: str, y: str, varied: str, offered: list[Any]) -> list[Any]:
        scenario = scenario_in(opened)
        options = choices({name: axis_title(scenario, name) for name in (ORDER, *scenario.parameters)})
        if offered and options != offered:  # another model
            x = y = varied = ""
        return [options] * 3 + _axes(scenario, x, y) + _axes(scenario, varied)

    app.clientside_callback(
        """(click, figure) => figure.layout.meta.forEach((name, axis) => fracepi.edit(
            name === "order" ? name : `parameters.${name}`, Number(click.points[0]["xy"[axis]].toPrecision(3))))""",
        Input("chart-map", "clickData"),
        State("chart-map", "figure"),
        prevent_initial_call=True,
    )


VIEW = View("stability", "Stability", layout, Live(StabilityOptions, update), register)
