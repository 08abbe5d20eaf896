"""Results go to stdout; notes and progress go to stderr."""

import sys

import orjson


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def print_json(data: object) -> None:
    """NaN and infinity, which JSON lacks, come out as null."""
    print(orjson.dumps(data, option=orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY).decode())
