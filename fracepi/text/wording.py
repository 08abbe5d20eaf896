"""Numbers, dates and lists as a reader expects to see them."""

import math
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from fracepi.text.language import ENGLISH, _, language, ngettext, pgettext, translated, with_local_marks
from fracepi.text.local import date_in

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CAPITALISE_NOUNS = ("de", "lb")


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits: 33,966 or 0.82 or 3.25×10⁻⁷."""
    if math.isnan(value):
        return _("undefined")
    size = abs(value)
    if math.isinf(value):
        text = "∞"
    elif size and not 1e-4 <= size < 1e12:
        mantissa, exponent = f"{size:.{digits - 1}e}".split("e")
        text = f"{float(mantissa):g}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    elif size >= 10 ** (digits - 1):
        text = f"{size:,.0f}"
    else:
        text = f"{size:,.{digits}g}"
    return with_local_marks(f"−{text}" if value < 0 else text)


def reproduction(value: float) -> str:
    """Two decimals, or as many more as it takes to show on which side of 1 the number lies."""
    if not value < 1000:
        return number(value)
    places = next((p for p in range(2, 7) if round(value, p) != 1), 2)
    return with_local_marks(f"{value:.{places}f}")


def long_date(when: date, with_year: bool = True) -> str:
    if language() == ENGLISH:
        return f"{when.day} {when:%b %Y}" if with_year else f"{when.day} {when:%b}"
    return date_in(language(), when, with_year)


def day_name(day: int, start: date | None, with_year: bool = True) -> str:
    """A date where day 0 has one, otherwise the day's number."""
    return long_date(start + timedelta(days=int(day)), with_year) if start else _("day {day}", day=day)


def weeks(count: int) -> str:
    """In words from two to twelve."""
    words = (
        _("two"),
        _("three"),
        _("four"),
        _("five"),
        _("six"),
        _("seven"),
        _("eight"),
        _("nine"),
        _("ten"),
        _("eleven"),
        _("twelve"),
    )
    return ngettext("{number} week", "{number} weeks", count, number=dict(enumerate(words, start=2)).get(count, count))


def with_unit(quantity: str, unit: str) -> str:
    # Translators: such as "Active cases" and "per million people".
    return _("{quantity} {unit}", quantity=quantity, unit=translated(unit)).strip()


def listing(items: Iterable[str], last: Literal["and", "or"] = "and") -> str:
    *head, tail = list(items) or [""]
    if not head:
        return tail
    if last == "or":
        return pgettext("end of a list", "{items} or {last}", items=", ".join(head), last=tail)
    return pgettext("end of a list", "{items} and {last}", items=", ".join(head), last=tail)


def in_sentence(title: str) -> str:
    """A title as it stands within a sentence."""
    return title if language().partition("_")[0] in _CAPITALISE_NOUNS else title.lower()


def capitalised(words: str) -> str:
    """Words as they stand at the start of a sentence. Unlike `str.capitalize`, it leaves the other letters alone."""
    return words[:1].upper() + words[1:]


def quoted(value: object) -> str:
    """A user's value inside a message: cut short, and with nothing unprintable."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in str(value)[:61])
    return pgettext("quotation marks", "'{text}'", text=f"{text[:60]}…" if len(text) > 60 else text)


def change(factor: float) -> str:
    """A factor in words: 0.6 is "40 % lower"."""
    if factor >= 2:
        return _("{factor} times as high", factor=number(factor))
    if 0 < factor < 0.01:
        return _("over 99\xa0% lower")
    if factor == 1:
        return _("unchanged")
    size = number(abs(factor - 1) * 100, 2)
    if factor < 1:
        return _("{percent}\xa0% lower", percent=size)
    return _("{percent}\xa0% higher", percent=size)


def percent(share: float, decimals: int = 0) -> str:
    whole = number(round(100 * share, decimals), 3 + decimals)
    return _("{percent}\xa0%", percent=whole if share >= 0.095 else rough(100 * share))


def people(value: float, are_whole: bool = True) -> str:
    """Three digits, and no fraction of a person."""
    if are_whole and 0.05 <= value < 0.5:
        return _("under 1")
    return number(float(f"{round(value) if are_whole else value:.3g}"))


def rough_count(value: float) -> str:
    """The same as `rough`, in whole people."""
    return rough(round(value))


def rough(value: float) -> str:
    """Two significant digits, to follow the word "about"."""
    return number(float(f"{value:.2g}"), 2)
