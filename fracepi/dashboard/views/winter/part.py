"""The choice of illness, state and age, this season's chart, and the ways on to the forecast and to tracking."""

import secrets
from datetime import timedelta
from typing import Any, Literal

from dash import Dash, Input, State, dcc, html
from dash.development.base_component import Component

from fracepi.base.progress import Progress
from fracepi.base.records import Name
from fracepi.charts.seasons import seasons_figure
from fracepi.dashboard.jobs.work import Result, as_job
from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.shell.opening import SCENARIO, replacing
from fracepi.dashboard.shell.widgets import button, choices, graph, row, select, slot
from fracepi.dashboard.views.winter import tables
from fracepi.data.flags import is_stale
from fracepi.data.publishers import WINTER
from fracepi.data.publishers.weekly import ALL_AGES, GERMANY, Group
from fracepi.data.seasons import standing_of
from fracepi.data.series import Series
from fracepi.inference.forecast.outlook import outlooks_of
from fracepi.inference.forecast.periods import periods_of
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.switching import switch_data
from fracepi.text.language import N_, _, translated
from fracepi.text.rendering import Template
from fracepi.text.wording import capitalised

winter_html = Template("dashboard/views/winter/winter.html")
DOWNLOAD = Job("winter-run", N_("Download RKI's latest tables"), primary=False)
PLACE = {"option": "place"}
_ILLNESS, _AGE, _DOWNLOADED = {"option": "illness"}, {"option": "age"}, {"option": "downloaded"}
_FORECAST = Channel("winter-forecast")


class WinterOptions(Options):
    illness: Literal["rki-influenza", "rki-rsv", "rki-sari", "rki-are"] = "rki-influenza"
    place: Name = GERMANY
    age: Name = ALL_AGES


def layout(track_job: str) -> list[Component]:
    illnesses = {key: translated(publisher.illness) for key, publisher in WINTER.items()}
    pickers = row(
        select(_ILLNESS, _("Illness"), illnesses, value=tables.INFLUENZA),
        select(PLACE, _("Region"), {GERMANY: translated(GERMANY)}, value=GERMANY),
        select(_AGE, _("Age"), {ALL_AGES: capitalised(translated(ALL_AGES))}, value=ALL_AGES),
        class_name="form",
    )
    onward = row(
        button(_("The forecast in detail"), "winter-forecast", primary=True),
        button(_("Track influenza's last year"), action="start", job=track_job, request="winter"),
        class_name="form",
    )
    body = [
        pickers,
        graph("chart-winter", _("This season over the earlier ones. The text above says where it stands."), "mid"),
        slot("winter-all"),
        onward,
        slot("winter-notes"),
    ]
    return [
        html.Div(body, id="winter-body", hidden=True),
        DOWNLOAD.layout(),
        slot("winter-problem"),
        dcc.Input(id=_DOWNLOADED, type="hidden"),  # a new value asks for a live update
        dcc.Store(id=f"{DOWNLOAD.name}-request"),
        _FORECAST.store(),
    ]


def _offering(chosen: Group, groups: list[Group]) -> dict[str, dict[str, Any]]:
    places = {one.place: translated(one.place) for one in groups}
    ages = {one.age: capitalised(translated(one.age)) for one in groups if one.place == chosen.place}
    return {
        '{"option":"place"}': {"data": choices(places), "value": chosen.place, "disabled": len(places) < 2},
        '{"option":"age"}': {"data": choices(ages), "value": chosen.age, "disabled": len(ages) < 2},
    }


def _is_stale(series: Series) -> bool:
    assert series.start
    return is_stale(series.start + timedelta(days=series.last_day))


def update(options: WinterOptions, lead: str) -> Update:
    """`lead` is the id of the view's lead."""
    if not (offered := tables.at_hand()):
        return Update(html={lead: winter_html("nothing_yet")}, props={"winter-body": {"hidden": True}})
    illness = options.illness if options.illness in offered else next(iter(offered))
    group = tables.nearest(Group(options.place, options.age), offered[illness])
    series = tables.series_of(illness, group)
    outlooks = outlooks_of(series)
    history, outlook = outlooks.history, outlooks.at(outlooks.history.origins[-1])
    coming = periods_of(history, outlook.origin, outlook.quantiles)[1]
    beside = [
        (WINTER[key].illness, own, one := tables.series_of(key, own), standing_of(one))
        for key, groups in offered.items()
        for own in [tables.nearest(Group(group.place), groups)]
    ]
    fragments = {
        lead: winter_html("lead", history, standing_of(series), coming, outlook, _is_stale(series)),
        "winter-all": winter_html("all_four", beside),
        "winter-notes": winter_html("notes", WINTER[illness], outlook),
    }
    props: dict[str, dict[str, Any]] = {"winter-body": {"hidden": False}, '{"option":"illness"}': {"value": illness}}
    figures = {"chart-winter": seasons_figure(options.theme, history, outlook)}
    return Update(figures, fragments, props | _offering(group, offered[illness]))


@as_job
def _download(progress: Progress, request: str | None) -> Result:
    """Its own button always fetches again. Those that open this part make do with today's copies."""
    problem = winter_html("problem", tables.download(progress, again=request is None))
    return Result({"winter-problem": problem}, props={'{"option":"downloaded"}': {"value": secrets.token_hex(4)}})


def to_the_forecast(scenario: Scenario, illness: str, group: Group) -> Answer:
    answer = replacing(scenario, switch_data(scenario, tables.series_of(illness, group)))
    answer["props"]['{"option":"track_part"}'] = {"value": "forecast"}
    return answer


def register(app: Dash) -> None:
    DOWNLOAD.register(app, _download, State(f"{DOWNLOAD.name}-request", "data"))
    chosen = (State(option, "value") for option in (_ILLNESS, PLACE, _AGE))

    @app.callback(_FORECAST.output(app), Input("winter-forecast", "n_clicks"), SCENARIO, *chosen)
    def forecast(_clicks: int, scenario: dict[str, Any], illness: str, place: str, age: str) -> Answer:
        return to_the_forecast(Scenario.from_dict(scenario), illness, Group(place, age))
