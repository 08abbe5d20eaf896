"""Which of a file's series and columns a user means."""

from itertools import chain
from typing import NamedTuple

from fracepi.base.errors import InputError, unknown
from fracepi.data import names
from fracepi.data.names import folded
from fracepi.data.reader import advice
from fracepi.data.reader.survey import Label, Survey
from fracepi.text.language import _, ngettext
from fracepi.text.wording import listing, quoted

_MOST_LISTED = 8
_MOST_PARTS = 500
_OF_TIERS = names.vocabulary("level tier ebene niveau nivel livello geography geo")
_TIERS = names.vocabulary("nation national regional utla ltla borough town ward gemeinde bezirk")


class Selection(NamedTuple):
    name: str
    parts: dict[Label, str]
    """The part of the region that each chosen label belongs to. Several parts are added up."""
    note: str = ""


def some(options: list[str]) -> str:
    shown = [quoted(option) for option in options[:_MOST_LISTED]]
    if len(options) <= _MOST_LISTED:
        return listing(shown, "or")
    return ngettext(
        "{names} and {count:,} more", "{names} and {count:,} more", len(options) - _MOST_LISTED, names=", ".join(shown)
    )


def choose_column(survey: Survey, column: str | None) -> str:
    if not survey.columns:
        raise InputError(" ".join([_("The table has dates, but no column of numbers."), advice.on_rows()]))
    if column is None:
        if len(survey.measures) > 1:
            raise InputError(
                _("The file has several columns of numbers. Choose a column: {names}.", names=some(survey.measures))
            )
        return survey.measures[0]
    return names.meant("numeric column", column, survey.columns)


def region_as_column(survey: Survey, region: str, column: str | None) -> str | None:
    """In a table without labels, the column that is headed by the region, or by it and `column`."""
    wanted = names.words(f"{region} {column or ''}")
    found = [name for name in survey.columns if wanted and names.words(name) == wanted]
    return found[0] if len(found) == 1 and not survey.layout.labels else None


def _holding(survey: Survey, labels: list[Label], wanted: str) -> list[Label]:
    """Labels that hold this name in any one column, or in the column that "state: Washington" names."""
    titles = [survey.layout.header[column] for column in survey.layout.labels]
    by_column = {
        title: found
        for position, title in enumerate(titles)
        if (
            found := [
                label
                for label in labels
                if folded(wanted) in (folded(label[position]), folded(f"{title}: {label[position]}"))
            ]
        )
    }
    widest = max(by_column.values(), key=len, default=[])
    if not set(widest).issuperset(chain(*by_column.values())):
        options = [f"{title}: {wanted}" for title in by_column]
        raise InputError(
            _(
                "{name} stands in more than one column. Choose a region: {names}.",
                name=quoted(wanted),
                names=some(options),
            )
        )
    return widest


def matching(survey: Survey, labels: list[Label], wanted: str) -> list[Label]:
    """Labels that go by this name, or that hold it, or hold all its comma-separated parts."""
    target, parts = folded(wanted), {folded(part) for part in wanted.replace("/", ",").split(",")}
    cells = {label: {folded(cell) for cell in label} for label in labels}
    return (
        [label for label in labels if folded(survey.name_of(label)) == target]
        or _holding(survey, labels, wanted)
        or [label for label in labels if parts <= cells[label]]
        or [
            label
            for label in labels
            if names.words(wanted)
            and any(sorted(cell.replace(",", "").split()) == sorted(target.split()) for cell in cells[label])
        ]
    )


def choose_region(survey: Survey, region: str | None, row_label: str | None = None) -> Selection:
    """`row_label` narrows a wide table further, where its rows are what a long one has as columns."""
    labels = list(survey.series)
    if row_label is not None and not (labels := matching(survey, labels, row_label)):
        raise InputError(
            _(
                "The file has dates as its columns, and no row called {name}. Choose a region only.",
                name=quoted(row_label),
            )
        )
    if region is not None:
        if not survey.layout.labels:
            raise InputError(
                _(
                    "The file has no column of regions, so {name} cannot be chosen. Leave the region out.",
                    name=quoted(region),
                )
            )
        if not (labels := matching(survey, labels, region)):
            raise unknown(
                "region", region, survey.regions or [cell for label in survey.series for cell in label if cell]
            )
        labels = _own_rows(survey, labels) or labels
    parts = {label: survey.name_of(label).casefold() for label in labels}
    found = list({part: survey.name_of(label) for label, part in parts.items()}.values())
    if len(found) == 1:
        name = (
            found[0] if survey.keys else region or next((cell for cell in labels[0] if cell and len(labels) == 1), "")
        )
        return Selection(name, parts, _note_on_places_within(survey, name))
    if region is not None:
        _refuse_tiers(survey, region, labels)
    if region is None or len(found) > _MOST_PARTS or not _are_parts_of_a_place(survey, labels):
        raise _several(region, found)
    note = ngettext(
        "{region} has no row of its own, so its {count} part was added up.",
        "{region} has no row of its own, so its {count} parts were added up.",
        len(found),
        region=region,
    )
    return Selection(region, parts, note)


def _note_on_places_within(survey: Survey, name: str) -> str:
    within = [other for other in survey.regions if other.endswith(f", {name}") or other.startswith(f"{name}, ")]
    if not within:
        return ""
    return _("{region} is its own row; rows such as {other} are not added to it.", region=name, other=quoted(within[0]))


def _several(region: str | None, found: list[str]) -> InputError:
    if region:
        finding = ngettext(
            "{name} matches {count:,} series.", "{name} matches {count:,} series.", len(found), name=quoted(region)
        )
    else:
        finding = ngettext("The file holds {count:,} series.", "The file holds {count:,} series.", len(found))
    return InputError(" ".join([finding, _("Choose a region: {names}.", names=some(found))]))


def _own_rows(survey: Survey, labels: list[Label]) -> list[Label]:
    """Those of a place that name none of the smaller places within it."""
    varying = [k for k in survey.keys if len({label[k] for label in labels}) > 1]
    if all(names.is_place(survey.layout.header[survey.layout.labels[k]]) for k in varying):
        return [label for label in labels if not any(label[k] for k in varying)]
    return []


def _are_parts_of_a_place(survey: Survey, labels: list[Label]) -> bool:
    """Only places are added up, and never where one of them may be the total of the others."""
    for position in survey.keys:
        values = {label[position] for label in labels}
        title = survey.layout.header[survey.layout.labels[position]]
        if len(values) > 1 and (
            not names.is_place(title) or any(not v or names.words(v) & names.TOTAL for v in values)
        ):
            return False
    return True


def _refuse_tiers(survey: Survey, region: str, labels: list[Label]) -> None:
    """A county and its districts are the same people, so places of different tiers are never added up."""
    for position, column in enumerate(survey.layout.labels):
        title, values = survey.layout.header[column], list(dict.fromkeys(label[position] for label in labels))
        hints = names.words(title)
        is_headed_so = hints & names.TIER and hints & (names.PLACE | _OF_TIERS)
        if len(values) > 1 and (is_headed_so or all(names.folded(v) in names.PLACE | _TIERS for v in values)):
            raise InputError(
                _(
                    "{name} is listed under several tiers ({column}), which would count its cases twice. "
                    "Choose a region: {names}.",
                    name=quoted(region),
                    column=quoted(title),
                    names=some([f"{region}, {value}" for value in values]),
                )
            )
