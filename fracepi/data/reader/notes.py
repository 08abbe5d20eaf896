"""What a user is told about how a file was read."""

from collections.abc import Iterator

from fracepi.data.names import shown
from fracepi.data.reader.clock import Clock
from fracepi.data.reader.entries import LINES_KEPT, Collected, Lines
from fracepi.data.reader.layout import Layout
from fracepi.data.reader.numbers import is_missing
from fracepi.data.reader.options import Format
from fracepi.data.reader.selection import Selection
from fracepi.text.language import _, ngettext
from fracepi.text.wording import listing, quoted


def where(lines: Lines) -> str:
    numbers = ", ".join(map(str, lines.first)) + (", …" if lines.count > LINES_KEPT else "")
    return ngettext("line {numbers}", "lines {numbers}", len(lines.first), numbers=numbers)


def on_skipped_rows(layout: Layout, collected: Collected) -> Iterator[str]:
    titles, untimed, second_table = Lines(layout.titles), collected.untimed, collected.second_table
    if titles.count:
        # Translators: in these notes, {lines} is "line 3" or "lines 3, 4".
        yield ngettext(
            "{count:,} title row above the table skipped ({lines}).",
            "{count:,} title rows above the table skipped ({lines}).",
            titles.count,
            lines=where(titles),
        )
    if untimed.count and layout.across:
        yield ngettext(
            "{count:,} row without numbers skipped ({lines}).",
            "{count:,} rows without numbers skipped ({lines}).",
            untimed.count,
            lines=where(untimed),
        )
    elif untimed.count:
        yield ngettext(
            "{count:,} row without a date skipped ({lines}).",
            "{count:,} rows without a date skipped ({lines}).",
            untimed.count,
            lines=where(untimed),
        )
    if second_table.count:
        yield ngettext(
            "{count:,} row of a second table skipped ({lines}).",
            "{count:,} rows of a second table skipped ({lines}).",
            second_table.count,
            lines=where(second_table),
        )


def on_columns(layout: Layout, options: Format) -> Iterator[str]:
    has_other_dates = set(layout.dates) - set(layout.beside) and not layout.across
    if has_other_dates and not options.date_column:
        title = layout.header[layout.clock.columns[0]]
        yield _("The dates are those under {column}. Another column can be chosen.", column=quoted(shown(title)))
    for column in layout.carried:
        yield _("Empty cells under {column} take the value above them.", column=quoted(shown(layout.header[column])))


def on_values_left_out(collected: Collected, repeated: Lines, incomplete_dates: int) -> Iterator[str]:
    missing = Lines([entry.line for entry in collected.entries if is_missing(entry.cell)])
    if missing.count:
        yield ngettext(
            "{count:,} missing value left out ({lines}).",
            "{count:,} missing values left out ({lines}).",
            missing.count,
            lines=where(missing),
        )
    if repeated.count:
        yield ngettext(
            "{count:,} exact repeat of an earlier row counted once ({lines}).",
            "{count:,} exact repeats of an earlier row counted once ({lines}).",
            repeated.count,
            lines=where(repeated),
        )
    if incomplete_dates:
        # Translators: a part is one of the places that are added up to a region.
        yield ngettext(
            "{count:,} date on which a part has no value left out.",
            "{count:,} dates on which a part has no value left out.",
            incomplete_dates,
        )


def on_times(clock: Clock, weeks: str | None) -> Iterator[str]:
    if weeks == "mmwr":
        yield _("Each MMWR week is dated by its Saturday.")
    elif weeks:
        yield _("Each ISO week is dated by its Sunday.")
    if clock.unit == "year":
        yield _("Each year is dated by its last day.")
    elif clock.unit == "quarter":
        yield _("Each quarter is dated by its last day.")
    elif clock.unit == "month":
        yield _("Each month is dated by its last day.")
    if clock.numbered and clock.step > 1:
        yield _("The file has no dates; its week numbers are used.")
    elif clock.numbered:
        yield _("The file has no dates; its day numbers are used.")


def on_merged_labels(layout: Layout, selection: Selection) -> Iterator[str]:
    """Labels that change within the series without ever sharing a date."""
    changing = [
        quoted(shown(layout.header[column]))
        for position, column in enumerate(layout.labels)
        if all(label[position] for label in selection.parts)
        and len({(part, label[position].casefold()) for label, part in selection.parts.items()})
        > len(set(selection.parts.values()))
    ]
    if changing:
        yield _(
            "Rows that differ in {columns} never share a date, and were read as one series.", columns=listing(changing)
        )
