"""The frame round the views: the masthead, the messages and the stores."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from fracepi.charts.theme import FONT
from fracepi.dashboard.shell import panel, projector
from fracepi.dashboard.shell.live import View
from fracepi.dashboard.shell.widgets import attributes, button, row, slot

_INK = ["#eef4f9", "#d9e6f1", "#b3cde3", "#8ab3d5", "#679cc9", "#4a8bc0", "#1f5f92", "#1a527f", "#1f5f92", "#1a527f"]
_THEME: Any = {"fontFamily": FONT, "primaryColor": "ink", "colors": {"ink": _INK}, "defaultRadius": 5}


def layout(views: Sequence[View]) -> Component:
    masthead = html.Header(
        [
            html.Div([html.Strong("fracepi"), html.Span("epidemics with memory")], className="brand"),
            html.Nav(
                [
                    html.Button(view.title, id=f"tab-{view.id}", **attributes(data_action="view", data_view=view.id))
                    for view in views
                ],
                **attributes(aria_label="Views"),
            ),
            row(
                button("Present", action="project"),
                button("Copy link", action="copy"),
                button("Save", "save"),
                button("Open", action="choose", input="scenario-file"),
                html.Button(
                    "◐",
                    className="button",
                    title="Light or dark",
                    **attributes(data_action="theme", aria_label="Switch between light and dark"),
                ),
                class_name="actions",
            ),
        ],
        className="masthead",
    )
    message = html.Div(
        [html.Span(id="message-text"), button("Dismiss", action="dismiss")],
        id="message",
        className="message",
        role="alert",
        hidden=True,
    )
    borrowed = html.Div(
        ["This is a lesson's scenario.", button("Back to your own", action="step", lesson="", step="1")],
        className="message lent-to-lesson",
    )
    sections = [
        html.Section(view.layout(), id=f"view-{view.id}", className="view", **attributes(data_shows=view.id))
        for view in views
    ]
    return dmc.MantineProvider(
        [
            masthead,
            html.Div([message, borrowed, slot("live-error", "message", role="alert")], className="messages"),
            html.Div([html.Main(sections), panel.layout(views)], className="page"),
            projector.toolbar(),
            *(dcc.Store(id=name) for name in ("address", "opened", "scenario", "fragments", "visitor")),
            dcc.Download(id="download"),
        ],
        id="theme",
        theme=_THEME,
    )
