"""How callbacks reach the page's scripts. The other side is assets/callbacks.js."""

from dataclasses import dataclass
from typing import Any, TypedDict

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component
from dash.types import RendererHooks

HOOKS: RendererHooks = {
    "request_pre": "payload => dash_clientside.fracepi.requestBegun(payload)",
    "callback_resolved": "(callback, result) => dash_clientside.fracepi.callbackEnded(callback, result)",
}


def in_page(app: Dash, function: str, *dependencies: Any) -> None:
    """A clientside callback, by the name under which a module in assets/ exposes it."""
    app.clientside_callback(ClientsideFunction("fracepi", function), *dependencies)


class Answer(TypedDict, total=False):
    """What a callback changes on the page, by element id. An id that is a dict is written as JSON."""

    html: dict[str, str]
    props: dict[str, dict[str, Any]]
    figures: dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Channel:
    """Carries one callback's Answers to the page.

    Dash applies `set_props` whenever it arrives, so a slow answer to an earlier edit would undo a later one.
    An Output it drops, once the callback has been asked again.
    """

    name: str

    def store(self) -> Component:
        return dcc.Store(id=f"{self.name}-answer")

    def output(self, app: Dash) -> Output:
        in_page(app, "answered", Input(f"{self.name}-answer", "data"))
        return Output(f"{self.name}-answer", "data")
