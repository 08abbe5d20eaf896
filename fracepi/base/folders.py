"""Where the product keeps what it can always make again.

That is the cache. Where the cache is read-only or full, a spare folder among the temporary files takes what is new.
"""

import getpass
import hashlib
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from fracepi.base.errors import InputError
from fracepi.text.language import _

_LEAST_FREE_BYTES = 20_000_000


def _root() -> Path:
    root = os.environ.get("FRACEPI_CACHE_DIR")
    return Path(root) if root else user_cache_path("fracepi")


def cache_folder(name: str) -> Path:
    """A folder under FRACEPI_CACHE_DIR, or under the user's cache. It may not exist yet."""
    return _root() / name


def _spare_root() -> Path:
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    return Path(tempfile.gettempdir()) / f"fracepi-{hashlib.sha256(f'{user} {_root()}'.encode()).hexdigest()[:16]}"


def _own(folder: Path) -> Path:
    """Other users share the temporary files, and what is kept here is trusted."""
    stat = folder.lstat()
    if hasattr(os, "getuid") and (stat.st_uid != os.getuid() or stat.st_mode & 0o077):
        raise PermissionError
    return folder


def _proven(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
        file.write(b"0")
    if shutil.disk_usage(folder).free < _LEAST_FREE_BYTES:
        raise OSError(0, _("the disk is full"))
    return folder


def cannot_save(error: OSError) -> InputError:
    return InputError(
        _(
            "fracepi cannot write to its cache ({reason}). Make room, or set FRACEPI_CACHE_DIR to another folder.",
            reason=error.strerror,
        )
    )


def writable_folder(name: str) -> Path:
    """The cache's folder, or else the spare one. It exists."""
    try:
        return _proven(cache_folder(name))
    except OSError as error:
        with suppress(OSError):
            _spare_root().mkdir(mode=0o700, exist_ok=True)
            return _proven(_own(_spare_root()) / name)
        raise cannot_save(error) from None


def kept_file(folder: str, name: str) -> Path:
    """The newer of the cache's copy and the spare one. It may not exist."""
    usual = cache_folder(folder) / name
    with suppress(OSError):
        spare = _own(_spare_root()) / folder / name
        if spare.stat().st_mtime >= (usual.stat().st_mtime if os.path.exists(usual) else 0):
            return spare
    return usual
