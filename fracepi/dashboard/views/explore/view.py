"""Explore: what happens, over the data."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from fracepi.analysis.asides import asides_of, implausible_toll
from fracepi.analysis.herd import herd_of
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.analysis.story import story_of
from fracepi.analysis.summary import analyze
from fracepi.charts.diagram import flow_diagram
from fracepi.charts.equations import equations, numbers_in_paper
from fracepi.charts.parts import Json
from fracepi.charts.theme import Theme
from fracepi.charts.tracking import curve_figure, role_heading
from fracepi.charts.trajectory import daily_figure, quantity, series_beside
from fracepi.dashboard.shell.callbacks import in_page
from fracepi.dashboard.shell.live import Live, Update, View
from fracepi.dashboard.shell.opening import SCENARIO, offer
from fracepi.dashboard.shell.widgets import attributes, button, fold, graph, row, slot, switch, this_winter
from fracepi.dashboard.views.explore import crowd
from fracepi.dashboard.views.explore.asked import ALL, MOST_PINS, Asked, CompareOptions, asked_of, read_orders, written
from fracepi.dashboard.views.explore.comparing import NOT_PINNED, pin_of
from fracepi.dashboard.views.explore.main_chart import ChartOptions, compare_html, main_chart, main_table
from fracepi.data.series import ROLES
from fracepi.inference.track.curves import Watcher
from fracepi.policy.plans import name_of
from fracepi.reports.tables import groups_csv
from fracepi.scenario.presets import matching_preset, presets
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import shown_series
from fracepi.solver.outlook import outlook_of
from fracepi.solver.simulate import simulate
from fracepi.text.language import N_, _, pgettext
from fracepi.text.rendering import Template
from fracepi.text.wording import quoted

explore_html = Template("dashboard/views/explore/explore.html")
model_html = Template("dashboard/views/model.html")
_FAN_ORDERS = (0.9, 0.75, 0.6, 0.45, 0.3)
_FAN_OF_STAYS = (0.1, 0.3, 1, 3, 10)
_RT_STEP = 4  # days, during a drag with groups


class ExploreOptions(crowd.CrowdOptions, ChartOptions):
    rt: bool = False
    model_open: bool = False


def _menu(label: str, *items: Component) -> Component:
    return html.Details(
        [html.Summary(label, className="button"), dmc.Stack(list(items), gap=10, className="menu-body")],
        className="menu",
    )


def _comparing_controls() -> list[Component]:
    """assets/comparing.js puts each one's value under the address's key `data-compares`; a switch gives `data-on`."""
    fan = dmc.Switch(id="compare-fan", label=_("Several orders at once"), checked=False, size="sm")
    orders = dmc.TextInput(id="compare-orders", label=_("Orders α to compare"), value="", debounce=True, size="xs")
    operators = dmc.Switch(id="compare-operators", label=_("All operators"), checked=False, size="sm")
    return [
        slot("compare-curves"),
        html.Div(fan, id="compare-usual", **attributes(data_compares="orders", data_on="")),
        html.Div(orders, id="compare-chosen", hidden=True, **attributes(data_compares="orders")),
        html.Div(operators, **attributes(data_compares="operators", data_on=ALL)),
    ]


def _comparing_shown(scenario: Scenario, options: CompareOptions, asked: Asked) -> Update:
    """Those controls as the address has them. Orders with a fault stay as they were typed, to be mended."""
    choices = {"": quantity(scenario)} | {item.name: item.title for item in scenario.system.model.compartments}
    choices.setdefault(options.curve, quoted(options.curve))
    has_fault = bool(read_orders(options.orders, scenario.rule.highest_order)[1])
    return Update(
        html={"compare-curves": compare_html("curves", choices, options.curve)},
        props={
            "compare-fan": {"checked": bool(options.orders)},
            "compare-usual": {"data-on": ",".join(map(str, _FAN_OF_STAYS if scenario.rule.stays else _FAN_ORDERS))},
            "compare-chosen": {"hidden": not options.orders},
            "compare-orders": {"value": options.orders if has_fault else written(asked.orders)},
            "compare-operators": {"checked": bool(options.operators)},
            "unpin": {"hidden": not options.pins},
        },
    )


def layout() -> list[Component]:
    tools = row(
        this_winter(),
        button(_("Your own data"), action="goto", view="fit", part="data"),
        button(_("Pin curve"), action="pin", most=MOST_PINS, without=" ".join(NOT_PINNED)),
        html.Span(button(_("Clear pins"), action="unpin"), id="unpin", hidden=True),
        _menu(
            pgettext("menu", "Show"),
            *_comparing_controls(),
            switch("compartments", _("All compartments")),
            switch("log", _("Logarithmic scale")),
            switch("rt", _("Rₜ, day by day")),
        ),
        _menu(
            pgettext("menu", "Download"),
            button(_("Chart as PNG"), action="saveChart", chart="chart-trajectory", format="png"),
            button(_("Chart as SVG"), action="saveChart", chart="chart-trajectory", format="svg"),
            button(_("Numbers as CSV"), action="numbers"),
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
        *(dcc.Store(id=name) for name in ("pin-asked", "pin-made", "numbers-asked")),
    ]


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
    care, shows_rt = _care_figures(theme, scenario), options.rt or bool(scenario.over_time)
    figures = care | more.figures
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
    asked = asked_of(scenario, options)
    chart = main_chart(trajectory, outlook.curve, chance.luck, asked, options)  # last, as it may use up the time limit
    controls, drawn = _comparing_shown(scenario, options, asked), series_beside(scenario, asked.compartment)
    notices = explore_html("notices", trajectory.notices, drawn, outlook.forgets and not asked.compartment)
    return Update(
        {"chart-trajectory": chart.figure} | figures,
        html=more.html
        | controls.html
        | {
            "explore-lead": explore_html(
                "lead", scenario, analysis, story, asides, example, chance.luck, by_group, name_of(scenario)
            ),
            "explore-figures": explore_html(
                "figures", scenario, analysis, story, outlook, series, chance.luck, by_group, herd
            ),
            "explore-notices": chart.notes + notices,
            "explore-notes": explore_html("notes", scenario, analysis, series, herd, implausible_toll(trajectory)),
            "model-description": _description(theme, scenario) if options.model_open else "",
        },
        props=more.props
        | controls.props
        | {
            "chart-title": {"children": quantity(scenario, asked.compartment)},
            "rt-box": {"hidden": not shows_rt},
            "care-box": {"hidden": not care},
            "drift-box": {"hidden": trajectory.drift is None},
            "download-groups": {"hidden": not scenario.groups},
        },
    )


def register(app: Dash) -> None:
    @app.callback(Output("pin-made", "data"), Input("pin-asked", "data"))
    def make_pin(request: dict[str, Any]) -> dict[str, Any]:
        return {"token": pin_of(request["scenario"]), "most": request["most"], "nonce": request["nonce"]}

    in_page(app, "pinMade", Input("pin-made", "data"))

    @app.callback(Input("numbers-asked", "data"))
    def download_numbers(request: dict[str, Any]) -> None:
        scenario = Scenario.from_dict(request["scenario"])
        table = main_table(scenario, asked_of(scenario, CompareOptions.from_dict(request["options"])))
        offer(table.encode("utf-8-sig"), request["name"])

    @app.callback(Input("download-groups", "n_clicks"), SCENARIO)
    def download_groups(_clicks: int, scenario: dict[str, Any]) -> None:
        offer(groups_csv(simulate(Scenario.from_dict(scenario))).encode("utf-8-sig"), "groups.csv")


VIEW = View("explore", N_("Explore"), layout, Live(ExploreOptions, update), register)
