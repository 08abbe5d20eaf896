"""A time limit on whatever is being computed for the current request."""

import math
import time
from contextvars import ContextVar

from fracepi.errors import InputError

_limit: ContextVar[tuple[float, float]] = ContextVar("limit", default=(math.inf, math.inf))


def set_time_limit(seconds: float) -> None:
    _limit.set((seconds, time.monotonic() + seconds))


def check_time() -> None:
    """Called between runs. A single run is bounded by its own limit on steps."""
    seconds, ends = _limit.get()
    if time.monotonic() > ends:
        raise InputError(
            f"This takes longer than the limit of {seconds:g} seconds. "
            "Try fewer days, draws or unknowns, or a daily operator."
        )
