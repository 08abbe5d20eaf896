"""Which of a table's labels cannot be a person's name, and so may become a title that a link passes on.

The table may be a list of people that was not recognised as one, so a label counts as a name until it is known not to.
"""

from functools import cache

from fracepi.data import names
from fracepi.data.headings import names_only_a_quantity
from fracepi.data.reader.people import is_headed_as_names, look_like_names
from fracepi.data.reader.selection import Selection
from fracepi.data.reader.survey import Survey

_OF_PLACES = names.PLACE | names.vocabulary(
    "geography geo entity nation jurisdiction place town village stato kanton canton gemeinde bezirk ort stadt"
)
_OF_GROUPS = names.vocabulary("disease illness pathogen erreger krankheit altersgruppe agegroup")


@cache
def _countries() -> frozenset[str]:
    from babel import Locale

    return frozenset(names.folded(name) for code in ("en", "de") for name in Locale(code).territories.values())


def _holds_no_names(title: str, values: set[str]) -> bool:
    words = names.words(title)
    if words & (_OF_PLACES | _OF_GROUPS) and not words & names.PERSON:
        return True
    return len(values) > 1 and 2 * sum(names.folded(value) in _countries() for value in values) > len(values)


def _lists_people(survey: Survey) -> bool:
    """Whether some column has another name in most rows. Nothing of such a table is fit to be a title."""
    rows = sum(map(int.bit_count, survey.series.values()))
    if survey.layout.across or rows > 2 * len(survey.series):
        return False
    columns = zip(survey.layout.labels, zip(*survey.series, strict=True), strict=True)
    return any(
        is_headed_as_names(title := survey.layout.header[column], cells) or look_like_names(title, cells, rows)
        for column, cells in columns
    )


def is_public(survey: Survey, selection: Selection) -> bool:
    """Whether every word of its name stands in a column of places or diseases, or is a quantity's."""
    if _lists_people(survey):
        return False
    left = names.words(selection.name)
    for position, column in enumerate(survey.layout.labels):
        own = {word for label in selection.parts for word in names.words(label[position])}
        if own & left and _holds_no_names(survey.layout.header[column], {one[position] for one in survey.series}):
            left -= own
    return names_only_a_quantity(" ".join(left))
