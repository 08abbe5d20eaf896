"""The Track view's four parts, put together."""

from typing import Literal

from dash import Dash, html
from dash.development.base_component import Component

from fracepi.dashboard.shell.live import Live, Update, View
from fracepi.dashboard.shell.widgets import slot, tabs
from fracepi.dashboard.views.forecast import part as forecast
from fracepi.dashboard.views.track import now, own_file, running, starting
from fracepi.dashboard.views.winter import part as winter
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _


class TrackOptions(now.NowOptions, winter.WinterOptions, forecast.ForecastOptions):
    track_part: Literal["now", "data", "winter", "forecast"] = "now"


def layout() -> list[Component]:
    parts = {
        "now": (_("Where are we now?"), now.layout()),
        "data": (_("Choose data"), starting.layout()),
        "winter": (_("This winter"), winter.layout(running.TRACK.name)),
        "forecast": (_("Forecast"), forecast.layout()),
    }
    return [
        slot("track-lead", "lead"),
        html.Div(running.TRACK.layout(), className="started-elsewhere"),
        html.Div(tabs("track_part", _("Part of tracking"), parts), id="track-parts"),
    ]


def update(scenario: Scenario, options: TrackOptions) -> Update:
    """Until something is tracked, the first part shows the choice of data."""
    if options.track_part == "forecast":
        result = forecast.update(scenario, options, lead="track-lead")
    elif options.track_part == "winter":
        result = winter.update(options, lead="track-lead")
    elif options.track_part == "now" and scenario.tracking:
        result = now.update(scenario, options)
    else:
        result = starting.update(scenario)
    result.props["track-parts"] = {"className": "" if scenario.tracking else "untracked"}
    return result


def register(app: Dash) -> None:
    for part in (now, own_file, running, winter, forecast):
        part.register(app)


VIEW = View("track", N_("Track"), layout, Live(TrackOptions, update), register, formerly="forecast")
