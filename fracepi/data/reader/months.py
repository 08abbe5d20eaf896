"""Months, quarters and years, however they are spelled."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Literal

from fracepi.data.names import folded
from fracepi.data.periods import day_in
from fracepi.data.reader.dates import month_number

Unit = Literal["month", "quarter", "year"]
_YEAR = r"(?P<year>(?:1[6-9]|20)\d\d)"
_NAME = r"(?P<part>[^\W\d]{3,12})\.?"
_FORMS: dict[Unit, list[re.Pattern[str]]] = {
    "month": [
        re.compile(rf"{_YEAR}(?:[-/. ]|-?m|年)(?P<part>\d\d?)月?"),
        re.compile(rf"{_YEAR}(?P<part>\d\d)"),
        re.compile(rf"(?P<part>\d\d?)[-/. ]{_YEAR}"),
        re.compile(rf"{_YEAR}[-/, ]*{_NAME}"),
        re.compile(rf"{_NAME}[-/, ]*(?:de )?{_YEAR}"),
        re.compile(rf"{_NAME}[- ]'?(?P<year>\d\d)"),
    ],
    "quarter": [
        re.compile(rf"{_YEAR}[-/ ]*[qt](?P<part>[1-4])"),
        re.compile(rf"{_YEAR}-(?P<part>[1-4])"),
        re.compile(rf"[qt](?P<part>[1-4])[-/ ]*{_YEAR}"),
    ],
    "year": [re.compile(rf"{_YEAR}(?P<part>)\*?")],
}


def last_day_of(unit: Unit, parts: Sequence[str]) -> str | None:
    """As an ISO date. `parts` is one cell, or a year and its month or quarter."""
    text = folded("-".join(parts))
    found = next((match for form in _FORMS[unit] if (match := form.fullmatch(text))), None)
    if found is None:
        return None
    year, part = int(found["year"]), found["part"] or "12"
    month = int(part) * (3 if unit == "quarter" else 1) if part.isdecimal() else month_number(part)
    if not month or month > 12:
        return None
    year += 0 if year > 99 else 2000 if year < 69 else 1900
    return date.fromordinal(day_in(12 * year + month - 1)).isoformat()
