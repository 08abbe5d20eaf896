"""The form that offers data to track: a publisher, a file, the data in use or the example."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from fracepi.dashboard.shell.live import Update
from fracepi.dashboard.shell.widgets import button, population_box, row, select, slot, this_winter
from fracepi.dashboard.views.track import own_file
from fracepi.dashboard.views.track.now import track_html
from fracepi.dashboard.views.track.running import TRACK
from fracepi.data.roles import role_of
from fracepi.data.typed import people_to_type
from fracepi.inference.track import method
from fracepi.inference.track.example import EXAMPLE
from fracepi.scenario.presets import presets
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated

Json = dict[str, Any]


def _start(label: str, source: str, primary: bool = False) -> Component:
    return button(label, primary=primary, action="start", job=TRACK.name, request=source)


def _card(title: str, about: str, *controls: Component) -> Component:
    return html.Div(
        [html.H2(title), html.P(about, className="help"), row(*controls, class_name="form")], className="card"
    )


def layout() -> list[Component]:
    diseases = {item.id: translated(item.name) for item, example in presets().values() if example.model == method.MODEL}
    in_use = [
        slot("track-in-use"),
        row(
            population_box("track-own-population"),
            _start(_("Track them"), "scenario", True),
            class_name="form",
        ),
    ]
    cards = [
        html.Div(in_use, id="track-in-use-box", className="card", hidden=True),
        _card(
            _("This winter"),
            _("Influenza, RSV and respiratory illness over earlier winters, from the Robert Koch-Institut."),
            this_winter(primary=True),
        ),
        _card(
            _("Germany"),
            _("COVID-19 cases, intensive care and deaths, from the Robert Koch-Institut."),
            _start(_("Download and track Germany"), "rki", primary=True),
        ),
        _card(
            _("Any country"),
            _("COVID-19 cases and deaths up to March 2023, from Johns Hopkins University."),
            dmc.TextInput(id="track-country", value="Italy", w=130, **{"aria-label": _("Country")}),
            _start(_("Download and track"), "jhu"),
        ),
        _card(
            _("Your own file"),
            _("Any of cases, patients in intensive care and deaths, by day, week or month, or a line list."),
            button(_("Upload a table"), action="choose", input="track-file"),
        ),
        _card(_("Offline"), _("Several waves that fracepi makes up."), _start(_("Track the made-up example"), EXAMPLE)),
    ]
    settings = row(
        dmc.TextInput(id="track-last", label=_("Use the data up to"), placeholder=_("the end, or 2020-10-20"), w=190),
        select("track-disease", _("Your own data are about"), diseases, value=next(iter(diseases)), maw=190),
        class_name="form",
    )
    mapping = own_file.layout(_start(_("Track these columns"), "file", primary=True))
    status = slot("track-upload-status", "help", role="status")
    return [settings, mapping, html.Div(cards, className="cards"), status, dcc.Store(id=f"{TRACK.name}-request")]


def update(scenario: Scenario) -> Update:
    series = None if scenario.tracking else scenario.series
    can_be_tracked = series is not None and role_of(series) is not None
    fragments = {
        "track-lead": track_html("choosing", scenario, can_be_tracked),
        "track-in-use": track_html("in_use", series) if can_be_tracked else "",
    }
    props: dict[str, Json] = {"track-in-use-box": {"hidden": not can_be_tracked}}
    if series and can_be_tracked:
        props["track-own-population"] = {"value": "" if series.per else people_to_type(series.population)}
    return Update(html=fragments, props=props)
