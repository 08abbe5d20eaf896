"""Where the tracked epidemic stands, today or on an earlier day."""

from typing import Any

from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress
from fracepi.base.records import Whole
from fracepi.charts.parts import Json
from fracepi.charts.tracking import Hindsight, Span, role_heading, rt_figure, series_figure, whole_span
from fracepi.dashboard.jobs.work import Result, as_job, premise
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.shell.opening import SCENARIO, offer, opened_in, scenario_in
from fracepi.dashboard.shell.widgets import button, graph, row, slot, switch, timeline
from fracepi.data.series import ROLES, role_title
from fracepi.inference.track import remarks, situation
from fracepi.inference.track.estimates import Estimates, estimates_of
from fracepi.inference.track.method import as_of, earliest_today
from fracepi.inference.track.record import record_of
from fracepi.inference.track.settings import AHEAD, RECENT_DAYS
from fracepi.reports.tables import to_csv, tracking_rows
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _
from fracepi.text.rendering import Template

track_html = Template("dashboard/views/track/track.html")
RECORD = Job("record-run", N_("Score past forecasts of beds"), primary=False)
TODAY = {"option": "today"}
_BEDS_BEFORE = 70  # days


class NowOptions(Options):
    today: Whole = Field(default=0, le=0)
    """Counted back from the last day tracked."""
    recent: bool = False


def layout() -> list[Component]:
    series = [
        html.Div(
            [html.H2(role_heading(role)), graph(f"chart-track-{role}", role_heading(role), "low")], id=f"track-{role}"
        )
        for role in ROLES
    ]
    beds = [
        html.H2(_("Beds over the next four weeks")),
        slot("track-beds"),
        graph(
            "chart-track-beds",
            _("The forecast of patients in intensive care. The text above gives its numbers."),
            "mid",
        ),
        RECORD.layout(),
        slot("record-result", "scrolls"),
    ]
    rt_title = _("Rₜ: how many people each case infects")
    body = [
        timeline("today", "track-today", _("Today")),
        html.Div(
            [html.H2(rt_title), html.Div(switch("recent", _("The last 20 weeks only")), id="track-recent")],
            className="chart-head",
        ),
        graph("chart-track-rt", rt_title, "rt"),
        html.Div(series, className="columns three"),
        slot("track-legend"),
        html.Div(beds, id="track-beds-box"),
        row(slot("track-onward"), button(_("Numbers as CSV"), "download-tracking"), class_name="form"),
        slot("track-notes"),
    ]
    return [html.Div(body, id="track-body")]


def chosen_day(scenario: Scenario, back: int) -> int:
    return max(scenario.today + back, earliest_today(scenario))


def _figures(found: Estimates, later: Hindsight | None, options: NowOptions) -> dict[str, Json]:
    theme, span = options.theme, whole_span(found)
    if options.recent:
        span = Span(max(found.today - RECENT_DAYS, span.first), span.last)
    figures = {"chart-track-rt": rt_figure(theme, found, span, later)}
    for role in found.data:
        chart = figures[f"chart-track-{role}"] = series_figure(theme, found, role, span, later)
        chart["layout"] |= {"showlegend": False, "margin": chart["layout"]["margin"] | {"t": 8}}
    if found.is_current("icu"):
        ahead = Span(max(found.today - _BEDS_BEFORE, span.first), span.last)
        figures["chart-track-beds"] = series_figure(theme, found, "icu", ahead, later)
    return figures


def update(scenario: Scenario, options: NowOptions) -> Update:
    found, later, day = estimates_of(scenario), None, chosen_day(scenario, options.today)
    if day < scenario.today:
        try:
            then, day_0 = as_of(scenario, day)
        except InputError as error:
            return Update(html={"track-lead": track_html("too_early", scenario, day, error)})
        found, later = estimates_of(then), Hindsight(found, day_0)
    fragments = {
        "track-lead": track_html(
            "lead", found, situation.headline(found), situation.standfirst(found), remarks.doubts(found)
        ),
        "track-today": track_html("today", found, later is not None),
        "track-legend": track_html("legend", later is not None),
        "track-onward": track_html("onward", found.is_current("icu"), later is not None),
        "track-beds": track_html("beds", found, later) if found.is_current("icu") else "",
        "track-notes": track_html(
            "notes", found, remarks.measured_and_assumed(found), remarks.repairs(found), role_title
        ),
    }
    props: dict[str, Json] = {f"track-{role}": {"hidden": role not in found.data} for role in ROLES}
    props |= {"track-beds-box": {"hidden": not found.is_current("icu")}, "track-recent": {"hidden": later is not None}}
    return Update(_figures(found, later, options), fragments, props)


@as_job
def _score(progress: Progress, scenario: dict[str, Any]) -> Result:
    record = record_of(Scenario.from_dict(scenario), progress)
    return Result(
        {"record-result": track_html("record", record)}, premise=premise(scenario, "data", "more_data", "tracking")
    )


def register(app: Dash) -> None:
    RECORD.register(app, _score, SCENARIO)

    @app.callback(Output(TODAY, "min"), opened_in("track"))
    def span_days(opened: dict[str, Any]) -> int:
        scenario = scenario_in(opened)
        return min(earliest_today(scenario) - scenario.today, -1) if scenario.tracking else -1

    @app.callback(Input("download-tracking", "n_clicks"), SCENARIO, State(TODAY, "value"))
    def download(_clicks: int, given: dict[str, Any], back: int) -> None:
        scenario = Scenario.from_dict(given)
        shown = as_of(scenario, chosen_day(scenario, back))[0] if back < 0 else scenario
        offer(to_csv(tracking_rows(estimates_of(shown, AHEAD))).encode(), "tracking.csv")
