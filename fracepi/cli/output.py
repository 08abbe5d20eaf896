"""Results go to stdout; notes and progress go to stderr."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import orjson

from fracepi.base.errors import InputError
from fracepi.base.progress import Forewarning
from fracepi.data.meaning import Question


def note(*messages: str) -> None:
    for message in messages:
        print(message, file=sys.stderr, flush=True)


def ask_first(notes: Sequence[str]) -> list[str]:
    """Says those on which the result depends, and returns the others."""
    note(*(text for text in notes if isinstance(text, Question)))
    return [text for text in notes if not isinstance(text, Question)]


def print_json(data: object) -> None:
    """NaN and infinity, which JSON lacks, come out as null."""
    print(orjson.dumps(data, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode())


def progress(share: float, doing: str) -> None:
    """A line that rewrites itself, on a terminal only."""
    if isinstance(doing, Forewarning):
        note(doing)
    elif sys.stderr.isatty():
        print(f"\r{doing}: {share:.0%}\x1b[K" if share < 1 else "\r\x1b[K", end="", file=sys.stderr, flush=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def refuse_overwriting(output: Path | None, *others: str | Path | None) -> None:
    """`others` are what a command reads, where they are files."""
    for other in (Path(name) for name in others if name):
        if output and os.path.exists(output) and os.path.exists(other) and output.samefile(other):
            raise InputError(f"The output would overwrite {other}. Choose another name.")
