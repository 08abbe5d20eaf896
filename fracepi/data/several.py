"""Cases, intensive care and deaths from one source, laid on the same days."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.data import names
from fracepi.data.meaning import likely_kind, people_per
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.publishers.publisher import Publisher
from fracepi.data.reader.options import Choices
from fracepi.data.reading import UNNAMED, Reading, to_series
from fracepi.data.series import MAX_DAYS, ROLES, TOTALS, Kind, Role, Series, role_title
from fracepi.text.language import N_, _, translated
from fracepi.text.wording import listing, quoted

Columns = Mapping[Role, str]
_WORDS: dict[Role, frozenset[str]] = {
    "deaths": names.DEATHS,
    "icu": names.vocabulary("icu intensive intensiva intensiv intensivbetten intensivpatienten reanimation uci"),
    "cases": names.vocabulary("cases case confirmed infections positivi falle faelle fallzahl cas casos casi"),
}
_OF_OTHER_THINGS = names.vocabulary("admissions ingressi excess free frei tested testati tests")
_NOT_A_COUNT = names.RATE | names.ACTIVE | _OF_OTHER_THINGS
_ROLE_OF: dict[Kind, Role] = {kind: role for role, kind in ROLES.items()} | {"cumulative": "cases", "deaths": "deaths"}
_IN_JHU = {"united states": "US", "usa": "US", "uk": "United Kingdom", "taiwan": "Taiwan*", "czech republic": "Czechia"}
_ROOM = 100  # days, for the lead-in and the forecast


class Bundle(NamedTuple):
    """What a publisher has for tracking: for each series, the id of its table and its column."""

    tables: dict[Role, tuple[str, str]]

    @property
    def publishers(self) -> list[Publisher]:
        return [PUBLISHERS[key] for key in dict.fromkeys(key for key, _column in self.tables.values())]

    def fetch(self, progress: Progress) -> str:
        """Fill the cache. Returns a note if an older copy has to serve."""
        count = len(self.publishers)
        notes = [one.fetch(part(progress, k / count, (k + 1) / count)) for k, one in enumerate(self.publishers)]
        return next(filter(None, notes), "")

    @in_english
    def read(self, region: str | None) -> dict[Role, Reading]:
        """From what has been downloaded."""
        if region is not None and len(self.publishers) > 1:
            raise InputError(_("RKI's three series are for all of Germany. Leave the region out."))
        region = region and _IN_JHU.get(names.folded(region), region.strip())
        found = {role: PUBLISHERS[key].read(region, column) for role, (key, column) in self.tables.items()}
        if len(self.publishers) == 1:
            return found
        return {role: reading.replace(name=N_("Germany")) for role, reading in found.items()}


BUNDLES = {
    "rki": Bundle(
        {
            "cases": ("rki-cases", "Faelle_neu"),
            "icu": ("rki-icu", "faelle_covid_aktuell"),
            "deaths": ("rki-deaths", "Todesfaelle_neu"),
        },
    ),
    "jhu": Bundle({"cases": ("jhu", "confirmed"), "deaths": ("jhu", "deaths")}),
}


class Several(NamedTuple):
    series: dict[Role, Series]
    population: float | None
    notes: tuple[str, ...]
    unsaved: str = ""
    """The one among the notes that the series do not keep."""


def likely_columns(columns: Sequence[str]) -> dict[Role, str]:
    """By their headings. New counts come before totals, and short headings before long ones."""
    found: dict[Role, str] = {}
    for role, hints in _WORDS.items():
        unwanted = _NOT_A_COUNT - (names.ACTIVE if role == "icu" else frozenset())
        fitting = [
            name
            for name in columns
            if names.words(name) & hints and not names.words(name) & unwanted and name not in found.values()
        ]
        if role == "cases":
            fitting = [name for name in fitting if not names.words(name) & (_WORDS["deaths"] | _WORDS["icu"])]
        if fitting:
            found[role] = min(fitting, key=lambda name: (not names.words(name) & names.NEW, len(names.words(name))))
    if not found and len(columns) == 1 and not names.words(columns[0]) & (names.ACTIVE | _OF_OTHER_THINGS):
        return {"cases": columns[0]} if people_per(columns[0]) or names.words(columns[0]) & names.NEW else {}
    return {role: found[role] for role in ROLES if role in found}


def columns_to_track(offered: Choices) -> dict[Role, str]:
    """A line list gives one series: its deaths are not dated by the date that it is counted by."""
    if offered.is_line_list:
        return likely_columns(offered.columns[:1]) or {"cases": offered.columns[0]}
    return likely_columns(offered.columns)


@in_english
def read_columns(read: Callable[[str], Reading], offered: Choices, chosen: Columns) -> dict[Role, Reading]:
    """The `chosen` columns. If there are none, those that seem right and have numbers."""
    if len(set(chosen.values())) < len(chosen):
        raise InputError(_("One column is chosen for two series. Choose each column once."))
    if chosen:
        return {role: read(chosen[role]) for role in ROLES if role in chosen}
    if not (guessed := columns_to_track(offered)):
        raise InputError(
            _(
                "No column is called cases, icu or deaths. Say which is which, among {names}.",
                names=listing(map(quoted, offered.columns[:8])),
            )
        )
    return {role: read(column) for role, column in guessed.items()}


def _as_new(reading: Reading) -> Reading:
    rises = [round(later - earlier, 6) for earlier, later in pairwise(reading.values)]
    return reading.replace(days=reading.days[1:], values=rises)


def _window(reading: Reading, low: float, high: float) -> Reading:
    kept = [k for k, day in enumerate(reading.days) if low <= day <= high]
    return reading.replace(days=[reading.days[k] for k in kept], values=[reading.values[k] for k in kept])


def _how_it_is_taken(reading: Reading, role: Role, is_total: bool) -> list[str]:
    """Nothing, where the publisher or the heading leaves no doubt."""
    if reading.kind or (names.folded(reading.column) == role and not is_total):
        return []
    if is_total:
        return [_("The column {name} is a running total, so its rises are used.", name=quoted(reading.column))]
    return [_("The column {name} is used.", name=quoted(reading.column))]


def role_of(series: Series) -> Role | None:
    """Active cases cannot be tracked."""
    return _ROLE_OF.get(series.kind)


def from_series(series: Series, first: str | None = None, last: str | None = None) -> Several:
    if (role := role_of(series)) is None:
        raise InputError(_("Active cases cannot be tracked. Bring new cases, intensive care or deaths."))
    days, values = series.points()
    reading = Reading(
        name=series.name,
        column="",
        days=tuple((days + (series.start.toordinal() if series.start else 0)).tolist()),
        values=tuple(values.tolist()),
        dated=series.start is not None,
        population=series.population,
        credit=series.credit,
        kind=series.kind,
        per=series.per,
    )
    return together({role: reading}, first, last)


def together(readings: Mapping[Role, Reading], first: str | None = None, last: str | None = None) -> Several:
    """Running totals become new counts. The series keep the readings' notes, which must be in English."""
    found = _together(readings, first, last)
    return found._replace(notes=tuple(map(translated, found.notes)), unsaved=translated(found.unsaved))


@in_english
def _together(readings: Mapping[Role, Reading], first: str | None, last: str | None) -> Several:
    one = next(iter(readings.values()))
    begins, ends = min(r.days[0] for r in readings.values()), max(r.days[-1] for r in readings.values())
    high = min(one.day(last), ends) if last else ends
    low = max(one.day(first) if first else begins, high - MAX_DAYS + _ROOM)
    kept = {}
    for role, whole in readings.items():
        reading = _window(whole, -np.inf, high)
        is_total = role != "icu" and likely_kind(reading) in TOTALS
        if (reading := _window(_as_new(reading) if is_total else reading, low, high)).days:
            on_rates = [_("The rates are turned into counts by the population.")] if reading.per else []
            kept[role] = reading.replace(notes=[*_how_it_is_taken(reading, role, is_total), *on_rates, *reading.notes])
    if not kept:
        raise InputError(
            _(
                "No value lies in that window. The data run from {first} to {last}.",
                first=one.spoken(begins),
                last=one.spoken(ends),
            )
        )
    population = next((one.population for one in readings.values() if one.population not in (None, one.per)), None)
    unsaved = " ".join(note for one in kept.values() if one.is_of_people for note in one.notes)
    series = _on_the_same_days({role: one.replace(notes=[]) if one.is_of_people else one for role, one in kept.items()})
    return Several(series, population, tuple(filter(None, [*(one.note for one in series.values()), unsaved])), unsaved)


def _about(role: Role, notes: list[str]) -> str:
    return _("{series}: {note}", series=role_title(role), note=" ".join(notes).strip()) if any(notes) else ""


def _on_the_same_days(readings: Mapping[Role, Reading]) -> dict[Role, Series]:
    """Each keeps its reading's notes."""
    own = {role: to_series(r.replace(name=r.name or UNNAMED), ROLES[role]) for role, r in readings.items()}
    origins = {
        role: one.start.toordinal() if one.start else readings[role].days[0] - one.first_day
        for role, one in own.items()
    }
    day_0 = min(origins.values())
    return {
        role: one.replace(
            first_day=one.first_day + origins[role] - day_0,
            start=one.start and date.fromordinal(day_0),
            population=None,
            note=_about(role, [*readings[role].notes, one.note])[:1000],
        )
        for role, one in own.items()
    }
