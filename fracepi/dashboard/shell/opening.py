"""Replacing the whole scenario: from a link, a file, a preset or a result."""

import secrets
from typing import Any

from dash import Dash, Input, State, dcc, html, set_props
from dash.development.base_component import Component

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.widgets import attributes
from fracepi.learning.library import find_step
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import opening_scenario
from fracepi.scenario.scenario import Scenario

SCENARIO = State("scenario", "data")
OPENED = Input("opened", "data")
MEASURES_LEFT = (
    "The measures belonged to the previous scenario and were left behind. The browser's Back button returns to them."
)


def open_scenario(scenario: Scenario, history: str = "push", focus: object = None, note: str = "") -> None:
    """Show `scenario` and rebuild its controls.

    `history` says what becomes of the address: "push" lets Back return to the scenario before,
    "replace" overwrites it, and "keep" leaves it as it is until the next change. `focus` names the
    part of a view's own controls that is to be unfolded. `note` tells the user what did not carry over.
    """
    opened = {
        "scenario": scenario.to_dict(),
        "history": history,
        "focus": focus,
        "note": note,
        "nonce": secrets.token_hex(4),
    }
    set_props("opened", {"data": opened})


def scenario_in(opened: dict[str, Any] | None) -> Scenario:
    return Scenario.from_dict(opened["scenario"]) if opened else opening_scenario()


def built_for(opened: dict[str, Any], controls: list[Component]) -> Component:
    """Controls that replace those of the scenario before, and carry a mark of the one that they belong to."""
    return html.Div(controls, key=opened["nonce"], **attributes(data_opened=opened["nonce"]))


def say(message: str) -> None:
    """Show a message until it is dismissed."""
    set_props("message-text", {"children": message})
    set_props("message", {"hidden": False})


def show(fragments: dict[str, str]) -> None:
    """Fill slots with rendered HTML, from an ordinary callback."""
    set_props("fragments", {"data": fragments})


def _addressed(token: str | None, place: dict[str, str]) -> Scenario:
    if token is not None:
        return from_token(token)
    return find_step(place["lesson"], place.get("step", 1))[1].scenario if "lesson" in place else opening_scenario()


def register(app: Dash) -> None:
    @app.callback(Input("address", "data"), SCENARIO, prevent_initial_call=True)
    def open_link(address: dict[str, Any], current: dict[str, Any] | None) -> None:
        try:
            scenario = _addressed(address["token"], address["place"])
        except InputError as error:
            say(f"{error} The page shows {'your previous scenario' if current else 'the opening example'} instead.")
            if not current:
                open_scenario(opening_scenario(), "keep")
        else:
            open_scenario(scenario, "replace")

    @app.callback(Input("save", "n_clicks"), SCENARIO, prevent_initial_call=True)
    def save(_clicks: int, scenario: dict[str, Any]) -> None:
        offer(Scenario.from_dict(scenario).to_json().encode(), "scenario.json")

    app.clientside_callback("opened => { fracepi.open(opened); }", OPENED, prevent_initial_call=True)
    app.clientside_callback("html => { fracepi.fill(html); }", Input("fragments", "data"), prevent_initial_call=True)


def offer(content: bytes, name: str) -> None:
    """Hand a file to the browser."""
    set_props("download", {"data": dcc.send_bytes(content, name)})
