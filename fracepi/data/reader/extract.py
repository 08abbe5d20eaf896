"""One series of a file as a Reading: its cells turned into days and numbers, and its parts added up."""

from itertools import pairwise

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.headings import days_summed, people_per
from fracepi.data.periods import every_period
from fracepi.data.reader import advice, notes
from fracepi.data.reader.clock import stated_weeks
from fracepi.data.reader.dates import kind_of_weeks, resolve
from fracepi.data.reader.decimal_mark import decimal_mark_of
from fracepi.data.reader.entries import Entry, Lines, collect
from fracepi.data.reader.numbers import is_blank, is_missing, is_number, to_number
from fracepi.data.reader.options import Format
from fracepi.data.reader.privacy import is_public
from fracepi.data.reader.selection import Selection, choose_column, choose_region, region_as_column
from fracepi.data.reader.survey import Survey
from fracepi.data.reading import Reading
from fracepi.text.language import _
from fracepi.text.wording import listing, quoted

_MORE_THAN_CHANCE = 30  # cases, from which two places do not have the same series by chance
_OF_METRICS = names.vocabulary(
    "metric indicator indikator variable measure kennzahl merkmal signal target series unit einheit"
)


def extract(survey: Survey, options: Format, region: str | None = None, column: str | None = None) -> Reading:
    layout = survey.layout
    if region and (headed := region_as_column(survey, region, column)):
        region, column = None, headed
    title = "" if layout.across else choose_column(survey, column)
    selection = choose_region(survey, region, column if layout.across else None)
    collected = collect(survey, selection, title)
    present = [entry for entry in collected.entries if not is_missing(entry.cell)]
    if not present:
        raise _no_number([name for name in (selection.name, title) if name])
    decimal, decimal_note = decimal_mark_of(survey, options, title, [entry.cell for entry in present])
    weeks = kind_of_weeks(
        survey.times, stated := options.weeks or stated_weeks([*layout.header, *next(iter(selection.parts))])
    )
    day_of = _days_of_times(survey, options, weeks, collected.entries)
    by_part, repeated = _values(present, day_of, decimal)
    if layout.blank_is_zero:
        _fill_absent_rows(by_part, collected.entries, day_of, dated=not layout.clock.numbered)
    days = sorted(set.intersection(*(set(values) for values in by_part.values())))
    incomplete = len(set().union(*by_part.values())) - len(days)
    if not days:
        raise InputError(_("The parts of {region} have no date in common. Choose one of them.", region=selection.name))
    totals = [sum(values[day] for values in by_part.values()) for day in days]
    if len(by_part) > 1:
        _refuse_doubtful_sum(selection.name, title, by_part, days, totals)

    sizes = [to_number(cell, decimal) for cell in collected.populations.values()]
    remarks = [
        *survey.table.notes,
        *notes.on_skipped_rows(layout, collected),
        *notes.on_columns(layout, options),
        *notes.on_values_left_out(collected, repeated, incomplete),
        *notes.on_times(layout.clock, weeks),
        *notes.on_merged_labels(layout, selection),
        selection.note,
        decimal_note,
    ]
    heading = title or column or ""
    is_generic = names.words(heading) <= names.ANY_VALUE | _OF_METRICS
    labels = _metric_labels(survey, selection) if is_generic else ""
    telling = " ".join([heading, labels, selection.name]) if is_generic else heading
    is_named = is_public(survey, selection)
    has_blanks = any(is_blank(entry.cell) for entry in collected.entries)
    ways = [(advice.on_blanks, has_blanks), (advice.on_weeks, weeks and not stated)]
    return Reading(
        name=selection.name if is_named else "",
        column=heading,
        labels=labels,
        region=selection.name,
        is_private=not is_named,
        advice=tuple(how() for how, applies in ways if applies),
        per=people_per(telling),
        rolling=days_summed(telling),
        dates_begin=layout.clock.dates_begin,
        days=tuple(days),
        values=tuple(totals),
        dated=not layout.clock.numbered,
        population=sum(filter(None, sizes)) if sizes and all(size and size > 0 for size in sizes) else None,
        notes=tuple(filter(None, remarks)),
    )


def _metric_labels(survey: Survey, selection: Selection) -> str:
    titles = (survey.layout.header[column] for column in survey.layout.labels)
    cells = zip(titles, next(iter(selection.parts)), strict=True)
    return " ".join(cell for title, cell in cells if names.words(title) & _OF_METRICS)


def _no_number(chosen: list[str]) -> InputError:
    if chosen:
        return InputError(_("There is no number for {names}.", names=listing(map(quoted, chosen))))
    return InputError(_("There is no number for this series."))


def _days_of_times(survey: Survey, options: Format, weeks: str | None, entries: list[Entry]) -> dict[str, int]:
    clock = survey.layout.clock
    if not clock.numbered:
        return {time: when.toordinal() for time, when in resolve(survey.times, options.date_order, weeks).items()}
    if clock.step > 1:
        _refuse_new_year(entries)
    return {time: int(time) * clock.step for time in survey.times}


def _fill_absent_rows(
    by_part: dict[str, dict[int, float]], entries: list[Entry], day_of: dict[str, int], dated: bool
) -> None:
    """With zero, from the file's first time to its last. A value that is marked as missing stays so."""
    days, listed = sorted(set(day_of.values())), {(entry.part, day_of[entry.time]) for entry in entries}
    for part, values in by_part.items():
        values |= {day: 0.0 for day in every_period(days[0], days[-1], days, dated) if (part, day) not in listed}


def _refuse_new_year(entries: list[Entry]) -> None:
    """Week numbers without a year cannot be put in order once they start again."""
    for earlier, later in pairwise(entries):
        low, high = sorted((int(earlier.time), int(later.time)))
        if earlier.part == later.part and low <= 1 and high in (52, 53):
            raise InputError(
                _("Line {line}: the week numbers pass the turn of a year. Add a column with the year.", line=later.line)
            )


def _values(entries: list[Entry], day_of: dict[str, int], decimal: str) -> tuple[dict[str, dict[int, float]], Lines]:
    by_part: dict[str, dict[int, float]] = {}
    repeated = Lines()
    for entry in entries:
        value = to_number(entry.cell, decimal)
        if value is None:
            raise _unreadable(entry, decimal)
        values, day = by_part.setdefault(entry.part, {}), day_of[entry.time]
        if day in values:
            if values[day] != value:
                first = next(other for other in entries if other.part == entry.part and day_of[other.time] == day)
                problem = _(
                    "Lines {line} and {other_line} give different values for {time}: {value:.15g} and "
                    "{other_value:.15g}. Keep one row for each day.",
                    line=first.line,
                    other_line=entry.line,
                    time=entry.time,
                    value=values[day],
                    other_value=value,
                )
                raise InputError(f"{problem} {advice.on_rows()}")
            repeated.add(entry.line)
        values[day] = value
    return by_part, repeated


def _unreadable(entry: Entry, decimal: str) -> InputError:
    if str(entry.cell).startswith(("<", "≤")):
        return InputError(
            _(
                "Line {line}: {cell} is a suppressed count. Put a number in its place, or NA to leave it out.",
                line=entry.line,
                cell=quoted(entry.cell),
            )
        )
    if not is_number(entry.cell):
        return InputError(_("Line {line}: {cell} is not a number.", line=entry.line, cell=quoted(entry.cell)))
    return InputError(
        _(
            "Line {line}: {cell} does not fit the decimal mark '{mark}' of the other numbers.",
            line=entry.line,
            cell=quoted(entry.cell),
            mark=decimal,
        )
    )


def _refuse_doubtful_sum(
    name: str, title: str, by_part: dict[str, dict[int, float]], days: list[int], totals: list[float]
) -> None:
    if names.words(title) & names.RATE or people_per(title) or not all(total.is_integer() for total in totals):
        raise InputError(
            _("{region} has several parts, and these numbers are not counts that add up. Choose one part.", region=name)
        )
    series = {part: tuple(values[day] for day in days) for part, values in by_part.items()}
    telling = [values for values in series.values() if len(set(values)) > 2 and sum(values) > _MORE_THAN_CHANCE]
    if twice := [part for part, values in series.items() if telling.count(values) > 1]:
        raise InputError(
            _(
                "{part} and {other} have the same numbers, so they may be one place listed twice. Choose one part.",
                part=quoted(twice[0]),
                other=quoted(twice[1]),
            )
        )
    for part, values in by_part.items():
        distance_from_others = sum(abs(2 * values[day] - total) for day, total in zip(days, totals, strict=True))
        if len(by_part) > 2 and distance_from_others < 0.01 * sum(totals):
            raise InputError(
                _(
                    "{part} looks like the total of the other parts of {region}. Choose it, or one part.",
                    part=quoted(part),
                    region=name,
                )
            )
