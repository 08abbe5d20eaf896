"""A made-up translation in which every letter is full-width, so that whatever was not translated stands out."""

import html
import re
import string

from babel.messages import Catalog
from babel.messages.pofile import write_po

from fracepi.text.extraction import messages

CODE = "de"  # for its numbers, dates and plurals
_WIDE = {ord(letter): ord(letter) + 0xFEE0 for letter in string.ascii_letters}
_KEPT = re.compile(r"(\{[^{}]*\}|<[^<>]+>|&\w+;|\[\[[\w-]+)")


def widened(text):
    return "".join(part if k % 2 else part.translate(_WIDE) for k, part in enumerate(_KEPT.split(text)))


def write_catalog(folder):
    catalog = Catalog(CODE, fuzzy=False)
    for message in messages():
        if message.id:
            wide = tuple(map(widened, message.id)) if message.pluralizable else widened(message.id)
            catalog.add(message.id, wide, message.locations, context=message.context)
    with (folder / f"{CODE}.po").open("wb") as file:
        write_po(file, catalog)


def english_in(markup):
    """The words of three letters or more that a reader sees or hears, apart from citations, code and symbols."""
    markup = re.sub(r"<(style|script|code|i)\b.*?</\1>", " ", markup, flags=re.S)
    spoken = re.findall(r'\b(?:aria-label|title|alt|placeholder|data-meaning)="([^"]*)"', markup)
    return set(re.findall(r"[A-Za-z]{3,}", html.unescape(" ".join([re.sub(r"<[^>]+>", " ", markup), *spoken]))))


def catalog_with(*texts):
    catalog = Catalog()
    for text in texts:
        catalog.add(text)
    return catalog
