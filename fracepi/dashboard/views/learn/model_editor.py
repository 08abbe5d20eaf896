"""Building a model in tables. Part of the Learn view; assets/editor.js reads the tables."""

from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.opening import OPENED, SCENARIO, open_scenario, scenario_in, show
from fracepi.dashboard.shell.widgets import button, graph, row, slot
from fracepi.models.catalogue import starter_model
from fracepi.models.model import Model
from fracepi.scenario.editing import as_own_model, with_model
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _
from fracepi.text.rendering import Template

editor_html = Template("dashboard/views/learn/editor.html")
_FROM_THE_TABLES = "editor"


def layout() -> list[Component]:
    return [
        row(
            html.Span(
                _("Change any cell, and the model on show becomes your own. It travels in the link and the file."),
                className="help beside",
            ),
            button(_("Start from plain SIR"), "editor-start"),
            class_name="ends",
        ),
        graph("chart-editor", _("The edited model's compartments over time"), "low"),
        slot("editor-problem", "notice pinned", role="alert"),
        slot("editor-tables", "editor"),
        slot("editor-description"),
        dcc.Store(id="editor-draft"),
        dcc.Store(id="editor-markup"),
    ]


def register(app: Dash) -> None:
    @app.callback(Output("editor-markup", "data"), OPENED, prevent_initial_call=True)
    def fill_tables(opened: dict[str, Any]) -> dict[str, str]:
        """The tables are left alone after their own edits, so that the keyboard's focus stays where it is."""
        if opened.get("focus") == _FROM_THE_TABLES:
            return {}
        return {
            "editor-problem": "",
            "editor-tables": editor_html("tables", as_own_model(scenario_in(opened)), opened["nonce"]),
        }

    app.clientside_callback(
        "html => { fracepi.fill(html); }", Input("editor-markup", "data"), prevent_initial_call=True
    )

    @app.callback(Input("editor-draft", "data"), SCENARIO, prevent_initial_call=True)
    def apply(draft: dict[str, Any], current: dict[str, Any]) -> None:
        try:
            scenario, note = with_model(Scenario.from_dict(current), Model.from_dict(draft["model"]))
        except InputError as error:
            show({"editor-problem": editor_html("problem", error)})
        else:
            show({"editor-problem": ""})
            open_scenario(scenario, focus=_FROM_THE_TABLES, note=note)

    @app.callback(Input("editor-start", "n_clicks"), prevent_initial_call=True)
    def start(_clicks: int) -> None:
        open_scenario(Scenario.from_dict({"model": starter_model(), "days": 160}))
