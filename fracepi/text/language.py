"""The language in which fracepi speaks just now, and its messages in that language.

A message is a whole English sentence or label with {named} places. Its translations are in locales/<language>.po.
"""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING

from fracepi.text.local import marks_of
from fracepi.text.stored import Reteller

if TYPE_CHECKING:
    from babel.messages import Catalog

ENGLISH = "en"
LOCALES = Path(__file__).parent / "locales"

_spoken: ContextVar[str] = ContextVar("language", default=ENGLISH)


@cache
def languages() -> tuple[str, ...]:
    return (ENGLISH, *sorted(path.stem for path in LOCALES.glob("*.po")))


def language() -> str:
    return _spoken.get()


def best_of(wanted: Iterable[str]) -> str:
    """The first of a browser's languages, such as "de-AT", that fracepi has, in that form or without its region."""
    codes = (code for tag in wanted for code in (tag.replace("-", "_"), tag.partition("-")[0]))
    return next((code for code in codes if code in languages()), ENGLISH)


def speak(code: str | None) -> None:
    """Set the language of this request or job. One that has no translation gives English."""
    _spoken.set(code if code is not None and code in languages() else ENGLISH)


@contextmanager
def speaking(code: str | None) -> Iterator[None]:
    before = language()
    speak(code)
    try:
        yield
    finally:
        speak(before)


@cache
def catalog_of(code: str) -> "Catalog":
    from babel.messages.pofile import read_po  # English has no catalog, and need not wait for this import

    with (LOCALES / f"{code}.po").open("rb") as file:
        return read_po(file, code)


@cache
def _translations_into(code: str) -> NullTranslations:
    """Compiled in memory, so that there is no build step and no stale copy."""
    if code == ENGLISH:
        return NullTranslations()
    from babel.messages.mofile import write_mo

    compiled = io.BytesIO()
    write_mo(compiled, catalog_of(code))
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


def translations() -> NullTranslations:
    return _translations_into(language())


@lru_cache(maxsize=16)
def _reteller(code: str, compiled: NullTranslations) -> Callable[[str], str]:
    return lru_cache(maxsize=4096)(Reteller(code, catalog_of(code), compiled))


def with_local_marks(number: str) -> str:
    """A number that Python has formatted, with this language's marks for decimals and thousands."""
    return number if language() == ENGLISH else number.translate(marks_of(language()))


class _LocalNumber:
    def __init__(self, value: Real) -> None:
        self.value = value

    def __format__(self, spec: str) -> str:
        return with_local_marks(format(self.value, spec))


def filled(message: str, values: Mapping[str, object]) -> str:
    """Numbers take the format that their place gives, such as {limit:,}, and the language's marks."""
    if language() != ENGLISH:
        values = {name: _LocalNumber(value) if isinstance(value, Real) else value for name, value in values.items()}
    return message.format(**values)


def translated(text: str) -> str:
    """Text that is kept in English: marked with N_, in a TOML file, or stored in a scenario. Other text stays."""
    if not text or (found := translations().gettext(text)) != text or language() == ENGLISH:
        return text and found
    return _reteller(language(), translations())(text)


def N_(message: str) -> str:
    """Marks a constant for translation. Whoever shows it passes it to `translated`, or to `_` if it has places."""
    return message


def _(message: str, /, **values: object) -> str:
    return filled(message and translations().gettext(message), values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """The form that goes with `count`, which is also the value of the place {count}."""
    return filled(translations().ngettext(singular, plural, int(count)), {"count": count, **values})


def pgettext(context: str, message: str, /, **values: object) -> str:
    """For a short message whose English has several meanings."""
    return filled(translations().pgettext(context, message), values)
