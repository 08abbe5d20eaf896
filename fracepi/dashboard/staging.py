"""Uploaded files, kept for a while under a name that only their uploader knows."""

import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

from fracepi.errors import InputError
from fracepi.folders import cache_folder

KEPT_SECONDS = 2 * 3600
MAX_STAGED_BYTES = 4_000_000_000
EXPIRED = "The upload has expired. Upload the file again."


def _folder() -> Path:
    folder = cache_folder("uploads")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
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
        raise InputError("The server's space for uploads is full. Try again later.")


def stage(stream: IO[bytes]) -> str:
    """Copy a stream to disk in pieces, and return its token."""
    _make_room()
    token = secrets.token_hex(16)
    path = _folder() / token
    try:
        with path.open("wb") as file:
            shutil.copyfileobj(stream, file)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return token


def staged(token: object) -> Path:
    if not isinstance(token, str) or not re.fullmatch(r"[0-9a-f]{32}", token):
        raise InputError(EXPIRED)
    path = _folder() / token
    if not path.exists():
        raise InputError(EXPIRED)
    return path
