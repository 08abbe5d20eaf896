"""Writing a user's file so that a failure leaves the earlier one as it was."""

import errno
import os
import secrets
import shutil
from os import PathLike
from pathlib import Path


def save_bytes(path: str | PathLike[str], content: bytes) -> None:
    """The content goes into a new file beside it, which takes its place once it is whole."""
    if Path(path).exists() and not Path(path).is_file():  # such as /dev/stdout
        Path(path).write_bytes(content)
        return
    target = Path(path).resolve()  # a link stays a link
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()
