"""Whether a table is a line list, with a row for each case, and what its columns are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from fracepi.data import names
from fracepi.data.reader.clock import ONSET, Clock, clocks
from fracepi.data.reader.columns import titles_of
from fracepi.data.reader.dates import is_date, without_time
from fracepi.data.reader.layout import header_row
from fracepi.data.reader.numbers import Cell, is_missing, is_number
from fracepi.data.reader.rows import Row, as_text, cell_at, is_number_or_time

_BIRTH = names.vocabulary("birth born dob birthday birthdate geburtsdatum geburt naissance nacimiento nascita")
_NUMBERING = names.IDENTIFIER | names.vocabulary("no nr num nummer number row record caseid patientid name index")
_ONE_CASE = names.vocabulary("case patient person fall")
_SEX = names.vocabulary("sex gender geschlecht sexe sexo sesso")
_COUNTS = names.COUNT | names.DEATHS | names.NEW | names.RATE | names.ACTIVE | names.TOTAL
_IS_A_CASE = names.vocabulary(
    "case cases ill sick fall faelle falle fallzahl erkrankt n count anzahl value number of new"
)

Cells = Sequence[Cell]


@dataclass(frozen=True)
class Cases:
    header: tuple[str, ...]
    first_line: int
    clocks: dict[str, Clock]
    """By title, the likeliest first."""
    private: tuple[int, ...]
    """Ids, and dates that nothing is counted by."""
    amounts: dict[str, int]
    """Columns that can be added up: marks of 0 and 1, and counts."""
    weight: str | None
    """The one among them that says how many cases a row is."""


def _values(body: Sequence[Cells], column: int) -> list[Cell]:
    return [cell for cells in body if not is_missing(cell := cell_at(cells, column))]


def _numbers_the_rows(values: Cells) -> bool:
    numbers = [int(found[1]) for cell in values if (found := re.fullmatch(r"\D*(\d{1,15})", as_text(cell)))]
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return len(numbers) == len(values) > 4 and steps.count(1) > 0.8 * len(steps)


def _is_id(title: str, values: Cells, is_first: bool) -> bool:
    """A row's own number or name, and not a place's."""
    words = names.words(title)
    if is_first and not words & (_COUNTS | names.PLACE | names.TIME) and _numbers_the_rows(values):
        return True
    is_named_so = words & _NUMBERING or (words and words <= _ONE_CASE) or title in ("#", "column 1")
    is_a_count = words & _COUNTS - _ONE_CASE or ("number" in words and words <= _IS_A_CASE - _ONE_CASE)
    return bool(is_named_so and not is_a_count and not words & names.PLACE and len(set(values)) > 0.9 * len(values))


def _is_headed_as_counts(title: str) -> bool:
    words = names.words(title)
    return bool(words & _COUNTS or "number" in words or words <= names.ANY_VALUE)


def _is_a_mark(values: Cells) -> bool:
    return {as_text(cell) for cell in values} <= {"0", "1", "0.0", "1.0"}


def _clocks(sample: list[Row], titles: Sequence[str], body: Sequence[Cells], day_0: date) -> dict[str, Clock]:
    def reads(clock: Clock) -> bool:
        filled = [cells for cells in body if not is_missing(cell_at(cells, clock.columns[-1]))]
        return 2 * sum(clock.read(cells) is not None for cells in filled) > len(filled)

    def doubts(clock: Clock) -> tuple[bool, ...]:
        words = names.words(clock.title)
        is_mostly_empty = 2 * len(_values(body, clock.columns[0])) < fullest
        return is_mostly_empty, not words & ONSET, bool(words & (names.WEEK | names.DEATHS)), not words <= names.DATE

    singles = (Clock((k,), title, day_0=day_0) for k, title in enumerate(titles[:200]))
    found = [one for one in singles if reads(one) and not names.words(one.title) & _BIRTH]
    fullest = max((len(_values(body, one.columns[0])) for one in found), default=0)
    found.sort(key=doubts)
    others = (one for one in clocks(sample, titles, 0) if len(one.columns) > 1 or one.unit == "month")
    return {titles[one.columns[-1]]: one for one in found or filter(reads, others)}


def _looks_like_cases(cases: Cases, body: Sequence[Cells], ids: Sequence[int]) -> bool:
    """A table of counts is a grid of times and labels, with numbers in it. Rows that are people make no grid."""
    titles, clock = cases.header, next(iter(cases.clocks.values()))
    timed = {k for one in cases.clocks.values() for k in one.columns} | set(cases.private)
    rest = {k: values for k in range(len(titles)) if k not in timed and (values := _values(body, k))}
    numeric = [k for k, values in rest.items() if 2 * sum(map(is_number, values)) > len(values)]
    ages = [k for k in numeric if names.is_age(titles[k])]
    other = names.TIME | names.COORDINATE | names.IDENTIFIER | _SEX
    counted = [k for k in rest if _is_headed_as_counts(titles[k]) and k not in ages]
    amounts = [k for k in numeric if k in counted or not (k in ages or names.words(titles[k]) & other)]
    headed = [names.words(titles[k]) for k in amounts if k in counted and not _is_a_mark(rest[k])]
    if any(words & names.COUNT or words <= names.ANY_VALUE | _IS_A_CASE or not (ids and ages) for words in headed):
        return False
    rows = [
        (without_time(time), tuple(cell_at(cells, k) for k in rest if k not in amounts and k not in counted))
        for cells in body
        if (time := clock.read(cells))
    ]
    times, labels = ({row[part] for row in rows} for part in (0, 1))
    repeats, is_sparse = 1 - len(set(rows)) / len(rows), 2 * len(set(rows)) < len(times) * len(labels)
    if not all(_is_a_mark(rest[k]) for k in amounts):
        is_of_people = repeats > 0.1 or is_sparse or (ids and names.words(clock.title) & ONSET)
        return bool((ages or ids) and len(times) > 2 and is_of_people)
    if amounts:
        return repeats >= 0.2 or bool(ages or (is_sparse and ids)) or (bool(ids) and len(cases.clocks) > 1)
    is_personal = ages or ids or names.words(clock.title) & ONSET or any(names.words(t) & _SEX for t in titles)
    has_spoilt_counts = any(names.words(titles[k]) <= _COUNTS | names.ANY_VALUE for k in counted) and not (ages or ids)
    return bool((repeats or is_sparse or is_personal) and not has_spoilt_counts)


def _start(sample: list[Row]) -> int:
    """The first row under the headings."""
    first = next((k for k, (_line, cells) in enumerate(sample) if any(map(is_number_or_time, cells))), 0)
    if all(len(cells) == 1 for _line, cells in sample):
        return first
    filled = [sum(cell != "" for cell in cells) for _line, cells in sample]
    first = next((k for k in range(first, len(sample)) if filled[k] > 1), first)
    above = header_row(sample, first)
    if above is None:
        return first
    return 1 + next(k for k in range(above + 1) if filled[k] == filled[above])


def cases_in(sample: list[Row], is_stated: bool, day_0: date) -> Cases | None:
    """None if it is a table of counts. If it `is_stated` to be a line list, it needs only dates."""
    start = _start(sample)
    headings, body = sample[start - 1][1] if start else [], [cells for _line, cells in sample[start:]]
    if any(map(is_date, headings)) or not body or not (headings or is_stated or len(body[0]) == 1):
        return None
    if headings and all(len(cells) == len(headings) + 1 for cells in body):
        headings = ["", *headings]  # R leaves the first heading out
    titles = titles_of(headings, max(len(headings), 1) if headings else max(map(len, body)))
    if not (dated := _clocks(sample, titles, body, day_0)):
        return None
    timed = {k for clock in dated.values() for k in clock.columns}
    columns = {k: values for k in range(len(titles)) if k not in timed and (values := _values(body, k))}
    ids = [k for k, values in columns.items() if _is_id(titles[k], values, k == 0)]
    private = (*ids, *(k for k in columns if names.words(titles[k]) & _BIRTH))
    amounts = {
        titles[k]: k
        for k, values in columns.items()
        if k not in private and all(map(is_number, values)) and not names.is_age(titles[k])
        if not names.words(titles[k]) & (names.IDENTIFIER | _SEX)
        if _is_a_mark(values) or is_stated
    }
    weights = (title for title in amounts if names.words(title) and names.words(title) <= _IS_A_CASE)
    cases = Cases(titles, sample[start][0], dated, private, amounts, next(weights, None))
    if is_stated:
        return cases
    is_whole = all(len(cells) <= len(titles) or not any(cells[len(titles) :]) for cells in body)
    return cases if is_whole and _looks_like_cases(cases, body, [k for k in ids if titles[k] != "column 1"]) else None
