"""Uploaded files, kept for a while under a name that only their uploader knows. Redis, if set, shares them."""

import errno
import re
import secrets
import shutil
import time
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO

from fracepi.base.errors import InputError
from fracepi.base.folders import cannot_save, kept_file, writable_folder
from fracepi.dashboard.jobs.shared import redis_url, shared_store
from fracepi.data.download import cached
from fracepi.text.language import N_, _, translated

KEPT_SECONDS = 2 * 3600
MAX_STAGED_BYTES = 4_000_000_000
EXPIRED = N_("The upload has expired. Upload the file again.")
_FULL = N_("The server's space for uploads is full. Try again later.")
_CHUNK = 1 << 20


def _folder() -> Path:
    folder = writable_folder("uploads")
    with suppress(OSError):
        folder.chmod(0o700)
    return folder


def _make_room() -> None:
    used = 0
    for path in _folder().iterdir():
        with suppress(FileNotFoundError):  # another request may be clearing up too
            stat = path.stat()
            if time.time() - stat.st_mtime > KEPT_SECONDS:
                path.unlink()
            else:
                used += stat.st_size
    if used > MAX_STAGED_BYTES:
        raise InputError(translated(_FULL))


def stage(stream: IO[bytes]) -> str:
    """Copy a stream to disk in pieces, and return its token."""
    _make_room()
    token = secrets.token_hex(16)
    path = _folder() / token
    try:
        with path.open("wb") as file:
            shutil.copyfileobj(stream, file)
    except BaseException as error:
        path.unlink(missing_ok=True)
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise cannot_save(error) from None
        raise
    if redis_url():
        _share(path, token)
    return token


def _share(path: Path, token: str) -> None:
    redis, key = shared_store(), f"fracepi:file:{token}"
    if redis.info("memory")["used_memory"] > MAX_STAGED_BYTES:
        raise InputError(translated(_FULL))
    growing = f"{key}:{secrets.token_hex(8)}"
    with path.open("rb") as file:
        for chunk in chain([b""], iter(partial(file.read, _CHUNK), b"")):  # the first one lets an empty file exist
            redis.pipeline().rpush(growing, chunk).expire(growing, KEPT_SECONDS).execute()
    redis.rename(growing, key)


def _fetch(path: Path, token: str) -> None:
    """Copy what another replica received, if there is any such thing."""
    redis, key = shared_store(), f"fracepi:file:{token}"
    if not redis.expire(key, KEPT_SECONDS):
        return
    _make_room()
    partial_copy = path.with_name(secrets.token_hex(20))
    with partial_copy.open("wb") as file:
        for position in range(redis.llen(key)):
            file.write(redis.lindex(key, position))
    partial_copy.replace(path)


def staged(token: object) -> Path:
    if not isinstance(token, str) or not re.fullmatch(r"[0-9a-f]{32}", token):
        raise InputError(translated(EXPIRED))
    if not kept_file("uploads", token).exists() and redis_url():
        _fetch(_folder() / token, token)
    if not (path := kept_file("uploads", token)).exists():
        raise InputError(translated(EXPIRED))
    return path


def share_download(path: Path) -> None:
    """A download runs on a worker, but is read by a web replica, which has a disk of its own."""
    if redis_url():
        _share(path, path.name)
        shared_store().set(f"fracepi:shared:{path.name}", time.time())


def _is_outdated(path: Path) -> bool:
    from redis import RedisError

    saved = path.stat().st_mtime
    with suppress(RedisError):  # the copy at hand serves without it
        return float(shared_store().get(f"fracepi:shared:{path.name}") or 0) > saved
    return False


def ensure_download(path: Path) -> None:
    if redis_url() and (not path.exists() or _is_outdated(path)):
        _fetch(writable_folder("data") / path.name, path.name)
    if not cached(path.name).exists():
        raise InputError(_("The download has expired. Download it again."))
