"""The winter's series, from the tables that have been downloaded."""

from contextlib import suppress
from functools import lru_cache

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.dashboard.jobs.staging import ensure_download, share_download
from fracepi.data.download import cached
from fracepi.data.meaning import meaning_of
from fracepi.data.publishers import WINTER
from fracepi.data.publishers.weekly import Group
from fracepi.data.reading import first_of_ten_years, to_series
from fracepi.data.series import Series

INFLUENZA = "rki-influenza"


def download(progress: Progress, again: bool) -> str:
    """Returns a note on what could not be had. It fails only if nothing could."""
    notes, failures = [], []
    for done, publisher in enumerate(WINTER.values()):
        try:
            notes.append(publisher.fetch(part(progress, done / len(WINTER), (done + 1) / len(WINTER)), again))
            share_download(cached(publisher.addresses[0]))
        except InputError as error:
            failures.append(error)
    if len(failures) == len(WINTER):
        raise failures[0]
    return " ".join(dict.fromkeys(filter(None, [*map(str, failures), *notes])))


def _version(illness: str) -> int:
    (address,) = WINTER[illness].addresses
    ensure_download(cached(address))
    return cached(address).stat().st_mtime_ns


@lru_cache(maxsize=8)
def _groups(illness: str, _version: int) -> list[Group]:
    return [group for group in WINTER[illness].groups() if not group.cause and group.age != "Unbekannt"]


def at_hand() -> dict[str, list[Group]]:
    """The illnesses whose table is here, each with its groups."""
    found = {}
    for illness in WINTER:
        with suppress(InputError):
            found[illness] = _groups(illness, _version(illness))
    return found


@lru_cache(maxsize=64)
def _series(illness: str, group: Group, _version: int) -> Series:
    reading = WINTER[illness].read(str(group), None)
    return to_series(reading, meaning_of(reading).kind, reading.label(first_of_ten_years(reading)))


def series_of(illness: str, group: Group) -> Series:
    """As much of it as a scenario can hold."""
    return _series(illness, group, _version(illness))


def nearest(wanted: Group, groups: list[Group]) -> Group:
    """The tables differ in their states and ages. The place is kept rather than the age."""
    return next((one for one in (wanted, Group(wanted.place), Group(age=wanted.age)) if one in groups), groups[0])
