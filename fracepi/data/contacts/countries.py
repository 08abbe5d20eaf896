"""Countries' ages and contacts. They are under the GPL, so they are downloaded when asked for, and never shipped."""

import csv
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar
from urllib.parse import quote

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.data import names
from fracepi.data.contacts.table import COMMUNITY, FIVE_YEARS, HOME, SCHOOL, WORK, Contacts, names_of
from fracepi.data.download import cached, fetch
from fracepi.text.language import N_, _
from fracepi.text.wording import quoted

T = TypeVar("T")
RELEASE = "epistorm/epydemix-data/v1.1.0"
_STUDY = "prem_2021"
_SURVEYED = FIVE_YEARS[:-1]
_SETTINGS = (HOME, SCHOOL, WORK, COMMUNITY)
_FILES = 2 + len(_SETTINGS)
_CREDIT = N_(
    "Contacts: Prem et al. 2021 (doi:10.1371/journal.pcbi.1009098), estimated for the time before COVID-19, and "
    "without care homes. Ages: UN World Population Prospects or national figures. "
    "Both through epistorm/epydemix-data, GPL-3.0."
)


def _rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.reader(file) if row]


def _countries(path: Path) -> dict[str, tuple[str, bool]]:
    """By name, its folder and whether the study covers it."""
    header, *rows = _rows(path)
    folder, sources = header.index("location"), header.index("contact_sources")
    return {row[folder].replace("_", " "): (row[folder], _STUDY in row[sources].split("|")) for row in rows}


def _people(path: Path) -> FloatArray:
    ages, people = np.array([(float(age.rstrip("+")), float(count)) for age, count in _rows(path)[1:]]).T
    bands = np.bincount(np.minimum(ages // 5, len(FIVE_YEARS) - 1).astype(int), people, len(FIVE_YEARS))
    if not (bands > 0).all():
        raise ValueError
    return bands.astype(float)


def _matrix(path: Path) -> FloatArray:
    matrix = np.array(_rows(path), dtype=float).reshape(len(_SURVEYED), len(_SURVEYED))
    if not (np.isfinite(matrix) & (matrix >= 0)).all():
        raise ValueError
    return matrix


def _fetched(address: str, read: Callable[[Path], T], progress: Progress, again: bool) -> tuple[T, str]:
    """With a note on the copy. A release never changes, so a sound one is kept until it is wanted `again`."""
    name = "-".join(["contacts", *address.split("/")]).replace("%", "")

    def checked(path: Path) -> T:
        try:
            return read(path)
        except (ValueError, IndexError, csv.Error):
            raise InputError(_("It lacks the expected rows or columns.")) from None

    kept_for = 0 if again else math.inf
    got = fetch(f"{RELEASE}/{address}", lambda share: progress(share, _("Downloading")), checked, kept_for, name)
    return checked(cached(name)), got.note


def country(typed: str, progress: Progress, again: bool = False) -> Contacts:
    """In five-year groups. The study's last is 75+, whose contacts both 75–79 and 80+ are given."""
    if not typed.strip():
        raise InputError(_("Type the name of a country, in English."))
    notes: list[str] = []

    def fetched(address: str, read: Callable[[Path], T]) -> T:
        found, note = _fetched(address, read, part(progress, len(notes) / _FILES, (len(notes) + 1) / _FILES), again)
        notes.append(note)
        return found

    places, wanted = fetched("locations.csv", _countries), typed.replace("_", " ")
    covered = [name for name, (_folder, is_covered) in places.items() if is_covered]
    if names.folded(wanted) in set(map(names.folded, places)) - set(map(names.folded, covered)):
        raise InputError(_("The study has no contacts for {name}. Choose a similar country.", name=quoted(typed)))
    name = names.meant("country", wanted, covered)
    folder = f"data/{quote(places[name][0], safe='')}"
    people = fetched(f"{folder}/demographic/age_distribution.csv", _people)
    matrices = {
        setting: fetched(f"{folder}/contact_matrices/{_STUDY}/contacts_matrix_{setting}.csv", _matrix)
        for setting in _SETTINGS
    }
    surveyed = Contacts(name, _CREDIT, names_of(_SURVEYED), np.append(people[:-2], people[-2:].sum()), matrices)
    return replace(surveyed.regrouped(FIVE_YEARS, people), notes=tuple(dict.fromkeys(filter(None, notes))))
