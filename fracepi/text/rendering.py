"""HTML from Jinja templates, which lie beside the code that uses them. Jinja escapes everything that a user wrote."""

import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from fracepi.text import wording
from fracepi.text.glossary import TERM, glossary
from fracepi.text.language import filled, language, translated, translations, with_local_marks

_QUOTE_OUTSIDE_TAGS = re.compile(r'"(?![^<>]*>)')
_FILTERS = (
    wording.number,
    wording.reproduction,
    wording.percent,
    wording.people,
    wording.rough,
    wording.rough_count,
    wording.change,
    wording.day_name,
    wording.long_date,
    wording.weeks,
    wording.listing,
    wording.in_sentence,
    wording.capitalised,
    with_local_marks,
    translated,
)


def _markup(message: str) -> Markup:
    """A message may hold tags, or stand in an attribute. What fills its places is escaped, unless a macro made it."""
    return Markup(_QUOTE_OUTSIDE_TAGS.sub("&#34;", message) if '"' in message else message)


def _gettext(message: str, /, **values: object) -> str:
    return filled(_markup(translations().gettext(message)), values)


def _ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    return filled(_markup(translations().ngettext(singular, plural, int(count))), {"count": count, **values})


def _pgettext(context: str, message: str, /, **values: object) -> str:
    return filled(_markup(translations().pgettext(context, message)), values)


_templates = Environment(
    loader=FileSystemLoader(Path(__file__).parents[1]),
    autoescape=True,
    undefined=StrictUndefined,
    auto_reload=False,
)
_templates.filters |= {function.__name__: function for function in _FILTERS}
_templates.globals |= {"_": _gettext, "ngettext": _ngettext, "pgettext": _pgettext, "language": language}
_templates.globals |= {"glossary": glossary, "term_pattern": TERM}


class Template:
    """A file of macros, by its path within the package. Calling it renders one of them."""

    def __init__(self, path: str) -> None:
        self.path = path

    def __call__(self, macro: str, *values: Any) -> str:
        return str(getattr(_templates.get_template(self.path).module, macro)(*values))
