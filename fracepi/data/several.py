"""Cases, intensive care and deaths from one source, laid on the same days."""

from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fracepi.base.english import in_english
from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.meaning import Meaning, Question, meaning_of, note_on_rate, notes_for_caller, title_of
from fracepi.data.reading import UNNAMED, Reading, per_of, to_series
from fracepi.data.roles import not_cases, role_for
from fracepi.data.series import MAX_DAYS, ROLES, TOTALS, Role, Series, Stated, role_title
from fracepi.text.language import _, translated
from fracepi.text.wording import in_sentence, quoted

_ROOM = 100  # days, for the lead-in and the forecast


class Several(NamedTuple):
    series: dict[Role, Series]
    population: float | None
    notes: tuple[str, ...]
    unsaved: str = ""
    """The one among the notes that the series do not keep."""
    on_kinds: tuple[str, ...] = ()
    """For a caller: where a column could be read in another way."""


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


def from_series(series: Series, first: str | None = None, last: str | None = None) -> Several:
    role = role_for(series.kind)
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
            raise not_cases(known, kind)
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
