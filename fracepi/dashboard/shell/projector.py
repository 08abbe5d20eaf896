"""Projector mode's toolbar, and the QR code that gives a class the scenario. assets/projector.js runs the rest."""

from enum import Enum
from typing import Any
from urllib.parse import urlencode, urlsplit

import dash_mantine_components as dmc
import segno
from dash import Dash, Input, dcc, html
from dash.development.base_component import Component
from flask import current_app

from fracepi.dashboard.shell.addresses import CLASS_ADDRESS, is_this_machine
from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.opening import SCENARIO
from fracepi.dashboard.shell.widgets import attributes, button
from fracepi.scenario.links import to_token
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _
from fracepi.text.rendering import Template

projector_html = Template("dashboard/shell/projector.html")
_CODE = Channel("qr")
_MOST_CHARACTERS = 1500  # a denser code cannot be scanned from across a room


class LeftOut(Enum):
    NOTHING = ()
    UNCERTAINTY = ("uncertainty",)
    DATA = ("uncertainty", "data")


def shared_link(scenario: Scenario, address: str, place: dict[str, str]) -> tuple[str | None, LeftOut]:
    """The fullest link that fits in a code, if any does, and what had to be left out of it."""
    for left_out in LeftOut:
        token = to_token(scenario.replace(**dict.fromkeys(left_out.value)))
        link = f"{address}#{urlencode({'s': token} | place)}"
        if len(link) <= _MOST_CHARACTERS:
            return link, left_out
    return None, LeftOut.NOTHING


def toolbar() -> Component:
    return html.Div(
        [
            button(_("▶ Sweep α"), action="sweep"),
            button(_("▶ Run the days"), action="run"),
            button(_("QR code"), action="qr"),
            dmc.MultiSelect(
                id={"option": "projected"},
                data=[],
                value=[],
                placeholder=_("Sliders"),
                size="xs",
                className="grows",
                **attributes(aria_label=_("Sliders to show")),
            ),
            button(_("Leave"), action="project"),
            dcc.Store(id="qr-request"),
            _CODE.store(),
        ],
        className="row projector-bar",
        role="region",
        **attributes(aria_label=_("Projector controls")),
    )


def register(app: Dash) -> None:
    @app.callback(_CODE.output(app), Input("qr-request", "data"), SCENARIO)
    def draw_code(asked: dict[str, Any], scenario: dict[str, Any]) -> Answer:
        address = asked["address"]
        private = is_this_machine(urlsplit(address).hostname or "")
        if private and (reachable := current_app.config.get(CLASS_ADDRESS)):
            address, private = urlsplit(reachable)._replace(query=urlsplit(address).query).geturl(), False
        link, left_out = shared_link(Scenario.from_dict(scenario), address, asked["place"])
        code = link and segno.make(link, error="l", micro=False).svg_data_uri(scale=6, light="#fff")
        return {"html": {"dialog-body": projector_html("qr", code, link, address, left_out, private, asked["nonce"])}}
