"""Projector mode's toolbar, and the QR code that gives a class the scenario. assets/projector.js runs the rest."""

import ipaddress
import socket
from typing import Any
from urllib.parse import urlencode, urlsplit

import dash_mantine_components as dmc
import psutil
import segno
from dash import Dash, Input, dcc, html
from dash.development.base_component import Component
from flask import current_app

from fracepi.dashboard.shell.opening import SCENARIO, show
from fracepi.dashboard.shell.widgets import attributes, button
from fracepi.scenario.links import to_token
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

projector_html = Template("dashboard/shell/projector.html")
CLASS_ADDRESS = "FRACEPI_CLASS_ADDRESS"
_MOST_CHARACTERS = 1500  # a denser code cannot be scanned from across a room


def _is_this_machine(host: str) -> bool:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified


def class_addresses(host: str, port: int) -> list[str]:
    """Where other machines reach a server that listens on `host`. It reads the interfaces, and sends nothing."""
    hosts = [] if _is_this_machine(host) else [host]
    if host in ("0.0.0.0", "::"):
        up = [name for name, state in psutil.net_if_stats().items() if state.isup]
        bridges_last = sorted(
            up, key=lambda name: name.startswith(("docker", "br-", "veth", "virbr", "vEthernet", "tun", "utun"))
        )
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        found = [
            item.address
            for name in bridges_last
            for item in psutil.net_if_addrs().get(name, [])
            if item.family == family
        ]
        hosts = [
            address
            for address in found
            if not _is_this_machine(address) and not ipaddress.ip_address(address).is_link_local
        ]
    return [f"http://{f'[{name}]' if ':' in name else name}:{port}/" for name in hosts]


def shared_link(scenario: Scenario, address: str, place: dict[str, str]) -> tuple[str | None, str]:
    """The fullest link that fits in a code, if any does, and what had to be left out of it."""
    for left_out, changes in (
        ("", {}),
        ("its uncertainty", {"uncertainty": None}),
        ("its data", {"uncertainty": None, "data": None}),
    ):
        link = f"{address}#{urlencode({'s': to_token(scenario.replace(**changes))} | place)}"
        if len(link) <= _MOST_CHARACTERS:
            return link, left_out
    return None, ""


def toolbar() -> Component:
    return html.Div(
        [
            button("▶ Sweep α", action="sweep"),
            button("▶ Run the days", action="run"),
            button("QR code", action="qr"),
            dmc.MultiSelect(
                id={"option": "projected"},
                data=[],
                value=[],
                placeholder="Sliders",
                size="xs",
                className="grows",
                **attributes(aria_label="Sliders to show"),
            ),
            button("Leave", action="project"),
            dcc.Store(id="qr-request"),
        ],
        className="row projector-bar",
        role="region",
        **attributes(aria_label="Projector controls"),
    )


def register(app: Dash) -> None:
    @app.callback(Input("qr-request", "data"), SCENARIO, prevent_initial_call=True)
    def draw_code(asked: dict[str, Any], scenario: dict[str, Any]) -> None:
        address = asked["address"]
        private = _is_this_machine(urlsplit(address).hostname or "")
        if private and (reachable := current_app.config.get(CLASS_ADDRESS)):
            address, private = reachable, False
        link, left_out = shared_link(Scenario.from_dict(scenario), address, asked["place"])
        code = link and segno.make(link, error="l", micro=False).svg_data_uri(scale=6, light="#fff")
        show({"dialog-body": projector_html("qr", code, link, address, left_out, private, asked["nonce"])})
