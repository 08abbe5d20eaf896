"""Cases, intensive care and deaths from one source, laid on the same days."""

from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fracepi.base.english import in_english
from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress, part
from fracepi.data import headings, names
from fracepi.data.meaning import Meaning, Question, meaning_of, note_on_rate, notes_for_caller, title_of
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.publishers.publisher import Publisher
from fracepi.data.reader.options import Choices
from fracepi.data.reading import UNNAMED, Reading, per_of, to_series
from fracepi.data.series import MAX_DAYS, ROLES, STATED, TOTALS, Role, Series, Stated, role_title
from fracepi.text.audience import advice
from fracepi.text.language import N_, _, translated
from fracepi.text.wording import in_sentence, listing, quoted

Columns = Mapping[Role, str]
_WORDS: dict[Role, frozenset[str]] = {
    "deaths": names.DEATHS,
    "icu": names.vocabulary("icu intensive intensiva intensiv intensivbetten intensivpatienten reanimation uci beds"),
    "cases": names.vocabulary("cases case confirmed infections positivi falle faelle fallzahl cas casos casi"),
}
_OF_OTHER_THINGS = headings.ADMISSIONS | names.vocabulary("excess free frei tested testati tests available capacity")
_NOT_A_COUNT = names.RATE | names.ACTIVE | _OF_OTHER_THINGS
KINDS_OF: dict[Role, tuple[Stated, ...]] = {
    "cases": ("new", "cumulative", "rate", "admissions"),
    "icu": ("hospital",),
    "deaths": ("new-deaths", "deaths"),
}
"""What each series that can be tracked may come as."""
_ROLE_OF = {kind: role for role, kinds in KINDS_OF.items() for kind in kinds}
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
    on_kinds: tuple[str, ...] = ()
    """For a caller: where a column could be read in another way."""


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
        if role == "icu":
            fitting = [name for name in fitting if not names.words(name) & (names.NEW - {"daily"} | {"incid"})]
        if fitting:
            found[role] = min(fitting, key=lambda name: (not names.words(name) & names.NEW, len(names.words(name))))
    return {role: found[role] for role in ROLES if role in found}


def columns_to_track(read: Callable[[str], Reading], offered: Choices, kinds: Sequence[Stated] = ()) -> dict[Role, str]:
    """A line list gives one series: its deaths are not dated by the date that it is counted by.

    A table's only column is tracked as what it is said to count, by the user or by its heading and labels.
    """
    if offered.is_line_list:
        return likely_columns(offered.columns[:1]) or {"cases": offered.columns[0]}
    if len(offered.columns) == 1 and kinds:
        return {_role_for(kinds[0]): offered.columns[0]}
    if (found := likely_columns(offered.columns)) or len(offered.columns) > 1:
        return found
    reading = read(only := next(iter(offered.columns), ""))
    kind = meaning_of(reading).kind
    is_said = kind == "rate" or names.words(reading.heading) & (names.NEW | headings.CASES | names.DEATHS)
    if kind in ("level", "admissions"):
        raise _not_cases(reading, kind)
    return {_ROLE_OF[kind]: only} if is_said and kind in _ROLE_OF else {}


def _role_for(kind: Stated) -> Role:
    if kind not in STATED:
        raise unknown("kind", kind, STATED)
    if kind == "active":
        raise InputError(_("Active cases cannot be tracked. Bring new cases, intensive care or deaths."))
    if kind == "level":
        raise InputError(_("A level, as in wastewater, counts no people and cannot be tracked. It can be forecast."))
    return _ROLE_OF[kind]


def _not_cases(reading: Reading, kind: Stated) -> InputError:
    problem = _(
        "The numbers under {column} look like '{title}', which are not tracked as cases. They can be forecast.",
        column=quoted(reading.column),
        title=title_of(kind),
    )
    how = advice(_("If they are cases, choose what they are."), _("If they are new cases, give --kind new."))
    return InputError(f"{problem} {how}")


def by_role(kinds: Sequence[Stated], roles: Collection[Role]) -> dict[Role, Stated]:
    """Each kind can only be that of one series."""
    found = {_role_for(kind): kind for kind in kinds}
    if len(found) < len(set(kinds)):
        raise InputError(_("Two kinds are given for one series. Give one."))
    for role in found.keys() - set(roles):
        raise InputError(
            _("The kind '{kind}' is for {series}, but no column is chosen as that.", kind=found[role], series=role)
        )
    return found


@in_english
def read_columns(
    read: Callable[[str], Reading], offered: Choices, chosen: Columns, kinds: Sequence[Stated] = ()
) -> dict[Role, Reading]:
    """The `chosen` columns. If there are none, those that seem right and have numbers."""
    if len(set(chosen.values())) < len(chosen):
        raise InputError(_("One column is chosen for two series. Choose each column once."))
    if not (chosen := chosen or columns_to_track(read, offered, kinds)):
        raise InputError(
            _(
                "No column is called cases, icu or deaths. Say which is which, among {names}.",
                names=listing(map(quoted, offered.columns[:8])),
            )
        )
    return {role: read(chosen[role]) for role in ROLES if role in chosen}


def _as_new(reading: Reading) -> Reading:
    rises = [round(later - earlier, 6) for earlier, later in pairwise(reading.values)]
    return reading.replace(days=reading.days[1:], values=rises)


def _window(reading: Reading, low: float, high: float) -> Reading:
    kept = [k for k, day in enumerate(reading.days) if low <= day <= high]
    return reading.replace(days=[reading.days[k] for k in kept], values=[reading.values[k] for k in kept])


def _how_it_is_taken(reading: Reading, role: Role, kind: Stated) -> list[str]:
    """Nothing, where the publisher or the heading leaves no doubt."""
    notes = []
    if not reading.kind and kind in TOTALS and role != "icu":
        notes.append(_("The column {name} is a running total, so its rises are used.", name=quoted(reading.column)))
    elif not reading.kind and names.folded(reading.column) != role:
        notes.append(_("The column {name} is used.", name=quoted(reading.column)))
    if kind == "admissions" and role == "cases":
        notes.append(_("The admissions stand in for cases: the share reported is then the share admitted."))
    if per_of(reading, kind):
        notes += [] if reading.per else [note_on_rate(reading, kind)]
        notes.append(_("The rates are turned into counts by the population."))
    return notes


def _on_kind(reading: Reading, role: Role, meaning: Meaning) -> list[str]:
    """What a caller must hear first."""
    if meaning.other and role != "icu":
        return notes_for_caller(reading, meaning)
    is_of_another_sort = (meaning.kind in ("active", "hospital")) != (role == "icu")
    if meaning.is_given or not is_of_another_sort or (role == "icu" and meaning.kind != "admissions"):
        return []
    doubt = _(
        "The numbers under {column} look like '{title}', but are tracked as {series}.",
        column=quoted(reading.column),
        title=title_of(meaning.kind),
        series=in_sentence(role_title(role)),
    )
    return [Question(doubt)]


def role_of(series: Series) -> Role | None:
    """Active cases and levels cannot be tracked."""
    return _ROLE_OF.get(series.kind)


def from_series(series: Series, first: str | None = None, last: str | None = None) -> Several:
    role = _role_for(series.kind)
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


def together(
    readings: Mapping[Role, Reading],
    first: str | None = None,
    last: str | None = None,
    stated: Mapping[Role, Stated] | None = None,
) -> Several:
    """Running totals become new counts. The series keep the readings' notes, which must be in English."""
    found = _together(readings, first, last, stated or {})
    return found._replace(notes=tuple(map(translated, found.notes)), unsaved=translated(found.unsaved))


@in_english
def _together(
    readings: Mapping[Role, Reading], first: str | None, last: str | None, stated: Mapping[Role, Stated]
) -> Several:
    one = next(iter(readings.values()))
    begins, ends = min(r.days[0] for r in readings.values()), max(r.days[-1] for r in readings.values())
    high = min(one.day(last), ends) if last else ends
    low = max(one.day(first) if first else begins, high - MAX_DAYS + _ROOM)
    kept, on_kinds = {}, []
    for role, whole in readings.items():
        if not (known := _window(whole, -np.inf, high)).days:
            continue
        kind = (meaning := meaning_of(known, stated.get(role), role)).kind
        if kind == "level" and role != "icu":
            raise _not_cases(known, kind)
        if (reading := _window(_as_new(known) if kind in TOTALS and role != "icu" else known, low, high)).days:
            notes = [*_how_it_is_taken(reading, role, kind), *reading.notes]
            is_private = reading.is_private or not reading.is_column_public
            kept[role] = reading.replace(notes=notes, per=per_of(reading, kind), is_private=is_private)
            on_kinds += _on_kind(known, role, meaning)
    if not kept:
        raise InputError(
            _(
                "No value lies in that window. The data run from {first} to {last}.",
                first=one.spoken(begins),
                last=one.spoken(ends),
            )
        )
    population = next((one.population for one in readings.values() if one.population not in (None, one.per)), None)
    told = [_about(role, [*one.notes]) for role, one in kept.items() if one.is_private]
    unsaved = " ".join(filter(None, dict.fromkeys([*told, *(note for one in kept.values() for note in one.advice)])))
    series = _on_the_same_days({role: one.replace(notes=[]) if one.is_private else one for role, one in kept.items()})
    every_note = tuple(filter(None, [*(one.note for one in series.values()), unsaved]))
    return Several(series, population, every_note, unsaved, tuple(on_kinds))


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
