"""Dates and numbers as a user types them into the page."""

import re
from datetime import date

from babel.dates import format_skeleton

from fracepi.base.errors import InputError
from fracepi.data.reader.dates import spelling
from fracepi.data.reader.numbers import proven_mark, to_number
from fracepi.text.language import ENGLISH, _, language, with_local_marks
from fracepi.text.wording import quoted

_SCALES = {
    **dict.fromkeys(["k", "thousand", "tsd", "tausend"], 1e3),
    **dict.fromkeys(["m", "mn", "mio", "mill", "million", "millions", "millionen"], 1e6),
    **dict.fromkeys(["bn", "billion", "mrd", "milliarde", "milliarden"], 1e9),
}


def typed_number(text: str) -> float:
    """Also "8.9 million". Where both marks make sense, as in 1.250, the user's language decides."""
    digits, scale = text.strip(), 1.0
    if (found := re.fullmatch(r"(.*\d)\s*([a-z]+)\.?", digits.lower())) and found[2] in _SCALES:
        digits, scale = found[1], _SCALES[found[2]]
    value = to_number(digits, proven_mark([digits]) or with_local_marks("."))
    if value is None:
        raise InputError(_("{text} is not a number.", text=quoted(text)))
    return value if scale == 1 else round(value * scale, 3)


def typed_people(typed: str | float | None) -> float | None:
    """None for an empty box. People are whole, so 83.000 is thousands in every language."""
    if not isinstance(typed, str):
        return typed
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text := typed.strip()):
        return float(re.sub(r"\D", "", text))
    return typed_number(text) if text else None


def people_to_type(people: float | None) -> str:
    return with_local_marks(f"{people:,.0f}") if people else ""


def typed_day(text: str | None) -> str | None:
    """As an ISO date. A day's number stays as it is, and so does what could be two dates, such as 03/04/2020."""
    text = (text or "").strip()
    if (found := spelling(text)) is None or found.week:
        return text or None
    dates = {found.readings["dmy"]} if found.dotted else set(found.readings.values()) - {None}
    return when.isoformat() if len(dates) == 1 and (when := dates.pop()) else text


def to_type(when: date) -> str:
    """For a box: in the language's own digits-only form, if `typed_day` reads that back."""
    own = "" if language() == ENGLISH else format_skeleton("yMMdd", when, locale=language())
    return own if " " not in own and typed_day(own) == when.isoformat() else when.isoformat()
