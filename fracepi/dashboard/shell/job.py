"""Long work as a Dash background job, with progress, a cancel button and a deadline."""

import logging
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from fracepi.base.deadline import check_time, set_time_limit
from fracepi.base.errors import OUR_FAULT, InputError
from fracepi.base.progress import Progress
from fracepi.dashboard.jobs.managers import JOB_SECONDS
from fracepi.dashboard.shell.widgets import attributes, button, row, slot
from fracepi.scenario.merging import VALUES

_REPORT_EVERY = 0.2


@dataclass
class Result:
    """What the page does when a job ends. Mappings are by element id; `options` become live options."""

    html: dict[str, str] = field(default_factory=dict)
    props: dict[str, dict[str, Any]] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    premise: dict[str, Any] = field(default_factory=dict)
    """Keys of the scenario as the job had them. If one has changed meanwhile, the result is not used."""
    change: dict[str, Any] | None = None
    """The scenario `before` and `after` the job. Only what differs is carried into the page's."""

    def for_page(self) -> dict[str, Any]:
        """It leaves the page when a scenario opens that differs in a key that it is `about`."""
        return vars(self) | {"about": [*self.premise, *(VALUES if self.change else ())]}


def premise(scenario: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: scenario.get(key) for key in keys}


@dataclass(frozen=True)
class Job:
    name: str
    label: str
    primary: bool = True

    def layout(self, *beside: Component) -> Component:
        """The start button, with `beside` next to it, and a progress bar that shows while the job runs."""
        name = self.name
        bar = dmc.Progress(id=f"{name}-bar", value=0, w=150, **attributes(aria_label="Progress"))
        running = html.Div(
            [bar, html.Span(id=f"{name}-doing", className="help"), button("Cancel", f"{name}-cancel")],
            id=f"{name}-running",
            className="running",
            hidden=True,
        )
        stores = [dcc.Store(id=f"{name}-result"), dcc.Store(id=f"{name}-busy", data=False)]
        return html.Div(
            [
                row(*beside, button(self.label, name, self.primary), running),
                slot(f"{name}-failure", "notice failure", role="alert"),
                *stores,
            ]
        )

    def register(self, app: Dash, work: Callable[..., Result], *states: State) -> None:
        """`work` takes a Progress and the values of `states`."""
        name = self.name

        def job(set_progress: Callable[[Any], None], _clicks: int, _visitor: str, *values: Any) -> dict[str, Any]:
            return answer_of(work, set_progress, *values) | {"nonce": secrets.token_hex(4)}

        # Dash files a result under the job's arguments, so the visitor's id keeps two equal jobs apart.
        app.callback(
            Output(f"{name}-result", "data"),
            Input(name, "n_clicks"),
            State("visitor", "data"),
            *states,
            background=True,
            interval=300,
            progress=[Output(f"{name}-bar", "value"), Output(f"{name}-doing", "children")],
            progress_default=[0, "Starting"],
            running=[
                (Output(name, "disabled"), True, False),
                (Output(f"{name}-running", "hidden"), False, True),
                (Output(f"{name}-busy", "data"), True, False),
            ],
            cancel=[Input(f"{name}-cancel", "n_clicks")],
            prevent_initial_call=True,
        )(job)
        for event, trigger in (
            ("ended", Input(f"{name}-result", "data")),
            ("busy", Input(f"{name}-busy", "data")),
            ("cancelled", Input(f"{name}-cancel", "n_clicks")),
        ):
            app.clientside_callback(
                f"value => {{ fracepi.jobs.{event}('{name}', value); }}", trigger, prevent_initial_call=True
            )


def answer_of(work: Callable[..., Result], set_progress: Callable[[Any], None], *values: Any) -> dict[str, Any]:
    set_time_limit(JOB_SECONDS)
    try:
        return work(_reporter(set_progress), *values).for_page()
    except InputError as error:
        return {"error": str(error)}
    except Exception:
        logging.getLogger("fracepi").exception("A job failed.")
        return {"error": f"The task failed. {OUR_FAULT} Nothing was changed."}


def _reporter(set_progress: Callable[[Any], None]) -> Progress:
    reported = time.monotonic()

    def report(share: float, doing: str) -> None:
        nonlocal reported
        now = time.monotonic()
        check_time()
        if now - reported > _REPORT_EVERY:
            set_progress((round(100 * share), doing))
            reported = now

    return report
