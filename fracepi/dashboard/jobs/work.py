"""What a job is: a function that reports its progress, keeps to a deadline, and ends in a result or a message."""

import logging
import os
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

from fracepi.base.deadline import check_time, set_time_limit
from fracepi.base.errors import OUR_FAULT, InputError
from fracepi.base.progress import Progress
from fracepi.scenario.merging import VALUES
from fracepi.text.audience import addressing_the_page
from fracepi.text.language import _, speaking, translated

JOB_SECONDS = float(os.environ.get("FRACEPI_JOB_SECONDS", "180"))
_REPORT_EVERY = 0.2

SetProgress = Callable[[tuple[int, str]], None]
Work = Callable[..., dict[str, Any]]
"""A background callback. It takes Dash's `set_progress`, the clicks, the language, and the values of its states."""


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


def as_job(function: Callable[..., Result]) -> Work:
    """For a function of a Progress and some values. Another process finds it by name, so it must be a module's own."""

    @wraps(function)
    def work(set_progress: SetProgress, _clicks: int, language: str, *values: Any) -> dict[str, Any]:
        with speaking(language), addressing_the_page():
            return answer_of(function, set_progress, *values) | {"nonce": secrets.token_hex(4)}

    return work


def answer_of(function: Callable[..., Result], set_progress: SetProgress, *values: Any) -> dict[str, Any]:
    set_time_limit(JOB_SECONDS)
    try:
        return function(_reporter(set_progress), *values).for_page()
    except InputError as error:
        return {"error": str(error)}
    except Exception:
        logging.getLogger("fracepi").exception("A job failed.")
        return {"error": _("The task failed. {cause} Nothing was changed.", cause=translated(OUR_FAULT))}


def _reporter(set_progress: SetProgress) -> Progress:
    reported = time.monotonic()

    def report(share: float, doing: str) -> None:
        nonlocal reported
        now = time.monotonic()
        check_time()
        if now - reported > _REPORT_EVERY:
            set_progress((round(100 * share), doing))
            reported = now

    return report
