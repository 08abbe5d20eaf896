"""Ending a computation early: at the current request's time limit, or when nobody waits for it any more."""

import math
import time
from concurrent.futures import CancelledError
from contextvars import ContextVar
from threading import Event

from fracepi.base.errors import InputError
from fracepi.base.progress import Forewarning, Progress
from fracepi.text.language import _
from fracepi.text.wording import rough

_WORTH_A_WORD = 30  # seconds
_MINUTE = 60

_limit: ContextVar[tuple[float, float]] = ContextVar("limit", default=(math.inf, math.inf))
_abandoned: ContextVar[Event | None] = ContextVar("abandoned", default=None)


def set_time_limit(seconds: float) -> None:
    _limit.set((seconds, time.monotonic() + seconds))


def stop_when(abandoned: Event) -> None:
    _abandoned.set(abandoned)


def check_time() -> None:
    """Called between runs. A single run is bounded by its own limit on steps."""
    if (abandoned := _abandoned.get()) and abandoned.is_set():
        raise CancelledError
    seconds, ends = _limit.get()
    if time.monotonic() > ends:
        raise InputError(
            _(
                "This takes longer than the limit of {seconds:g} seconds. "
                "Try fewer days, draws or unknowns, or a daily operator.",
                seconds=seconds,
            )
        )


def expect(seconds: float, progress: Progress) -> None:
    """Before long work: refuses what cannot end in time, and otherwise says how long it will take."""
    limit, ends = _limit.get()
    if seconds < _WORTH_A_WORD:
        return
    if seconds < 2 * _MINUTE:
        estimate = _("This takes about {seconds} seconds.", seconds=rough(seconds))
    else:
        estimate = _("This takes about {minutes} minutes.", minutes=rough(round(seconds / _MINUTE)))
    shorter = _("Fewer days or draws, or a daily operator, make it quicker.")
    if time.monotonic() + seconds / 2 > ends:  # the estimate is rough
        raise InputError(" ".join([estimate, _("The limit is {seconds:g} seconds.", seconds=limit), shorter]))
    progress(0, Forewarning(f"{estimate} {shorter}"))
