"""Fetching a publisher's file into the local cache."""

import csv
import os
import secrets
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import IO, NamedTuple

from fracepi.base.errors import InputError
from fracepi.base.folders import cannot_save, kept_file, writable_folder
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.text.language import N_, _
from fracepi.text.wording import long_date

Check = Callable[[Path], object]
"""Raises InputError for a file that lacks what it is downloaded for."""

DEFAULT_ADDRESS = "https://raw.githubusercontent.com"
TIMEOUTS = (3.0, 15.0)
"""Seconds to connect, and to wait for more bytes."""


class Fetched(NamedTuple):
    note: str = ""
    """If an older copy has to serve, or if the new one cannot be proven whole."""
    has_failed: bool = False


def _keep_from_system_proxies() -> None:
    """On macOS, asking the system for its proxies can crash a forked process, such as a Celery worker's.

    Python asks only if the environment says nothing about proxies, and its manual advises this setting.
    """
    if not any(name.lower().endswith("_proxy") and value for name, value in os.environ.items()):
        os.environ["no_proxy"] = "*"


if sys.platform == "darwin":
    os.register_at_fork(after_in_child=_keep_from_system_proxies)


def cached(address: str) -> Path:
    return kept_file("data", address.rpartition("/")[2])


def _doubt_about(path: Path) -> Path:
    """This file marks a copy that came with nothing to prove it whole."""
    return path.with_name(f"{path.name}.unproven")


def _passes(check: Check, path: Path) -> bool:
    try:
        _refuse_broken_row(path)
        check(path)
    except (InputError, OSError):
        return False
    return True


def fetch(address: str, progress: Callable[[float], None], check: Check, kept_for: float, kept_as: str = "") -> Fetched:
    """Fill the cache, unless it has a sound copy younger than `kept_for` seconds. FRACEPI_DATA_URL names a mirror.

    Only a whole file that passes `check` replaces that copy. `kept_as` is its name, where several addresses end alike.
    """
    path = cached(kept_as or address)
    is_usable = _passes(check, path)
    if is_usable and max(time.time() - path.stat().st_mtime, 0) < kept_for and not _doubt_about(path).exists():
        return Fetched()
    try:
        return Fetched(_download(address, path.name, progress, check, path if is_usable else None))
    except InputError as error:
        if not is_usable:
            raise InputError(" ".join([str(error), _("You can upload a file instead.")])) from None
        saved = long_date(date.fromtimestamp(path.stat().st_mtime))
        return Fetched(" ".join([str(error), _("The copy saved on {date} is used.", date=saved)]), has_failed=True)


def _download(address: str, name: str, progress: Callable[[float], None], check: Check, earlier: Path | None) -> str:
    target = writable_folder("data") / name
    for leftover in target.parent.glob("*.part"):  # from downloads that were cancelled
        with suppress(OSError):
            if time.time() - leftover.stat().st_mtime > 3600:
                leftover.unlink()
    draft = target.with_name(f"{secrets.token_hex(8)}.part")
    try:
        with draft.open("wb") as file:
            is_proven = _receive(address, file, progress)
        try:
            check(draft)
        except InputError as error:
            problem = _("What arrived as {file} is not the publisher's table.", file=address.rpartition("/")[2])
            raise InputError(f"{problem} {error}") from None
        _refuse_broken_row(draft)
        if is_proven:
            draft.replace(target)
            _doubt_about(target).unlink(missing_ok=True)
            return ""
        _refuse_doubtful_end(draft, earlier)
        _doubt_about(target).touch()
        draft.replace(target)
    except OSError as error:
        raise cannot_save(error) from None
    finally:
        draft.unlink(missing_ok=True)
    return _("The server did not say how long its file is, so the end could be missing. It is fetched again next time.")


def _receive(address: str, file: IO[bytes], progress: Callable[[float], None]) -> bool:
    """Whether the server marked the file's end, by a length or a last chunk. If not, a cut looks like the end."""
    import requests  # slow to import, and seldom needed

    url = f"{os.environ.get('FRACEPI_DATA_URL', DEFAULT_ADDRESS).rstrip('/')}/{address}"
    name, answered = address.rpartition("/")[2], False
    try:
        with requests.get(url, stream=True, timeout=TIMEOUTS) as response:
            answered = True
            if response.status_code != 200:
                raise InputError(_(_refusal(response.status_code), status=response.status_code, file=name))
            total = response.raw.length_remaining
            for chunk in response.iter_content(1 << 16):
                file.write(chunk)
                if file.tell() > MAX_FILE_BYTES:
                    raise InputError(_("{file} is larger than {limit} MB.", file=name, limit=MAX_FILE_BYTES // 10**6))
                progress(min(response.raw.tell() / total, 1) if total else 0.5)
            return total is not None or bool(response.raw.chunked)
    except requests.ReadTimeout:
        raise InputError(_("The publisher did not answer in time. Try again later.")) from None
    except requests.RequestException:
        if answered:
            raise _cut_short() from None
        raise InputError(_("The publisher cannot be reached. Is this machine offline?")) from None


def _refusal(status: int) -> str:
    if status in (404, 410):
        return N_("The publisher answered {status} for {file}; it may have moved.")
    if status == 429:
        return N_(
            "The publisher has had too many requests ({status}) and holds back {file}. Try again in some minutes."
        )
    if status >= 500:
        return N_("The publisher's server has a fault ({status}) and cannot send {file}. Try again later.")
    return N_("The request for {file} was refused ({status}). A proxy or a firewall may be in the way.")


def _cut_short() -> InputError:
    return InputError(_("The connection broke off during the download."))


def _refuse_broken_row(path: Path) -> None:
    """Every publisher's last row has as many cells as its first."""
    first, _break, rest = path.read_bytes().strip(b"\r\n").partition(b"\n")
    lines = [line.decode(errors="replace").strip("\r") for line in (first, rest.rpartition(b"\n")[2])]
    try:
        widths = [len(next(csv.reader([line], delimiter="\t" if b"\t" in first else ","))) for line in lines]
    except csv.Error:
        raise _cut_short() from None
    if widths[1] < widths[0]:
        raise _cut_short()


def _refuse_doubtful_end(draft: Path, earlier: Path | None) -> None:
    """The tables end with a line break, and only ever gain rows."""
    content = draft.read_bytes()
    if not content.endswith(b"\n") or (earlier and content.count(b"\n") < earlier.read_bytes().count(b"\n")):
        raise _cut_short()
