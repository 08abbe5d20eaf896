"""The optional Redis through which replicas and workers share jobs and files."""

import os
from functools import cache
from importlib.util import find_spec
from typing import Any

from fracepi.base.errors import InputError
from fracepi.text.language import _


def redis_url() -> str | None:
    url = os.environ.get("FRACEPI_REDIS_URL") or None
    if url and not (find_spec("redis") and find_spec("celery")):
        raise InputError(_('FRACEPI_REDIS_URL is set, but its extra is not installed. Run: pip install ".[redis]"'))
    return url


@cache
def shared_store() -> Any:
    from redis import Redis

    return Redis.from_url(redis_url() or "", socket_connect_timeout=3, socket_timeout=20)
