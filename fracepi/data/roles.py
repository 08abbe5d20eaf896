"""Which of a table's columns are the cases, intensive care and deaths that can be tracked."""

from collections.abc import Callable, Collection, Mapping, Sequence

from fracepi.base.english import in_english
from fracepi.base.errors import InputError, unknown
from fracepi.data import headings, names
from fracepi.data.meaning import meaning_of, title_of
from fracepi.data.reader.options import Choices
from fracepi.data.reading import Reading
from fracepi.data.series import ROLES, STATED, Role, Series, Stated
from fracepi.text.audience import advice
from fracepi.text.language import _
from fracepi.text.wording import listing, quoted

Columns = Mapping[Role, str]
_WORDS: dict[Role, frozenset[str]] = {
    "deaths": names.DEATHS,
    "icu": names.vocabulary("icu intensive intensiva intensiv intensivbetten intensivpatienten reanimation uci"),
    "cases": names.vocabulary("cases case confirmed infections positivi falle faelle fallzahl cas casos casi"),
}
_OF_OTHER_THINGS = headings.ADMISSIONS | names.vocabulary("excess free frei tested testati tests available capacity")
_NOT_A_COUNT = names.RATE | names.ACTIVE | _OF_OTHER_THINGS
KINDS_OF: dict[Role, tuple[Stated, ...]] = {
    "cases": ("new", "cumulative", "rate", "admissions"),
    "icu": ("hospital",),
    "deaths": ("new-deaths", "deaths"),
}
"""What each series that can be tracked may come as."""
_ROLE_OF = {kind: role for role, kinds in KINDS_OF.items() for kind in kinds}


def likely_columns(columns: Sequence[str]) -> dict[Role, str]:
    """By their headings. New counts come before totals, and short headings before long ones."""
    found: dict[Role, str] = {}
    for role, hints in _WORDS.items():
        unwanted = _NOT_A_COUNT - (names.ACTIVE if role == "icu" else frozenset())
        fitting = [
            name
            for name in columns
            if names.words(name) & hints and not names.words(name) & unwanted and name not in found.values()
        ]
        if role == "cases":
            fitting = [name for name in fitting if not names.words(name) & (_WORDS["deaths"] | _WORDS["icu"])]
        if role == "icu":
            fitting = [name for name in fitting if not names.words(name) & (names.SURELY_NEW | {"incid"})]
            fitting = fitting or [name for name in columns if names.words(name) == {"beds"}]  # of no other ward
        if fitting:
            found[role] = min(fitting, key=lambda name: (not names.words(name) & names.NEW, len(names.words(name))))
    return {role: found[role] for role in ROLES if role in found}


def columns_to_track(read: Callable[[str], Reading], offered: Choices, kinds: Sequence[Stated] = ()) -> dict[Role, str]:
    """A line list gives one series: its deaths are not dated by the date that it is counted by.

    A table's only column is tracked as what it is said to count, by the user or by its heading and labels.
    """
    if offered.is_line_list:
        return likely_columns(offered.columns[:1]) or {"cases": offered.columns[0]}
    if len(offered.columns) == 1 and kinds:
        return {role_for(kinds[0]): offered.columns[0]}
    if (found := likely_columns(offered.columns)) or len(offered.columns) != 1:
        return found
    reading = read(only := offered.columns[0])
    kind = meaning_of(reading).kind
    is_said = kind == "rate" or names.words(reading.heading) & (names.NEW | headings.CASES | names.DEATHS)
    if kind in ("level", "admissions"):
        raise not_cases(reading, kind)
    return {_ROLE_OF[kind]: only} if is_said and kind in _ROLE_OF else {}


def role_for(kind: Stated) -> Role:
    if kind not in STATED:
        raise unknown("kind", kind, STATED)
    if kind == "active":
        raise InputError(_("Active cases cannot be tracked. Bring new cases, intensive care or deaths."))
    if kind == "level":
        raise InputError(_("A level, as in wastewater, counts no people and cannot be tracked. It can be forecast."))
    return _ROLE_OF[kind]


def not_cases(reading: Reading, kind: Stated) -> InputError:
    problem = _(
        "The numbers under {column} look like '{title}', which are not tracked as cases. They can be forecast.",
        column=quoted(reading.column),
        title=title_of(kind),
    )
    how = advice(_("If they are cases, choose what they are."), _("If they are new cases, give --kind new."))
    return InputError(f"{problem} {how}")


def by_role(kinds: Sequence[Stated], roles: Collection[Role]) -> dict[Role, Stated]:
    """Each kind can only be that of one series."""
    found = {role_for(kind): kind for kind in kinds}
    if len(found) < len(set(kinds)):
        raise InputError(_("Two kinds are given for one series. Give one."))
    for role in found.keys() - set(roles):
        raise InputError(
            _("The kind '{kind}' is for {series}, but no column is chosen as that.", kind=found[role], series=role)
        )
    return found


@in_english
def read_columns(
    read: Callable[[str], Reading], offered: Choices, chosen: Columns, kinds: Sequence[Stated] = ()
) -> dict[Role, Reading]:
    """The `chosen` columns. If there are none, those that seem right and have numbers."""
    if len(set(chosen.values())) < len(chosen):
        raise InputError(_("One column is chosen for two series. Choose each column once."))
    if not (chosen := chosen or columns_to_track(read, offered, kinds)):
        raise InputError(
            _(
                "No column is called cases, icu or deaths. Say which is which, among {names}.",
                names=listing(map(quoted, (offered.columns or offered.regions)[:8])),  # a wide table has rows instead
            )
        )
    return {role: read(chosen[role]) for role in ROLES if role in chosen}


def role_of(series: Series) -> Role | None:
    """Active cases and levels cannot be tracked."""
    return _ROLE_OF.get(series.kind)
