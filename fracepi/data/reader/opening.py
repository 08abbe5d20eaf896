"""A file or a frame, opened: as a table of counts, as a line list, or as several sheets of one layout."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path

from fracepi.base.errors import InputError, UnknownNameError, unknown
from fracepi.data import names
from fracepi.data.periods import every_period
from fracepi.data.reader.cases import cases_in
from fracepi.data.reader.dates import EXCEL_DAY_0
from fracepi.data.reader.extract import extract
from fracepi.data.reader.files import Tables, tables_in
from fracepi.data.reader.layout import find_layout, sample_of
from fracepi.data.reader.line_list import LineList
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reader.pivots import with_years
from fracepi.data.reader.rows import Table
from fracepi.data.reader.survey import Survey, survey_of
from fracepi.data.reading import Reading
from fracepi.text.language import _, ngettext
from fracepi.text.wording import quoted

ALL_SHEETS = "all"


@dataclass(frozen=True)
class Counts:
    survey: Survey
    options: Format

    @property
    def shape(self) -> tuple[str, ...]:
        layout = self.survey.layout
        return tuple(layout.header[k] for k in layout.labels) if layout.across else layout.header

    @property
    def times(self) -> Collection[str]:
        return self.survey.times

    def choices(self) -> Choices:
        found, of_cases = self.survey, names.COUNT - {"count", "anzahl"}
        likeliest = sorted(
            found.measures,
            key=lambda name: found.columns[name] in found.layout.undecided or not names.words(name) & of_cases,
        )
        whole = (name for name in found.regions if all(map(names.is_whole, name.split(", "))))
        return Choices(
            found.regions,
            list(dict.fromkeys([*likeliest, *found.columns])),
            region=next(whole, None),
            date_columns=tuple(found.layout.date_columns),
        )

    def read(self, region: str | None, column: str | None) -> Reading:
        return extract(self.survey, self.options, region, column)


def open_table(table: Table, options: Format, sheet: str = "") -> Counts | LineList:
    sample, day_0 = sample_of(table.rows()), getattr(table, "day_0", EXCEL_DAY_0)
    if (unfolded := with_years(table, sample, sheet)) is not table:
        table, sample = unfolded, sample_of(unfolded.rows())
    if options.rows != "counts" and (cases := cases_in(sample, options.rows == "cases", day_0)):
        return LineList(table, cases, options)
    if options.rows == "cases":
        raise InputError(_("No dates were found. A line list needs a column of dates."))
    layout = replace(find_layout(sample, options, day_0), blank_is_zero=options.blank == "zero")
    return Counts(survey_of(table, layout), options)


@dataclass(frozen=True)
class Opened:
    parts: dict[str, Counts | LineList]
    """By sheet. Several are joined."""
    sheets: tuple[str, ...] = ()
    is_chosen: bool = False

    def choices(self) -> Choices:
        first, *others = (part.choices() for part in self.parts.values())
        regions = dict.fromkeys(region for one in (first, *others) for region in one.regions)
        sheets = (*self.sheets, ALL_SHEETS) if len(self.sheets) > 1 and ALL_SHEETS not in self.sheets else self.sheets
        return first._replace(regions=list(regions), sheets=sheets)

    def read(self, region: str | None, column: str | None) -> Reading:
        if len(self.parts) > 1:
            return self._joined(region, column)
        ((name, part),) = self.parts.items()
        reading = part.read(region, column)
        if self.is_chosen or len(self.sheets) < 2:
            return reading
        # Translators: "Read" is in the past tense, and {total} is the number of sheets in the workbook.
        note = _("Read the sheet '{name}', one of {total}.", name=name, total=len(self.sheets))
        return reading.replace(notes=[note, *reading.notes], is_private=True)

    def _readings(self, region: str | None, column: str | None) -> dict[str, Reading]:
        """A region may be missing from some sheets."""
        readings, absent = {}, None
        for name, part in self.parts.items():
            try:
                readings[name] = part.read(region, column)
            except UnknownNameError as error:
                absent = error
            except InputError as error:
                raise InputError(_("Sheet {name}: {problem}", name=quoted(name), problem=error)) from None
        if absent and not readings:
            raise absent
        return readings

    def _joined(self, region: str | None, column: str | None) -> Reading:
        readings, by_day = self._readings(region, column), dict[int, float]()
        are_cases, first = isinstance(next(iter(self.parts.values())), LineList), next(iter(readings.values()))
        for name, reading in readings.items():
            for day, value in zip(reading.days, reading.values, strict=True):
                if not are_cases and by_day.get(day, value) != value:
                    raise InputError(
                        _(
                            "The sheet {name} has another value for {day} than an earlier one. Choose a sheet.",
                            name=quoted(name),
                            day=reading.spoken(day),
                        )
                    )
                by_day[day] = value + by_day.get(day, 0) * are_cases
        days = sorted(by_day)
        days = list(every_period(days[0], days[-1], days, dated=True)) if are_cases else days
        joined = ngettext(
            "Joined {count:,} sheet of one layout, of {total}. A single one can be chosen.",
            "Joined {count:,} sheets of one layout, of {total}. A single one can be chosen.",
            len(readings),
            total=len(self.sheets),
        )
        shared = [note for note in first.notes if all(note in one.notes for one in readings.values())]
        shared = [] if are_cases else shared  # they count each sheet's own rows
        own = [
            _("Sheet {name}: {problem}", name=quoted(name), problem=note)
            for name, one in readings.items()
            for note in one.notes
            if note not in shared
        ]
        values, is_private = [by_day.get(day, 0) for day in days], first.is_private or bool(own)
        return first.replace(days=days, values=values, notes=[joined, *shared, *own], is_private=is_private)


def _named(tables: Tables, sheet: str) -> str | None:
    """By name or by number. None stands for all."""
    if "" in tables:
        raise InputError(_("A sheet was chosen, but this is a text file, which has none."))
    known = {str(number): name for number, name in enumerate(tables, start=1)}
    known |= {names.folded(name): name for name in tables}
    if names.folded(sheet) not in (*known, ALL_SHEETS):
        raise unknown("sheet", sheet, tables)
    return known.get(names.folded(sheet))


def _are_alike(one: Counts | LineList, other: Counts | LineList) -> bool:
    """Their columns may stand in any order, and one may have more."""
    fewer, more = sorted(({*map(names.folded, part.shape)} for part in (one, other)), key=len)
    return type(one) is type(other) and fewer <= more


def _goes_on(part: Counts | LineList, earlier: Collection[Counts | LineList]) -> bool:
    """Whether a sheet holds other times, and not other figures for the same ones."""
    if isinstance(part, Counts) and part.survey.layout.clock.numbered:
        return False  # numbers may start again on each sheet
    seen = {time for one in earlier for time in one.times}
    return 2 * len(seen.intersection(part.times)) < min(len(part.times), len(seen))


def _tried(table: Callable[[], Table], options: Format, sheet: str) -> Counts | LineList | InputError:
    try:
        return open_table(table(), options, sheet)
    except InputError as refusal:
        return refusal


def open_file(path: Path, options: Format) -> Opened:
    """Unless a sheet is chosen: the first that holds a table, and those of its layout that go on from it."""
    tables = tables_in(path, options.encoding)
    sheets = tuple(filter(None, tables))
    if options.sheet and (name := _named(tables, options.sheet)):
        return Opened({name: open_table(tables[name](), options, name)}, sheets, is_chosen=True)
    parts: dict[str, Counts | LineList] = {}
    refusals = []
    for name, table in tables.items():
        if isinstance(part := _tried(table, options, name), InputError):
            refusals.append(part)
            continue
        first = next(iter(parts.values()), part)
        if not parts or (_are_alike(part, first) and (options.sheet or _goes_on(part, parts.values()))):
            parts[name] = part
    if not parts:
        raise refusals[0] if refusals else InputError(_("The file has no sheet with a table."))
    return Opened(parts, sheets)
