"""Results go to stdout; notes and progress go to stderr."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import orjson

from fracepi.base.errors import InputError


def note(*messages: str) -> None:
    for message in messages:
        print(message, file=sys.stderr, flush=True)


def print_json(data: object) -> None:
    """NaN and infinity, which JSON lacks, come out as null."""
    print(orjson.dumps(data, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode())


def progress(share: float, doing: str) -> None:
    """A line that rewrites itself, on a terminal only."""
    if sys.stderr.isatty():
        print(f"\r{doing}: {share:.0%}\x1b[K" if share < 1 else "\r\x1b[K", end="", file=sys.stderr, flush=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
