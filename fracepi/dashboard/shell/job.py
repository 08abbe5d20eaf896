"""The button that starts a job, with its progress and a way to cancel it. The other side is assets/jobs.js."""

from dataclasses import dataclass

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from fracepi.dashboard.jobs.work import Work
from fracepi.dashboard.shell.callbacks import in_page
from fracepi.dashboard.shell.widgets import attributes, button, row, slot
from fracepi.text.language import _, translated


@dataclass(frozen=True)
class Job:
    name: str
    label: str
    primary: bool = True

    def layout(self, *beside: Component) -> Component:
        """The start button, with `beside` next to it, and a progress bar that shows while the job runs."""
        name = self.name
        bar = dmc.Progress(id=f"{name}-bar", value=0, w=150, **attributes(aria_label=_("Progress")))
        doing = html.Span(id=f"{name}-doing", className="help doing", **attributes(data_at_first=_("Starting")))
        running = html.Div(
            [bar, doing, button(_("Cancel"), f"{name}-cancel")], id=f"{name}-running", className="running", hidden=True
        )
        stores = [dcc.Store(id=f"{name}-result"), dcc.Store(id=f"{name}-busy", data=False)]
        return html.Div(
            [
                row(*beside, button(translated(self.label), name, self.primary), running),
                slot(f"{name}-failure", "notice failure", role="alert"),
                *stores,
            ]
        )

    def register(self, app: Dash, work: Work, *states: State) -> None:
        """`work` is made with `as_job`, and gets the values of `states`."""
        name = self.name
        app.callback(
            Output(f"{name}-result", "data"),
            Input(name, "n_clicks"),
            State("language", "data"),
            *states,
            background=True,
            interval=300,
            progress=[Output(f"{name}-bar", "value"), Output(f"{name}-doing", "children")],
            progress_default=[0, ""],
            running=[
                (Output(name, "disabled"), True, False),
                (Output(f"{name}-running", "hidden"), False, True),
                (Output(f"{name}-busy", "data"), True, False),
            ],
            cancel=[Input(f"{name}-cancel", "n_clicks")],
        )(work)
        in_page(app, "jobEnded", Input(f"{name}-result", "data"), State(name, "id"))
        in_page(app, "jobBusy", Input(f"{name}-busy", "data"), State(name, "id"))
        in_page(app, "jobCancelled", Input(f"{name}-cancel", "n_clicks"), State(name, "id"))
