"""Stability: why the verdicts are what they are, and how near they are to changing."""

from typing import Any

from dash import Dash, Output, State

from fracepi.analysis.sweep import ORDER, axis_title
from fracepi.dashboard.shell.live import Live, View
from fracepi.dashboard.shell.opening import opened_in, scenario_in
from fracepi.dashboard.shell.widgets import choices
from fracepi.dashboard.views.stability.layout import layout
from fracepi.dashboard.views.stability.parts import StabilityOptions, swept_quantities, update
from fracepi.text.language import N_


def register(app: Dash) -> None:
    pickers = [{"option": name} for name in ("map_x", "map_y", "branch_by")]

    @app.callback(
        [Output(picker, prop) for prop in ("data", "value") for picker in pickers],
        opened_in("stability"),
        [State(picker, "value") for picker in pickers],
        State(pickers[0], "data"),
    )
    def offer_quantities(opened: dict[str, Any], x: str, y: str, varied: str, offered: list[Any]) -> list[Any]:
        scenario = scenario_in(opened)
        options = choices({name: axis_title(scenario, name) for name in (ORDER, *scenario.parameters)})
        if offered and options != offered:  # another model
            x = y = varied = ""
        return [options] * 3 + swept_quantities(scenario, x, y) + swept_quantities(scenario, varied)


VIEW = View("stability", N_("Stability"), layout, Live(StabilityOptions, update), register)
