"""RKI's weekly tables of respiratory illness, by state and age."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fracepi.base.errors import InputError, unknown
from fracepi.data.names import folded, is_whole, words
from fracepi.data.publishers.publisher import Publisher, require_columns, surveyed
from fracepi.data.reader.extract import extract
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reader.survey import Label, Survey
from fracepi.data.reading import Reading
from fracepi.text.language import ENGLISH, N_, _, speaking, translated

GERMANY, ALL_AGES = N_("Germany"), N_("all ages")
_PER = 100_000


class Group(NamedTuple):
    """The tables spell states and ages differently. These spellings are the same for all."""

    place: str = GERMANY
    age: str = ALL_AGES
    cause: str = ""
    """In the table of severe illness: a pathogen, or empty for all."""

    def __str__(self) -> str:
        return ", ".join(filter(None, self))

    @property
    def title(self) -> str:
        age = "" if self.age == ALL_AGES else _("aged {age}", age=self.age) if self.age[:1].isdigit() else self.age
        return ", ".join(filter(None, [translated(self.place), age, self.cause]))


def _place(cell: str) -> str:
    return GERMANY if folded(cell) in ("deutschland", "bundesweit", "germany") else cell.replace("ue", "ü")


def _age(cell: str) -> str:
    return ALL_AGES if is_whole(cell) else re.sub(r"\b0(?=\d)", "", cell)


def _group_of(survey: Survey, label: Label) -> Group:
    cells = {
        words(survey.layout.header[column]): cell for column, cell in zip(survey.layout.labels, label, strict=True)
    }
    place = cells.get(words("Region")) or cells.get(words("Bundesland")) or GERMANY
    cause = cells.get(words("SARI"), "")
    return Group(_place(place), _age(cells.get(words("Altersgruppe"), "00+")), "" if is_whole(cause) else cause)


def _particulars(parts: Iterable[str]) -> set[str]:
    return {folded(_place(_age(part))) for part in parts} - set(map(folded, Group()))


def _meant(region: str | None, groups: Collection[Group]) -> Group:
    """Whatever it leaves unsaid is the whole: all of Germany, all ages, all causes."""
    said = _particulars(part.strip() for part in (region or "").split(","))
    for group in groups:
        if said == _particulars(group):
            return group
    raise unknown("region", region, map(str, groups))


def _first_age(group: Group) -> int:
    return int(found[0]) if (found := re.match(r"\d+", group.age)) else -1 if group.age == ALL_AGES else 999


def _population(table: Survey, region: str | None, counts: Reading) -> float | None:
    """From the week with the highest rate, in which rounding matters least. Those of unknown age have no rate."""
    try:
        rates = extract(table, Format(), region, "Inzidenz")
    except InputError:
        return None
    rate, day = max(zip(rates.values, rates.days, strict=True))
    count = dict(zip(counts.days, counts.values, strict=True)).get(day)
    return float(f"{count / rate * _PER:.3g}") if count and rate > 0 else None


@dataclass(frozen=True)
class Weekly(Publisher):
    illness: str = ""
    about: str = ""

    def _check(self, address: str, path: Path) -> None:
        super()._check(address, path)
        require_columns(["Altersgruppe"], surveyed(path, self.blank).layout.header)

    def groups(self) -> dict[Group, str]:
        """Germany and all ages first, each with its name in the table."""
        table = self._table()
        found = {_group_of(table, label): table.name_of(label) for label in table.series}
        order = sorted(found, key=lambda one: (one.cause, one.place != GERMANY, folded(one.place), _first_age(one)))
        return {group: found[group] for group in order}

    def choices(self) -> Choices:
        return Choices([str(group) for group in self.groups()], list(self.kinds), region=str(Group()))

    def read(self, region: str | None, column: str | None) -> Reading:
        table, groups = self._table(), self.groups()
        group = _meant(region, groups)
        own = groups[group] if table.regions else None
        reading = extract(table, Format(), own, column or next(iter(self.kinds)))
        with speaking(ENGLISH):
            name = _("{illness}, {group}", illness=self.illness, group=group.title)
        return reading.replace(
            name=name,
            credit=self.credit,
            kind=next(iter(self.kinds.values())),
            is_private=False,
            advice=(),
            population=None if reading.per else _population(table, own, reading),
            notes=[translated(self.about), _("Each ISO week is dated by its Sunday.")],
        )
