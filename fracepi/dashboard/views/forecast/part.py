"""A part of Track: the next weeks of any one series, and how such forecasts have done before."""

from typing import Any

from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress
from fracepi.base.records import Whole
from fracepi.charts.forecast import fan_figure
from fracepi.charts.parts import empty
from fracepi.dashboard.jobs.work import Result, as_job, premise
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.shell.opening import SCENARIO, offer, opened_in, scenario_in
from fracepi.dashboard.shell.widgets import button, graph, row, slot, timeline
from fracepi.inference.forecast import captions
from fracepi.inference.forecast.backtest import FINAL_FIGURES, backtest
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.outlook import Outlooks, outlooks_of
from fracepi.inference.forecast.periods import periods_of
from fracepi.reports.forecasts import forecast_rows
from fracepi.reports.tables import to_csv
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _
from fracepi.text.rendering import Template

forecast_html = Template("dashboard/views/forecast/forecast.html")
BACKTEST = Job("backtest-run", N_("Score every past forecast"))
_ORIGIN = {"option": "origin"}


class ForecastOptions(Options):
    origin: Whole = Field(default=0, le=0)
    """Counted back from the latest one."""


def layout() -> list[Component]:
    body = [
        graph("chart-forecast", _("The forecast as a fan. The table below gives its numbers.")),
        timeline("origin", "forecast-origin", _("When the forecast is made")),
        html.H2(_("Track record")),
        slot("forecast-lately"),
        BACKTEST.layout(),
        slot("backtest-result", "scrolls"),
        html.H2(_("The forecast in numbers")),
        slot("forecast-table", "scrolls"),
        row(button(_("Quantiles as CSV"), "download-forecast"), class_name="form"),
    ]
    tools = row(
        button(_("Bring other data"), action="goto", view="fit", part="data"),
        class_name="form",
    )
    return [html.Div(body, id="forecast-body"), tools]


def _outlooks(scenario: Scenario) -> Outlooks:
    if scenario.series is None:
        raise InputError(_("A forecast needs data, and this scenario has none."))
    return outlooks_of(scenario.series)


def _origin(history: History, back: int) -> int:
    return history.origins[max(len(history.origins) - 1 + back, 0)]


def update(scenario: Scenario, options: ForecastOptions, lead: str) -> Update:
    """`lead` is the id of the view's lead."""
    try:
        outlooks = _outlooks(scenario)
    except InputError as error:
        nothing = {"chart-forecast": empty(options.theme, "")}
        return Update(nothing, {lead: forecast_html("refusal", error)}, {"forecast-body": {"hidden": True}})
    history, outlook = outlooks.history, outlooks.at(_origin(outlooks.history, options.origin))
    origin, quantiles = outlook.origin, outlook.quantiles
    periods = periods_of(history, origin, quantiles)
    return Update(
        {"chart-forecast": fan_figure(options.theme, history, origin, quantiles)},
        {
            lead: forecast_html(
                "lead", history, outlook, periods[{"day": 6, "month": 0}.get(history.cadence.unit, 1)], captions
            ),
            "forecast-lately": forecast_html("lately", outlook),
            "forecast-origin": forecast_html("made_on", history, origin),
            "forecast-table": forecast_html("table", history, outlook, periods, captions),
        },
        {"forecast-body": {"hidden": False}},
    )


@as_job
def _backtest(progress: Progress, scenario: dict[str, Any]) -> Result:
    test = backtest(_outlooks(Scenario.from_dict(scenario)).history, progress=progress)
    return Result(
        {"backtest-result": forecast_html("record", test, FINAL_FIGURES, captions)}, premise=premise(scenario, "data")
    )


def register(app: Dash) -> None:
    BACKTEST.register(app, _backtest, SCENARIO)

    @app.callback(Output(_ORIGIN, "min"), opened_in("track"))
    def span_origins(opened: dict[str, Any]) -> int:
        try:
            series = scenario_in(opened).series
            return min(1 - len(History(series).origins), -1) if series else -1
        except InputError:
            return -1

    @app.callback(Input("download-forecast", "n_clicks"), SCENARIO, State(_ORIGIN, "value"))
    def download(_clicks: int, scenario: dict[str, Any], back: int) -> None:
        outlooks = _outlooks(Scenario.from_dict(scenario))
        found = outlooks.at(_origin(outlooks.history, min(back, 0)))
        offer(to_csv(forecast_rows(outlooks.history, [found.origin], found.quantiles[None])).encode(), "forecast.csv")
