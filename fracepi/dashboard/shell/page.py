"""The frame round the views: the masthead, the messages and the stores."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from babel import Locale
from dash import dcc, html
from dash.development.base_component import Component

from fracepi.charts.theme import FONT
from fracepi.dashboard.shell import opening, panel, projector
from fracepi.dashboard.shell.live import View
from fracepi.dashboard.shell.widgets import attributes, button, row, slot
from fracepi.text.language import _, language, languages, translated
from fracepi.text.wording import capitalised

_INK = ["#eef4f9", "#d9e6f1", "#b3cde3", "#8ab3d5", "#679cc9", "#4a8bc0", "#1f5f92", "#1a527f", "#1f5f92", "#1a527f"]
_THEME: Any = {"fontFamily": FONT, "primaryColor": "ink", "colors": {"ink": _INK}, "defaultRadius": 5}


def _welcome() -> Component:
    """What this is, and a door for each kind of visitor."""
    doors = [
        (_("The papers' figures"), "stability", "papers"),
        (_("Teach a class"), "learn", "lessons"),
        (_("Brief on real data"), "policy", "compare"),
    ]
    buttons = [
        html.Button(label, **attributes(data_action="goto", data_view=view, data_part=part))
        for label, view, part in doors
    ]
    line = html.P(_("An epidemic simulator. Drag a slider to try it."))
    return html.Div([line, html.Div(buttons, className="doors")], className="welcome")


def _switch_to(code: str) -> Component:
    """It names its language in that language, for those who cannot read this one."""
    name = capitalised(Locale.parse(code).get_display_name() or code)
    named = attributes(data_action="language", data_code=code, aria_label=f"{code.upper()}: {name}")
    return html.Button(code.upper(), className="button", title=name, lang=code.replace("_", "-"), **named)


def mountable(view: View) -> list[Component]:
    """The first view comes with the page. assets/views.js asks for each other one when it is first opened."""
    return [*view.layout(), dcc.Store(id=f"{view.id}-opened")]


def layout(views: Sequence[View]) -> Component:
    masthead = html.Header(
        [
            html.Div([html.Strong("fracepi"), html.Span(_("epidemics with memory"))], className="brand"),
            html.Nav(
                [
                    html.Button(
                        translated(view.title), id=f"tab-{view.id}", **attributes(data_action="goto", data_view=view.id)
                    )
                    for view in views
                ],
                **attributes(aria_label=_("Views")),
            ),
            row(
                button(_("Present"), action="project"),
                button(_("Copy link"), action="copy"),
                button(_("Save"), "save"),
                button(_("Open"), action="choose", input="scenario-file"),
                *(_switch_to(code) for code in languages() if code != language()),
                html.Button(
                    "◐",
                    className="button",
                    title=_("Light or dark"),
                    **attributes(data_action="theme", aria_label=_("Switch between light and dark")),
                ),
                class_name="actions",
            ),
        ],
        className="masthead",
    )
    message = html.Div(
        [html.Span(id="message-text"), button(_("Dismiss"), action="dismiss")],
        id="message",
        className="message",
        role="alert",
        hidden=True,
    )
    borrowed = html.Div(
        [_("This is a lesson's scenario."), button(_("Back to your own"), action="step", lesson="", step="1")],
        className="message lent-to-lesson",
    )
    sections = [
        html.Section(
            [_welcome(), *mountable(view)] if view is views[0] else None,
            id=f"view-{view.id}",
            className="view",
            **attributes(data_shows=view.id, data_formerly=view.formerly),
        )
        for view in views
    ]
    return dmc.MantineProvider(
        [
            masthead,
            html.Div([message, borrowed, slot("live-error", "message", role="alert")], className="messages"),
            html.Div([html.Main(sections), panel.layout(views)], className="page"),
            projector.toolbar(),
            *opening.stores(),
            dcc.Store(id="language", data=language()),  # for jobs, which outlast their request
        ],
        id="theme",
        theme=_THEME,
    )
