"""Reading the JSON of a scenario, however an editor saved it."""

import json
from pathlib import Path
from typing import Any

from fracepi.base.errors import InputError
from fracepi.text.language import _
from fracepi.text.wording import quoted

FORMAT = 1
MAX_BYTES = 1_000_000


def check_format(version: object) -> None:
    if type(version) in (int, float) and version == FORMAT:
        return
    if type(version) is int and version > FORMAT:
        raise InputError(
            _(
                "This scenario has format {version}, from a newer fracepi; this one reads format {known}. "
                "Update fracepi to open it.",
                version=str(version)[:20],
                known=FORMAT,
            )
        )
    raise InputError(_("format is {value}, but it must be {known}.", value=quoted(version), known=FORMAT))


def read_json(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(_("Cannot read {path}: {reason}.", path=path, reason=error.strerror)) from None
    return parse_json(content, path.name)


def parse_json(content: bytes, what: str) -> Any:
    """UTF-8, -16 and -32 are read, with or without a byte-order mark. `what` is a name, or already translated."""
    if len(content) > MAX_BYTES:
        raise InputError(
            # Translators: {file} is the name of a file, or "The scenario" or "The request".
            _("{file} is larger than {limit} MB, the limit for a scenario.", file=what, limit=MAX_BYTES // 1_000_000)
        )
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            _("{file} is not Unicode text (line {line}). Save it as UTF-8 JSON.", file=what, line=line)
        ) from None
    if not text.strip():
        raise InputError(_("{file} is empty.", file=what))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            _(
                "{file} is not valid JSON: {reason} at line {line}, column {column}.",
                file=what,
                reason=error.msg,
                line=error.lineno,
                column=error.colno,
            )
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(_("{file} is nested too deeply, or holds a number that is too long.", file=what)) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(_("The key {name} appears twice. Keep one.", name=quoted(key)))
        result[key] = value
    return result
