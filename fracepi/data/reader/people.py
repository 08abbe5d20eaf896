"""The columns by which a list of people shows: names, dates of birth, a class or a room, and marks of yes and no."""

import re
from collections.abc import Sequence
from statistics import median

from fracepi.data import names
from fracepi.data.reader.dates import is_date, is_weekday, spelling
from fracepi.data.reader.numbers import Cell, is_number
from fracepi.data.reader.rows import as_text

Cells = Sequence[Cell]

_NAME = names.vocabulary("name names nom nome nombre naam namn navn who wer")
_OF_A_NAME = names.vocabulary("first last full given family middle de du des der of the s")
_LIKE_A_NAME = re.compile(r"[^\W\d]+(?:[ ,.'’-]+[^\W\d]+){0,4}\.?")
_ATTRIBUTES = names.vocabulary(
    "klasse class classe grade form jahrgang jahrgangsstufe klassenstufe stufe gruppe group room zimmer raum station "
    "ward floor etage wohnbereich temperatur temperature temp plz postcode telefon phone tel geburtsjahr"
)
_OF_AN_ATTRIBUTE = names.vocabulary("nr no number nummer year school body c in")
_MARKS = {
    **dict.fromkeys(names.vocabulary("1 1.0 yes y ja j x true wahr oui si sim krank erkrankt ill sick"), 1.0),
    **dict.fromkeys(names.vocabulary("0 0.0 no n nein false falsch non nao nee gesund healthy well"), 0.0),
    **dict.fromkeys(["nicht erkrankt", "nicht krank", "not ill"], 0.0),
}


def mark_of(cell: Cell) -> float | None:
    """1 for yes and 0 for no, however they are written."""
    return _MARKS.get(names.folded(as_text(cell)))


def are_marks(values: Cells) -> bool:
    """A few may be words such as "maybe", but no other number."""
    others = [cell for cell in values if mark_of(cell) is None]
    return 2 * len(others) < len(values) and not any(map(is_number, others))


def is_attribute(title: str) -> bool:
    """A number that describes a person, as an age or a class does. "Class 5" heads counts."""
    words = names.words(title)
    is_one = words & _ATTRIBUTES and words <= _ATTRIBUTES | _OF_AN_ATTRIBUTE and not any(map(str.isdigit, title))
    return bool(is_one) or names.is_age(title)


def is_headed_as_names(title: str, values: Cells) -> bool:
    words = names.words(title)
    is_so_headed = words & (names.PERSON | _NAME) and words <= names.PERSON | _NAME | _OF_A_NAME
    return bool(is_so_headed) and 2 * sum(is_number(cell) or is_date(cell) for cell in values) < len(values)


def look_like_names(title: str, values: Cells, rows: int) -> bool:
    """Under any heading but a place's: a few words in nearly every row, and other ones in most."""
    texts = [text for cell in values if _LIKE_A_NAME.fullmatch(text := as_text(cell)) and not is_weekday(text)]
    are_own = len(texts) > 0.8 * rows and len(set(texts)) > max(0.6 * rows, 2)
    return are_own and not names.words(title) & (names.PLACE | names.TIME)


def _days(values: Cells) -> list[int]:
    readings = (found.readings.values() for cell in values if (found := spelling(as_text(cell))))
    return sorted(when.toordinal() for each in readings if (when := next(filter(None, each), None)))


def lie_long_before(values: Cells, others: Cells) -> bool:
    """As dates of birth do, before those of an illness: by years, or by months and much further apart."""
    own, later = _days(values), _days(others)
    if not own or not later:
        return False
    gap, is_wider = median(later) - median(own), own[-1] - own[0] > 2 * (later[-1] - later[0])
    return gap > 60 and is_wider and (len(set(later)) > 1 or gap > 730)
