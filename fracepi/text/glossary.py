"""The terms that help texts and lessons explain."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from fracepi.text.language import language, translated
from fracepi.text.wording import in_sentence

TERM = re.compile(r"\[\[([\w-]+)(?:\|([^\]]+))?\]\]")
"""How a lesson refers to a term: [[key]], or [[key|other words]]."""


class Term(NamedTuple):
    title: str
    word: str
    """The title as it stands within a sentence."""
    in_brief: str
    meaning: str


def _term(entry: dict[str, Any]) -> Term:
    title, meaning, more = (translated(entry.get(key, "")) for key in ("title", "meaning", "more"))
    return Term(title, title if entry.get("symbol") else in_sentence(title), meaning, f"{meaning} {more}".strip())


@cache
def _glossary_in(_language: str) -> dict[str, Term]:
    entries = tomllib.loads(files(__package__).joinpath("glossary.toml").read_text(encoding="utf-8"))
    return {key: _term(entry) for key, entry in entries.items()}


def glossary() -> dict[str, Term]:
    return _glossary_in(language())
