"""Explore: what happens, over the data."""

from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import Dash, Input, html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.analysis.asides import asides_of
from fracepi.analysis.herd import herd_of
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.analysis.story import story_of
from fracepi.analysis.summary import analyze
from fracepi.charts.diagram import flow_diagram
from fracepi.charts.equations import equations, numbers_in_paper
from fracepi.charts.luck import LINES
from fracepi.charts.parts import Json
from fracepi.charts.theme import Theme
from fracepi.charts.tracking import curve_figure, role_heading
from fracepi.charts.trajectory import Curve, daily_figure, order_name, quantity, trajectory_figure
from fracepi.dashboard.shell.live import Live, Update, View
from fracepi.dashboard.shell.opening import SCENARIO, offer
from fracepi.dashboard.shell.widgets import button, fold, graph, row, slot, switch, this_winter
from fracepi.dashboard.views.explore import crowd
from fracepi.data.series import ROLES
from fracepi.inference.track.curves import Watcher
from fracepi.reports.tables import groups_csv, trajectory_csv
from fracepi.scenario.presets import matching_preset, presets
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import observed_curve, shown_series
from fracepi.solver.outlook import outlook_of
from fracepi.solver.simulate import simulate
from fracepi.text.language import N_, _, pgettext, with_local_marks
from fracepi.text.rendering import Template
from fracepi.text.wording import in_sentence, number

explore_html = Template("dashboard/views/explore/explore.html")
model_html = Template("dashboard/views/model.html")
FAN_ORDERS = (0.9, 0.75, 0.6, 0.45, 0.3)
FAN_OF_STAYS = (0.1, 0.3, 1, 3, 10)
_MOST_PINS = 3
_RT_STEP = 4  # days, during a drag with groups
_NOT_PINNED = ("data", "more_data", "tracking", "uncertainty", "comparison", "chance")


class ExploreOptions(crowd.CrowdOptions):
    compartments: bool = False
    log: bool = False
    rt: bool = False
    fan: bool = False
    model_open: bool = False
    pins: tuple[dict[str, Any], ...] = Field(default=(), max_length=_MOST_PINS)


def _menu(label: str, *items: Component) -> Component:
    return html.Details(
        [html.Summary(label, className="button"), dmc.Stack(list(items), gap=10, className="menu-body")],
        className="menu",
    )


def layout() -> list[Component]:
    tools = row(
        this_winter(),
        button(_("Your own data"), action="goto", view="fit", part="data"),
        button(_("Pin curve"), action="pin", most=_MOST_PINS, without=" ".join(_NOT_PINNED)),
        html.Span(button(_("Clear pins"), action="unpin"), id="unpin", hidden=True),
        _menu(
            pgettext("menu", "Show"),
            switch("fan", _("Several orders at once")),
            switch("compartments", _("All compartments")),
            switch("log", _("Logarithmic scale")),
            switch("rt", _("Rₜ, day by day")),
        ),
        _menu(
            pgettext("menu", "Download"),
            button(_("Chart as PNG"), action="image", format="png"),
            button(_("Chart as SVG"), action="image", format="svg"),
            button(_("Numbers as CSV"), "download-csv"),
            button(_("Each group as CSV"), "download-groups"),
        ),
        class_name="tools",
    )
    return [
        slot("explore-lead", "lead"),
        slot("explore-figures"),
        html.Div([html.H2(id="chart-title"), tools], className="chart-head"),
        graph(
            "chart-trajectory",
            _("The model's curve over time, with the reported data. Its numbers download as CSV."),
            "main",
        ),
        slot("explore-notices", role="status"),
        *crowd.layout(),
        html.Div(
            [
                html.Div([html.H2(role_heading(role)), graph(f"chart-care-{role}", role_heading(role), "low")])
                for role in ROLES
            ],
            id="care-box",
            className="columns three",
            hidden=True,
        ),
        html.Div(
            [
                html.H2(_("Rₜ: how many people each case infects, day by day")),
                graph("chart-rt", _("Rt over time"), "low"),
            ],
            id="rt-box",
            hidden=True,
        ),
        html.Div(
            [
                html.H2(_("People gained or lost through mixed orders")),
                graph("chart-drift", _("Population drift over time"), "low"),
            ],
            id="drift-box",
            hidden=True,
        ),
        slot("explore-notes"),
        fold(_("The model: flow diagram, equations and source"), slot("model-description"), "model-open"),
    ]


def _pinned(scenario: Scenario, pin: dict[str, Any], position: int) -> Curve:
    """A pin is a scenario without its data, so that it is drawn in the terms of the chart as it is now."""
    own: dict[str, Any] = {"data": scenario.data, "days": scenario.days}
    paths = {name: path.to_dict() for name, path in scenario.over_time.items()}
    if scenario.tracking and pin.get("over_time") == paths:  # groups begin on its last day
        own |= {"more_data": scenario.more_data, "tracking": scenario.tracking}
    pinned = Scenario.from_dict(pin | own)
    main = map(pinned.system.model.parameter, pinned.system.main_parameters)
    rates = (f"{in_sentence(rate.title)} {number(pinned.parameters[rate.name])}" for rate in main)
    settings = ", ".join([order_name(pinned), *rates])
    same_terms = shown_series(pinned) is shown_series(scenario)
    return Curve(
        _("Pin {position}: {settings}", position=position, settings=settings),
        observed_curve(pinned) if same_terms else np.empty(0),
    )


def _fan(scenario: Scenario) -> list[Curve]:
    orders = FAN_OF_STAYS if scenario.rule.stays else FAN_ORDERS
    return [Curve(with_local_marks(f"α = {order}"), observed_curve(scenario, order)) for order in orders]


def _care_figures(theme: Theme, scenario: Scenario) -> dict[str, Json]:
    """What a model with reports, beds and deaths shows besides its cases. Track has them for a tracked scenario."""
    system = scenario.system
    if scenario.tracking or not (system.reporting and system.has_intensive_care and system.dead.sum() == 1):
        return {}
    watcher = Watcher(scenario, scenario.days)
    curves = watcher.curves(watcher.states())
    return {f"chart-care-{role}": curve_figure(theme, scenario, role, curve) for role, curve in curves.items()}


def _description(theme: Theme, scenario: Scenario) -> str:
    diagram = flow_diagram(theme, scenario.system)
    return model_html("describe", scenario, diagram, equations(scenario), numbers_in_paper(scenario))


def update(scenario: Scenario, options: ExploreOptions) -> Update:
    theme, series = options.theme, shown_series(scenario)
    trajectory, analysis = simulate(scenario), analyze(scenario)
    outlook, story = outlook_of(trajectory), story_of(trajectory)
    chance, by_group = crowd.drawn(scenario, options.dragging), crowd.outcomes(scenario)
    more = crowd.update(scenario, options, chance, by_group)
    figures = {
        "chart-trajectory": trajectory_figure(
            theme,
            trajectory,
            outlook.curve,
            classical=None if scenario.common_order == 1 or scenario.tracking else observed_curve(scenario, order=1.0),
            pinned=[_pinned(scenario, pin, position) for position, pin in enumerate(options.pins, start=1)],
            fan=_fan(scenario) if options.fan else [],
            compartments=options.compartments,
            log=options.log,
            runs=chance.luck.curves(LINES) if chance.luck else None,
        )
    }
    care, shows_rt = _care_figures(theme, scenario), options.rt or bool(scenario.over_time)
    figures |= care | more.figures
    if shows_rt:
        rt = effective_reproduction(trajectory, _RT_STEP if scenario.groups and options.dragging else 1)
        figures["chart-rt"] = daily_figure(theme, scenario, "Rₜ", rt, 1, _("grows above 1"), trajectory.measures)
    if trajectory.drift is not None:
        figures["chart-drift"] = daily_figure(
            theme,
            scenario,
            pgettext("curve", "Drift"),
            trajectory.drift[: outlook.sound_days],
            0,
            "",
            trajectory.measures,
        )
    example = presets()[key][0] if (key := matching_preset(scenario)) else None
    asides, herd = asides_of(trajectory, analysis, story), herd_of(scenario)
    return Update(
        figures,
        html=more.html
        | {
            "explore-lead": explore_html("lead", scenario, analysis, story, asides, example, chance.luck, by_group),
            "explore-figures": explore_html(
                "figures", scenario, analysis, story, outlook, series, chance.luck, by_group, herd
            ),
            "explore-notices": explore_html("notices", trajectory.notices, series, outlook.forgets),
            "explore-notes": explore_html("notes", scenario, analysis, series, herd),
            "model-description": _description(theme, scenario) if options.model_open else "",
        },
        props=more.props
        | {
            "chart-title": {"children": quantity(scenario)},
            "rt-box": {"hidden": not shows_rt},
            "care-box": {"hidden": not care},
            "drift-box": {"hidden": trajectory.drift is None},
            "download-groups": {"hidden": not scenario.groups},
            "unpin": {"hidden": not options.pins},
        },
    )


def register(app: Dash) -> None:
    @app.callback(Input("download-csv", "n_clicks"), SCENARIO)
    def download_numbers(_clicks: int, scenario: dict[str, Any]) -> None:
        offer(trajectory_csv(simulate(Scenario.from_dict(scenario))).encode(), "trajectory.csv")

    @app.callback(Input("download-groups", "n_clicks"), SCENARIO)
    def download_groups(_clicks: int, scenario: dict[str, Any]) -> None:
        offer(groups_csv(simulate(Scenario.from_dict(scenario))).encode("utf-8-sig"), "groups.csv")


VIEW = View("explore", N_("Explore"), layout, Live(ExploreOptions, update), register)
