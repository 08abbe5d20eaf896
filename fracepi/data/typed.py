"""Dates and numbers as a user types them into the page."""

from datetime import date

from babel.dates import format_skeleton

from fracepi.base.errors import InputError
from fracepi.data.reader.dates import spelling
from fracepi.data.reader.numbers import proven_mark, to_number
from fracepi.text.language import ENGLISH, _, language, with_local_marks
from fracepi.text.wording import quoted


def typed_number(text: str) -> float:
    """Where both marks make sense, as in 1.250, the user's language decides."""
    value = to_number(text.strip(), proven_mark([text.strip()]) or with_local_marks("."))
    if value is None:
        raise InputError(_("{text} is not a number.", text=quoted(text)))
    return value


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
