"""Numbers, dates and lists as a reader expects to see them."""

import math
from collections.abc import Iterable
from datetime import date, timedelta

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits: 33,966 or 0.82 or 3.25×10⁻⁷."""
    if math.isnan(value):
        return "undefined"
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
    return f"−{text}" if value < 0 else text


def reproduction(value: float) -> str:
    """Two decimals, or as many more as it takes to show on which side of 1 the number lies."""
    if not value < 1000:
        return number(value)
    places = next((p for p in range(2, 7) if round(value, p) != 1), 2)
    return f"{value:.{places}f}"


def long_date(when: date) -> str:
    return f"{when.day} {when:%b %Y}"


def day_name(day: int, start: date | None) -> str:
    """A date where day 0 has one, otherwise the day's number."""
    return long_date(start + timedelta(days=int(day))) if start else f"day {day}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listing(items: Iterable[str], last: str = "and") -> str:
    *head, tail = list(items) or [""]
    return f"{', '.join(head)} {last} {tail}" if head else tail


def quoted(value: object) -> str:
    """A user's value inside a message: cut short, and with nothing unprintable."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in str(value)[:61])
    return f"'{text[:60]}…'" if len(text) > 60 else f"'{text}'"


def change(factor: float) -> str:
    """A factor in words: 0.6 is "40 % lower"."""
    if factor >= 2:
        return f"{number(factor)} times as high"
    if 0 < factor < 0.01:
        return "over 99\xa0% lower"
    return (
        "unchanged" if factor == 1 else f"{number(abs(factor - 1) * 100, 2)}\xa0% {'lower' if factor < 1 else 'higher'}"
    )


def rough(value: float) -> str:
    """Two significant digits, to follow the word "about"."""
    return number(float(f"{value:.2g}"), 2)
