"""Whether a table is a line list, with a row for each case, and what its columns are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from fracepi.base.errors import InputError
from fracepi.data import headings, names
from fracepi.data.reader import advice, people
from fracepi.data.reader.clock import ONSET, Clock, clocks
from fracepi.data.reader.columns import titles_of
from fracepi.data.reader.dates import is_date, without_time
from fracepi.data.reader.layout import SAMPLE_ROWS, header_row
from fracepi.data.reader.numbers import Cell, is_missing, is_number
from fracepi.data.reader.people import Cells
from fracepi.data.reader.rows import Row, as_text, cell_at, is_number_or_time
from fracepi.text.language import _
from fracepi.text.wording import quoted

_FALLING_ILL = ONSET | names.vocabulary("erkrankt erkrankung krank ill sick symptome symptoms")
_NUMBERING = names.IDENTIFIER | names.vocabulary("no nr num nummer number row record caseid patientid name index")
_ONE_CASE = names.vocabulary("case patient person fall")
_SEX = names.vocabulary("sex gender geschlecht sexe sexo sesso")
_NO_AMOUNT = names.TIME | names.COORDINATE | names.IDENTIFIER | _SEX
_COUNTS = names.COUNT | names.DEATHS | names.NEW | names.RATE | names.ACTIVE | names.TOTAL
_IS_A_CASE = names.vocabulary(
    "case cases ill sick fall faelle falle fallzahl erkrankt n count anzahl value number of new"
)
_IS_ILL = _IS_A_CASE | names.vocabulary("krank erkrankung malade infected infiziert status is ja nein yes no y j")
_OF_CASES = names.COUNT | names.DEATHS | names.ANY_VALUE | names.NEW | names.TOTAL | headings.CASES | headings.ILL


@dataclass(frozen=True)
class Cases:
    header: tuple[str, ...]
    first_line: int
    clocks: dict[str, Clock]
    """By title, the likeliest first."""
    private: tuple[int, ...]
    """Ids, names, and dates that nothing is counted by."""
    amounts: dict[str, int]
    """Columns that can be added up: marks of yes and no, and counts."""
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


def _counts_cases(title: str) -> bool:
    """As "new cases" does, and "days absent" or "number of siblings" do not."""
    words = names.words(title)
    return bool(words & _OF_CASES and headings.names_only_a_quantity(title) and not words & names.DAY)


def _clocks(sample: list[Row], titles: Sequence[str], body: Sequence[Cells], day_0: date) -> dict[str, Clock]:
    def reads(clock: Clock) -> bool:
        filled = [cells for cells in body if not is_missing(cell_at(cells, clock.columns[-1]))]
        return 2 * sum(clock.read(cells) is not None for cells in filled) > len(filled)

    def doubts(clock: Clock) -> tuple[bool, ...]:
        words, own = names.words(clock.title), dates[clock]
        is_of_birth = not words & _FALLING_ILL and any(people.lie_long_before(own, other) for other in dates.values())
        is_mostly_empty, is_coarse_or_late = 2 * len(own) < fullest, bool(words & (names.WEEK | names.DEATHS))
        return is_of_birth, is_mostly_empty, not words & _FALLING_ILL, is_coarse_or_late, not words <= names.DATE

    singles = (Clock((k,), title, day_0=day_0) for k, title in enumerate(titles[:200]))
    found = [one for one in singles if reads(one) and not names.is_of_birth(one.title)]
    dates = {one: _values(body, one.columns[0]) for one in found}
    fullest = max(map(len, dates.values()), default=0)
    found.sort(key=doubts)
    others = (one for one in clocks(sample, titles, 0) if len(one.columns) > 1 or one.unit == "month")
    others = (one for one in others if not any(names.is_of_birth(titles[k]) for k in one.columns))
    return {titles[one.columns[-1]]: one for one in found or filter(reads, others)}


def _other_columns(cases: Cases, body: Sequence[Cells]) -> dict[int, list[Cell]]:
    """The values of those that are neither times nor private, and not empty."""
    taken = {k for one in cases.clocks.values() for k in one.columns} | set(cases.private)
    return {k: values for k in range(len(cases.header)) if k not in taken and (values := _values(body, k))}


def _looks_like_cases(cases: Cases, body: Sequence[Cells], ids: Sequence[int]) -> bool:
    """A table of counts is a grid of times and labels, with numbers in it. Rows that are people make no grid."""
    titles, clock = cases.header, next(iter(cases.clocks.values()))
    rest = _other_columns(cases, body)
    numeric = [k for k, values in rest.items() if 2 * sum(map(is_number, values)) > len(values)]
    ages = [k for k in numeric if names.is_age(titles[k])]
    counted = [k for k in rest if _is_headed_as_counts(titles[k]) and k not in ages]
    amounts = [
        k
        for k in numeric
        if k in counted or not (people.is_attribute(titles[k]) or names.words(titles[k]) & _NO_AMOUNT)
    ]
    headed = [names.words(titles[k]) for k in amounts if k in counted and not people.are_marks(rest[k])]
    if any(words & names.COUNT or words <= names.ANY_VALUE | _IS_A_CASE or not (ids and ages) for words in headed):
        return False
    rows = [
        (without_time(time), tuple(cell_at(cells, k) for k in rest if k not in amounts and k not in counted))
        for cells in body
        if (time := clock.read(cells))
    ]
    times, labels = ({row[part] for row in rows} for part in (0, 1))
    repeats, is_sparse = 1 - len(set(rows)) / len(rows), 2 * len(set(rows)) < len(times) * len(labels)
    if not all(people.are_marks(rest[k]) for k in amounts):
        is_of_people = repeats > 0.1 or is_sparse or (ids and names.words(clock.title) & ONSET)
        return bool((ages or ids) and len(times) > 2 and is_of_people)
    if amounts:
        return repeats >= 0.2 or bool(ages or (is_sparse and ids)) or (bool(ids) and len(cases.clocks) > 1)
    is_personal = ages or ids or names.words(clock.title) & ONSET or any(names.words(t) & _SEX for t in titles)
    has_spoilt_counts = any(names.words(titles[k]) <= _COUNTS | names.ANY_VALUE for k in counted) and not (ages or ids)
    return bool((repeats or is_sparse or is_personal) and not has_spoilt_counts)


def _says_who_is_ill(title: str, values: Cells) -> bool:
    words = names.words(title)
    return bool(words) and words <= (_IS_A_CASE if all(map(is_number, values)) else _IS_ILL) | {"krank"}


def _rules_some_out(title: str, values: Cells) -> bool:
    """As "no" does under "ill", whatever words the others have."""
    return _says_who_is_ill(title, values) and 0 in map(people.mark_of, values) and not any(map(is_number, values))


def _unclear(title: str) -> InputError:
    question = _("Is each row one person, or does the column {column} count cases?", column=quoted(title))
    return InputError(f"{question} {advice.on_either_rows()}")


def _are_people(cases: Cases, body: Sequence[Cells], named: Sequence[int], has_births: bool) -> bool:
    """For a table with names or dates of birth. It asks where a column could still be counts."""
    titles, clock = cases.header, next(iter(cases.clocks.values()))
    rest = _other_columns(cases, body)
    numeric = [k for k, values in rest.items() if all(map(is_number, values)) and not people.are_marks(values)]
    amounts = [k for k in numeric if not people.is_attribute(titles[k]) and not names.words(titles[k]) <= _NO_AMOUNT]
    counts = [k for k in amounts if _counts_cases(titles[k])]
    labels = [k for k in rest if k not in amounts]
    rows = [(without_time(time), *(cell_at(cells, k) for k in labels)) for cells in body if (time := clock.read(cells))]
    is_headed_so = has_births or any(people.is_headed_as_names(titles[k], _values(body, k)) for k in named)
    repeat = len(set(rows)) < len(rows)
    are_all_different = has_births or any(len(set(own := _values(body, k))) > 0.9 * len(own) for k in named)
    if counts and not (are_all_different and (is_headed_so or repeat)):
        return False
    if counts or (amounts and not (repeat or has_births or (is_headed_so and names.words(clock.title) & _FALLING_ILL))):
        raise _unclear(titles[(counts or amounts)[0]])
    return True


def _columns_of_names(titles: Sequence[str], columns: dict[int, list[Cell]], times: Sequence[str | None]) -> list[int]:
    """Places have a row for each time, and people seldom more than one."""
    dated = len(set(times) - {None})
    if len(times) > SAMPLE_ROWS / 2 and dated < 3:  # the first days of very many places
        return []
    return [
        k
        for k, values in columns.items()
        if people.look_like_names(titles[k], values, len(times))
        or (people.is_headed_as_names(titles[k], values) and len(set(values)) > max(len(values) / 2, 1))
    ]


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
    header, body = sample[start - 1][1] if start else [], [cells for _line, cells in sample[start:]]
    if any(map(is_date, header)) or not body:
        return None
    if header and all(len(cells) == len(header) + 1 for cells in body):
        header = ["", *header]  # R leaves the first heading out
    titles = titles_of(header, max(len(header), 1) if header else max(map(len, body)))
    dated = _clocks(sample, titles, body, day_0)
    timed = {k for clock in dated.values() for k in clock.columns}
    columns = {k: values for k in range(len(titles)) if k not in timed and (values := _values(body, k))}
    births = [k for k, values in columns.items() if names.is_of_birth(titles[k]) and any(map(is_date, values))]
    if not dated:
        if births and (is_stated or _columns_of_names(titles, columns, [as_text(cell) for cell in columns[births[0]]])):
            raise InputError(_("The list's only dates are dates of birth. Add the day on which each person fell ill."))
        return None
    ids = [k for k, values in columns.items() if _is_id(titles[k], values, k == 0)]
    named = _columns_of_names(titles, columns, [next(iter(dated.values())).read(cells) for cells in body])
    private = (*ids, *births, *(k for k in named if people.is_headed_as_names(titles[k], columns[k])))
    amounts = {
        titles[k]: k
        for k, values in columns.items()
        if k not in private and not people.is_attribute(titles[k])
        if not names.words(titles[k]) & (names.IDENTIFIER | _SEX)
        if people.are_marks(values) or (is_stated and all(map(is_number, values))) or _rules_some_out(titles[k], values)
    }
    weights = (title for title, k in amounts.items() if _says_who_is_ill(title, columns[k]))
    cases = Cases(titles, sample[start][0], dated, private, amounts, next(weights, None))
    if is_stated:
        return cases
    if not all(len(cells) <= len(titles) or not any(cells[len(titles) :]) for cells in body):
        return None
    if (named or births) and _are_people(replace(cases, private=(*private, *named)), body, named, bool(births)):
        return cases
    has_headings = bool(header) or len(body[0]) == 1
    return (
        cases if has_headings and _looks_like_cases(cases, body, [k for k in ids if titles[k] != "column 1"]) else None
    )
