"""Building a model in tables. Part of the Learn view; assets/editor.js reads the tables."""

from typing import Any

from dash import Dash, Input, dcc, html
from dash.development.base_component import Component

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.opening import SCENARIO, opened_in, opening, replacing, scenario_in
from fracepi.dashboard.shell.widgets import button, graph, row, slot
from fracepi.models.catalogue import starter_model
from fracepi.models.model import Model
from fracepi.scenario.editing import as_own_model, with_model
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.switching import with_own_data_of
from fracepi.text.language import N_, _
from fracepi.text.rendering import Template

editor_html = Template("dashboard/views/learn/editor.html")
_FROM_THE_TABLES = "editor"
_TABLES, _DRAFT, _START = (Channel(f"editor-{name}") for name in ("tables", "draft", "start"))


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
        *(channel.store() for channel in (_TABLES, _DRAFT, _START)),
    ]


def _tables(opened: dict[str, Any]) -> Answer:
    """The tables are left alone after their own edits, so that the keyboard's focus stays where it is."""
    if opened.get("focus") == _FROM_THE_TABLES:
        return {}
    scenario = scenario_in(opened)
    name = scenario.system.model.name
    once_edited = N_("My {model}").format(model=name.partition(":")[0]) if scenario.entry else name
    tables = editor_html("tables", as_own_model(scenario), once_edited, opened["nonce"])
    return {"html": {"editor-problem": "", "editor-tables": tables}}


def _apply(draft: dict[str, Any], current: dict[str, Any]) -> Answer:
    try:
        scenario, note = with_model(Scenario.from_dict(current), Model.from_dict(draft["model"]))
    except InputError as error:
        return {"html": {"editor-problem": editor_html("problem", error)}}
    return opening(scenario, focus=_FROM_THE_TABLES, note=note) | {"html": {"editor-problem": ""}}


def _start(_clicks: int, given: dict[str, Any]) -> Answer:
    """Data that the user brought stay, as with any other model."""
    before, plain = Scenario.from_dict(given), Scenario.from_dict({"model": starter_model(), "days": 160})
    return replacing(before, with_own_data_of(before, plain))


def register(app: Dash) -> None:
    app.callback(_TABLES.output(app), opened_in("learn"))(_tables)
    app.callback(_DRAFT.output(app), Input("editor-draft", "data"), SCENARIO)(_apply)
    app.callback(_START.output(app), Input("editor-start", "n_clicks"), SCENARIO)(_start)
