"""`fracepi download`."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import click

from fracepi.base.errors import InputError
from fracepi.cli.output import progress
from fracepi.data.contacts.countries import country
from fracepi.data.publishers import PUBLISHERS


@contextmanager
def _from_mirror(address: str) -> Iterator[None]:
    """Into an empty cache, so that no saved copy hides a failure, and none is replaced."""
    before = dict(os.environ)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(FRACEPI_DATA_URL=address, FRACEPI_CACHE_DIR=folder)
        try:
            yield
        finally:
            os.environ.clear()
            os.environ.update(before)


def _fetched(name: str) -> tuple[str, str]:
    """What was read from it, and any note on the copy."""
    if name not in PUBLISHERS:
        contacts = country(name, progress, again=True)
        return f"ages and contacts of {contacts.people.sum():,.0f} people", " ".join(contacts.notes)
    publisher = PUBLISHERS[name]
    note = publisher.fetch(progress, again=True)
    first, *_others = (publisher.read(None, column) for column in publisher.kinds)
    return f"{len(first.days):,} values, {first.label(first.days[0])} to {first.label(first.days[-1])}", note


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--mirror", metavar="URL", help="Try them against this address, and leave the saved copies alone.")
def download(names: tuple[str, ...], mirror: str | None) -> None:
    """Fetch public data again, and read what arrives. Exits with 1 unless all of it is new and whole.

    NAME is a publisher's id, or a country for its ages and contacts. Default: every publisher, and Germany.
    """
    if mirror is not None and not mirror.startswith(("http://", "https://")):
        raise InputError("The mirror's address must begin with http:// or https://.")
    has_failed = False
    with _from_mirror(mirror) if mirror else nullcontext():
        for name in names or (*PUBLISHERS, "Germany"):
            try:
                found, problem = _fetched(name)
            except InputError as error:
                found, problem = "", str(error)
            progress(1, "")
            print(f"{name:<15} {'FAILED' if problem else 'ok':<7} {problem or found}", flush=True)
            has_failed |= bool(problem)
    sys.exit(int(has_failed))
