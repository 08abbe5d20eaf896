"""How much `fracepi serve` takes on. A browser keeps up to six connections open, so a class needs hundreds."""

import os
import select
import sys
from contextlib import suppress
from typing import Any

from fracepi.base.errors import InputError
from fracepi.base.jit import cores
from fracepi.text.language import _
from fracepi.text.wording import quoted

_MOST_PROCESSES = 4
_WITH_POLL = 2000
_WITH_SELECT = 480  # select() takes 512 sockets on Windows, and elsewhere no file numbered over 1,023
_IDLE_SECONDS = 30  # a browser reconnects unnoticed, so a server that is full soon has room again
_FILES_EACH = 2  # a connection's socket, and its buffer on disk for a large request or answer
_OTHER_FILES = 64


def processes() -> int:
    """One process answers about 200 slider updates a second. On Windows they cannot safely share a port."""
    given = os.environ.get("WEB_CONCURRENCY") or str(min(cores(), _MOST_PROCESSES))
    if not (given.isdecimal() and int(given)):
        raise InputError(
            _("WEB_CONCURRENCY is {value}, but it must be a whole number of at least 1.", value=quoted(given))
        )
    return 1 if sys.platform == "win32" else int(given)


def _open_files(wanted: int) -> int:
    """Raise this process's limit of open files towards `wanted`, and return it. macOS starts at 256."""
    if sys.platform == "win32":
        return wanted
    import resource

    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, possible = (wanted if limit == resource.RLIM_INFINITY else min(limit, wanted) for limit in limits)
    if allowed < possible:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (possible, limits[1]))
            allowed = possible
    return allowed


def connection_settings() -> dict[str, Any]:
    """Arguments for waitress, within what this system can wait on and keep open."""
    has_poll = hasattr(select, "poll")
    files = _open_files(_FILES_EACH * (_WITH_POLL if has_poll else _WITH_SELECT) + _OTHER_FILES)
    return {
        "connection_limit": max((files - _OTHER_FILES) // _FILES_EACH, 8),
        "asyncore_use_poll": has_poll,
        "channel_timeout": _IDLE_SECONDS,
        "cleanup_interval": 5,
    }
