"""What a column counts. Every command and the page ask here.

The user's word comes first, then the publisher's, then the heading, and the shape of the numbers last.
"""

from typing import NamedTuple

from fracepi.base.errors import unknown
from fracepi.data import headings, names
from fracepi.data.reading import Reading
from fracepi.data.series import EVENTS, RATE_UNITS, STATED, TOTALS, Role, Stated
from fracepi.data.shape import Total, as_total, is_sampled, is_smooth
from fracepi.text.language import _, ngettext, translated
from fracepi.text.wording import in_sentence, number, quoted

_IN_A_LABEL = names.DEATHS | names.vocabulary("cumulative active")  # as under "indicator". No place is called so.


class Question(str):
    """A note that is to be said before all else, since another answer would change the result."""


class Meaning(NamedTuple):
    kind: Stated
    other: Stated | None = None
    """A second reading that is about as likely."""
    is_given: bool = False
    """By the user or the publisher."""


def _as_new_or_total(total: Total, new: Stated, so_far: Stated) -> Meaning:
    kind, other = (so_far, new) if total >= Total.PROBABLY else (new, so_far)
    return Meaning(kind, other if total in (Total.PERHAPS, Total.PROBABLY) else None)


def _of_hospitals(words: frozenset[str], is_periodic: bool, total: Total) -> Meaning | None:
    is_new = bool(words & (names.SURELY_NEW | {"incid", "incidence"}))
    if words & headings.BEDS or (words & headings.HOSPITALISATIONS and words & names.ACTIVE):
        return Meaning("hospital")
    if words & (headings.ADMISSIONS | headings.HOSPITALISATIONS) or (words & headings.HOSPITAL and is_new):
        is_clear = is_new or is_periodic or words & headings.ADMISSIONS
        return Meaning("cumulative") if total is Total.YES else Meaning("admissions", None if is_clear else "hospital")
    return Meaning("hospital") if words & headings.HOSPITAL else None


def _guessed(reading: Reading, role: Role | None) -> Meaning:
    heading = reading.heading or reading.file_name
    words = headings.words_of(heading) | (names.words(reading.region) & _IN_A_LABEL)
    words -= {"current"} if words & names.WEEK else set()
    is_periodic = bool(words & headings.PERIOD or "inzidenz" in names.folded(heading) or reading.rolling > 1)
    is_new = bool(words & names.NEW or reading.rolling > 1 or (is_periodic and not words & names.CUMULATIVE))
    is_nameless = not words & (headings.CASES | names.DEATHS)
    is_so_far = reading.rolling == 1 and ("cumulative" in words or headings.says_so_far(heading))
    if is_so_far:
        total = Total.YES
    else:
        total = Total.NO if is_new else as_total(reading, bool(words & names.CUMULATIVE), is_nameless)

    is_relative = bool(words & headings.SHARE or "%" in heading)
    if words & names.DEATHS or role == "deaths":
        return _as_new_or_total(total, "new-deaths", "deaths")
    if of_hospitals := _of_hospitals(words, is_periodic, total):
        return Meaning("cumulative") if is_so_far else of_hospitals
    if (words & names.ACTIVE or words & headings.IN_BED) and not (is_so_far or words & names.SURELY_NEW):
        return Meaning("active")
    if (words & headings.LEVEL or is_relative) and is_nameless and not words & (headings.ILL | names.SURELY_NEW):
        return Meaning("level")
    if (reading.per or (words & headings.RATE and not is_relative)) and total < Total.PROBABLY:
        return Meaning("rate", None if reading.per or not is_nameless else "level")
    if is_new or role or total >= Total.PROBABLY:
        return _as_new_or_total(total, "new", "cumulative")
    if words & headings.ILL:
        return Meaning("active")
    if is_nameless and is_sampled(reading):
        return Meaning("level", "new")
    if is_nameless and is_smooth(reading):
        return Meaning("active", "new")
    return _as_new_or_total(total, "new", "cumulative")


def meaning_of(reading: Reading, stated: Stated | None = None, role: Role | None = None) -> Meaning:
    """`role` is what the column has been chosen as, for tracking. Whoever uses a guess must show it to the user."""
    if stated is not None and stated not in STATED:
        raise unknown("kind", stated, STATED)
    if given := stated or reading.kind:
        return Meaning(given, is_given=True)
    return _guessed(reading, role)


def title_of(kind: Stated) -> str:
    return translated(STATED[kind])


def read_as(reading: Reading, kind: Stated) -> str:
    """What the last value would say."""
    days, values, title = reading.days[-2:], reading.values[-2:], title_of(kind)
    day, value = reading.spoken(days[-1]), number(values[-1])
    if kind in TOTALS:
        rise = number(values[-1] - values[0])
        return _("{title}: {value} by {day}, of which {rise} are new", title=title, value=value, day=day, rise=rise)
    if kind in EVENTS and days[-1] - days[0] > 1:
        return ngettext(
            "{title}: {value} in the {count} day to {day}",
            "{title}: {value} in the {count} days to {day}",
            days[-1] - days[0],
            title=title,
            value=value,
            day=day,
        )
    if kind == "active":
        return _("{title}: {value} are ill on {day}, old cases and new", title=title, value=value, day=day)
    return _("{title}: {value} on {day}", title=title, value=value, day=day)


def asking(reading: Reading) -> str:
    if reading.column:
        return _("The numbers under {column} can be read in two ways.", column=quoted(names.shown(reading.column)))
    return _("The numbers can be read in two ways.")


def note_on_rate(reading: Reading, kind: Stated) -> str:
    if reading.per:
        return _("The numbers are rates {unit}, not counts.", unit=translated(RATE_UNITS[reading.per]))
    if kind == "rate":
        return _("The file does not say of how many people the rate is. It is taken as per 100,000.")
    if kind != "level" and (names.words(reading.heading) & (headings.RATE | headings.SHARE) or "%" in reading.heading):
        return _("The heading suggests a rate or a share, but not of how many people. The numbers are used as counts.")
    return ""


def notes_for_caller(reading: Reading, meaning: Meaning) -> list[str]:
    """For the command line and Python. The page asks instead."""
    kind, other = meaning.kind, meaning.other
    if other:
        choice = _(
            "They are taken as '{kind}' ({reading}). If they are '{other}' ({other_reading}), "
            "give --kind {other}, or kind= in Python.",
            kind=kind,
            reading=read_as(reading, kind),
            other=other,
            other_reading=read_as(reading, other),
        )
        return [Question(f"{asking(reading)} {choice}")]
    on_kind = _(
        "The numbers are taken as '{kind}' ({title}). If that is wrong, give --kind, or kind= in Python.",
        kind=kind,
        title=in_sentence(title_of(kind)),
    )
    return [] if meaning.is_given else [on_kind]


def questions_first(*notes: str) -> tuple[str, ...]:
    return tuple(sorted(filter(None, notes), key=lambda note: not isinstance(note, Question)))
