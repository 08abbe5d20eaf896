"""Numbers and dates in the form of a language other than English. Babel is slow to import, and English does without."""

from datetime import date
from functools import cache


@cache
def marks_of(code: str) -> dict[int, str]:
    """What takes the place of Python's marks for decimals and thousands."""
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return {ord("."): get_decimal_symbol(code), ord(","): get_group_symbol(code)}


def date_in(code: str, when: date, with_year: bool = True) -> str:
    """A line never ends after "9.", where it would read as the end of a sentence."""
    from babel.dates import format_skeleton

    return format_skeleton("yMMMd" if with_year else "MMMd", when, locale=code).replace(". ", ".\xa0", 1)
