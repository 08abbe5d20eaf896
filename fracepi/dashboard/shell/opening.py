"""Replacing the whole scenario: from a link, a file, a preset or a result."""

import secrets
from typing import Any

from dash import Dash, Input, State, dcc, html, set_props
from dash.development.base_component import Component

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.callbacks import Answer, Channel, in_page
from fracepi.dashboard.shell.widgets import attributes
from fracepi.learning.library import find_step
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import opening_scenario
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _

SCENARIO = State("scenario", "data")
OPENED = Input("opened", "data")
_LINK = Channel("link")


def stores() -> list[Component]:
    return [
        *(dcc.Store(id=name) for name in ("address", "opened", "scenario")),
        _LINK.store(),
        dcc.Download("download"),
    ]


def opened_in(view: str) -> Input:
    """As OPENED, for the controls of a view. It fires once the view is on the page, with the scenario as it then is."""
    return Input(f"{view}-opened", "data")


def opening(scenario: Scenario, history: str = "push", focus: object = None, note: str = "") -> Answer:
    """The answer that shows `scenario` and rebuilds its controls.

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
    return {"props": {"opened": {"data": opened}}}


def left_behind(before: Scenario, after: Scenario) -> str:
    """A note on the user's work that does not carry over."""
    has_own_data, keeps_own_data = (one.series is not None and one.data != "germany" for one in (before, after))
    was_fitted, is_fitted = (bool(one.uncertainty and one.uncertainty.fitted) for one in (before, after))
    losses = [
        (before.entry is None and after.model != before.model, _("Your own model was left behind.")),
        (before.tracking and not after.tracking, _("The tracked epidemic was left behind.")),
        (has_own_data and not (keeps_own_data or before.tracking), _("Your data were left behind.")),
        (was_fitted and not (is_fitted or before.tracking), _("The fit's uncertainty was left behind.")),
        (before.has_plans and after.interventions != before.interventions, _("The measures were left behind.")),
        ((before.groups or before.chance) and not (after.groups or after.chance), _("Ages and chance are now off.")),
    ]
    lost = [sentence for applies, sentence in losses if applies]
    return " ".join([*lost, _("The browser's Back button undoes that.")]) if lost else ""


def replacing(before: Scenario, after: Scenario) -> Answer:
    return opening(after, note=left_behind(before, after))


def scenario_in(opened: dict[str, Any] | None) -> Scenario:
    return Scenario.from_dict(opened["scenario"]) if opened else opening_scenario()


def built_for(opened: dict[str, Any], controls: list[Component]) -> Component:
    """Controls that replace those of the scenario before, and carry a mark of the one that they belong to."""
    return html.Div(controls, key=opened["nonce"], **attributes(data_opened=opened["nonce"]))


def say(message: str) -> None:
    """Show a message until it is dismissed."""
    set_props("message-text", {"children": message})
    set_props("message", {"hidden": False})


def offer(content: bytes, name: str) -> None:
    """Hand a file to the browser."""
    set_props("download", {"data": dcc.send_bytes(content, name)})


def _addressed(token: str | None, place: dict[str, str]) -> Scenario:
    if token is not None:
        return from_token(token)
    return find_step(place["lesson"], place.get("step", 1))[1].scenario if "lesson" in place else opening_scenario()


def register(app: Dash) -> None:
    @app.callback(_LINK.output(app), Input("address", "data"), SCENARIO)
    def open_link(address: dict[str, Any], current: dict[str, Any] | None) -> Answer:
        try:
            return opening(_addressed(address["token"], address["place"]), "replace")
        except InputError as error:
            if current:
                say(_("{cause} The page shows your previous scenario instead.", cause=error))
                return {}
            note = _("{cause} The page shows the opening example instead.", cause=error)
            return opening(opening_scenario(), "keep", note=note)

    @app.callback(Input("save", "n_clicks"), SCENARIO)
    def save(_clicks: int, scenario: dict[str, Any]) -> None:
        offer(Scenario.from_dict(scenario).to_json().encode(), "scenario.json")

    in_page(app, "scenarioOpened", OPENED)
