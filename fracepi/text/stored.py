"""The way back from the English that a scenario stores to its messages, and so into the reader's language.

A stored text is a name such as "From day 14", or sentences about the data or a fit. Each is held against the messages
that it could have come from. Whatever matches none of them is the user's own, and stays as it is.
"""

import re
from collections.abc import Iterator
from datetime import datetime
from gettext import NullTranslations
from string import Formatter
from typing import TYPE_CHECKING, NamedTuple

from fracepi.text.local import date_in, marks_of

if TYPE_CHECKING:
    from babel.messages import Catalog, Message

_SOURCES = ("fracepi/data/", "fracepi/inference/fit/doubts.py")
"""Where the sentences that get stored are written."""
_NAMES = {
    *("From day {day}", "From {date}", "Scenario {number}", "My {model}", "Changed from {figure}"),
    *("{illness}, {group}", "Germany, {group}", "the file {name}."),
}
_OPENINGS = {"{series}: {note}", "Sheet {name}: {problem}", "Data: {credit}"}
_PARTS = {
    *("{low} to {high}", "{low} or more", "day {day}", "aged {age}", "line {numbers}"),
    *("{compartment} on day 0", "Memory of {compartment}"),
}
"""These stand only in the places of other messages."""
_AND = ("end of a list", "{items} and {last}")

_NUMBERS = {"count", "total", "number", "days", "low", "high", "shortest", "longest", "error", "spread", "value"}
_OURS = {"quantity", "interval", "lines", *"abcdef"}
_LISTS = {"quantities", "columns", "filters"}
_NUMBER = re.compile(r"[−-]?(\d[\d,.]*(×10\S+|e[-+]\d+)?|∞)")
_LEAST_LETTERS = 15  # with fewer of its own, a message could match a user's sentence
_MOST_SENTENCES = 4  # in one message


class _Form(NamedTuple):
    """A message's singular or plural: its places, and the text before, between and after them."""

    message: "Message"
    is_plural: bool
    places: list[str]
    texts: list[str]

    @property
    def letters(self) -> int:
        return sum(map(str.isalpha, "".join(self.texts)))


def _forms(message: "Message") -> Iterator[_Form]:
    for position, english in enumerate([message.id] if isinstance(message.id, str) else message.id):
        parts = list(Formatter().parse(english))
        places, texts = [name for _text, name, *_spec in parts if name], [text for text, *_place in parts]
        yield _Form(message, bool(position), places, [*texts, ""][: len(places) + 1])


class _Shown(str):
    """Fills a place as it is, whatever format that asks for."""

    def __format__(self, _spec: str) -> str:
        return str(self)


class Reteller:
    """For one language."""

    def __init__(self, code: str, catalog: "Catalog", translations: NullTranslations) -> None:
        self._code, self._translations = code, translations

        def written_in(*places: str) -> list["Message"]:
            return [one for one in catalog if any(path.startswith(places) for path, _line in one.locations)]

        def forms_of(ids: set[str]) -> list[_Form]:
            return [form for key in sorted(ids) if (one := catalog.get(key)) for form in _forms(one)]

        forms = (form for one in written_in(*_SOURCES) for form in _forms(one))
        sentences = [form for form in forms if form.texts[-1].endswith((".", "?")) and form.letters >= _LEAST_LETTERS]
        self._sentences = [*forms_of(_OPENINGS), *sorted(sentences, key=lambda form: -form.letters)]
        self._names, self._parts = forms_of(_NAMES), forms_of(_PARTS)
        self._known = {one.id for one in catalog if isinstance(one.id, str)}

        def words_of(*places: str) -> dict[str, str]:
            return {one.id: translations.gettext(one.id) for one in written_in(*places) if isinstance(one.id, str)}

        models = words_of("fracepi/models/catalogue/")
        self._choices = {
            "series": words_of("fracepi/data/series.py"),
            **dict.fromkeys(("illness", "credit"), words_of("fracepi/data/publishers/__init__.py")),
            "model": {name.partition(":")[0]: local.partition(":")[0] for name, local in models.items()},
        }

    def __call__(self, text: str) -> str:
        return self._first(self._names, text) or " ".join(self._in_turn(re.split(r"(?<=[.?]) ", text)))

    def _in_turn(self, sentences: list[str]) -> Iterator[str]:
        while sentences:
            counts = range(min(len(sentences), _MOST_SENTENCES), 0, -1)
            tried = ((count, self._first(self._sentences, " ".join(sentences[:count]))) for count in counts)
            count, retold = next((pair for pair in tried if pair[1]), (1, None))
            yield retold or sentences[0]
            sentences = sentences[count:]

    def _first(self, forms: list[_Form], text: str) -> str | None:
        fitting = (form for form in forms if text.startswith(form.texts[0]) and text.endswith(form.texts[-1]))
        return next(filter(None, (self._filled(form, text) for form in fitting)), None)

    def _values(self, form: _Form, text: str) -> dict[str, str] | None:
        """Where a title holds the word that follows its place, as in "Recovery from hospital", it stays whole."""
        if not form.places:
            return {} if text == form.texts[0] else None
        rest, values = text[len(form.texts[0]) : len(text) - len(form.texts[-1])], []
        for between in form.texts[1:-1]:
            if not (heads := [rest[: found.start()] for found in re.finditer(re.escape(between), rest)]):
                return None
            values.append(next((head for head in reversed(heads) if head in self._known), heads[0]))
            rest = rest[len(values[-1] + between) :]
        return dict(zip(form.places, [*values, rest], strict=True))

    def _filled(self, form: _Form, text: str) -> str | None:
        if (values := self._values(form, text)) is None:
            return None
        shown = {place: self._place(place, value) for place, value in values.items()}
        if not all(shown.values()):
            return None
        if isinstance(english := form.message.id, str):
            message = self._translations.gettext(english)
        else:
            count = values.get("count", "").replace(",", "")
            message = self._translations.ngettext(*english[:2], int(count) if count.isdecimal() else 1 + form.is_plural)  # type: ignore[call-arg]
        return message.format_map({"count": 1 + form.is_plural} | {key: _Shown(one) for key, one in shown.items()})

    def _place(self, place: str, value: str) -> str | None:
        """None if the value cannot have stood there."""
        if place == "figure":
            return value if ", Fig. " in value else None
        if place in ("note", "problem"):
            return self._first(self._sentences, value)
        if re.search(r"[.?] ", re.sub(r"'.*?'", "", value)) and (place != "name" or "'" in value):
            return None
        if place in ("date", "day") and not value.isdecimal():
            return self._day(value)
        if place in _NUMBERS:
            return value.translate(marks_of(self._code)) if _NUMBER.fullmatch(value) else None
        if place in self._choices:
            return self._choices[place].get(value)
        if place == "group":
            return ", ".join(map(self._part, value.split(", ")))
        if place in _LISTS:
            return self._list(value)
        return self._part(value) if place in _OURS else value

    def _part(self, text: str) -> str:
        return self._translations.gettext(text) if text in self._known else self._first(self._parts, text) or text

    def _list(self, text: str) -> str:
        items, _and, last = re.split(r"( and )(?!.* and )", text) if " and " in text else ("", "", text)
        if not items or text in self._known or last.count("'") % 2:
            return self._part(text)
        items = ", ".join(map(self._part, items.split(", ")))
        return self._translations.pgettext(*_AND).format(items=items, last=self._part(last))

    def _day(self, text: str) -> str | None:
        try:
            return date_in(self._code, datetime.strptime(text, "%d %b %Y").date())
        except ValueError:
            return self._first(self._parts, text) if re.fullmatch(r"day \d+", text) else None
