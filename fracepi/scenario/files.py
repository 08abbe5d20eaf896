"""Reading the JSON of a scenario, however an editor saved it."""

import json
from pathlib import Path
from typing import Any

from fracepi.base.errors import InputError
from fracepi.text.wording import quoted

FORMAT = 1
MAX_BYTES = 1_000_000


def check_format(version: object) -> None:
    if type(version) in (int, float) and version == FORMAT:
        return
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"This scenario has format {str(version)[:20]}, from a newer fracepi; this one reads format {FORMAT}. "
            "Update fracepi to open it."
        )
    raise InputError(f"format is {quoted(version)}, but it must be {FORMAT}.")


def read_json(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return parse_json(content, path.name)


def parse_json(content: bytes, what: str) -> Any:
    """UTF-8, -16 and -32 are read, with or without a byte-order mark."""
    if len(content) > MAX_BYTES:
        raise InputError(f"{what} is larger than {MAX_BYTES // 1_000_000} MB, the limit for a scenario.")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{what} is not Unicode text (line {line}). Save it as UTF-8 JSON.") from None
    if not text.strip():
        raise InputError(f"{what} is empty.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{what} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{what} is nested too deeply, or holds a number that is too long.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"The key {quoted(key)} appears twice. Keep one.")
        result[key] = value
    return result
