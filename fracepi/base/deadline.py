"""Ending a computation early: at the current request's time limit, or when nobody waits for it any more."""

import math
import time
from concurrent.futures import CancelledError
from contextvars import ContextVar
from threading import Event

from fracepi.base.errors import InputError
from fracepi.text.language import _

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
