"""The terms that help texts and lessons explain."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

TERM = re.compile(r"\[\[([\w-]+)(?:\|([^\]]+))?\]\]")
"""How a lesson refers to a term: [[key]], or [[key|other words]]."""


class Term(NamedTuple):
    title: str
    meaning: str

    @property
    def in_brief(self) -> str:
        """Its first two sentences."""
        return " ".join(re.split(r"(?<=\.) ", self.meaning)[:2])


@cache
def glossary() -> dict[str, Term]:
    entries = tomllib.loads(files("fracepi").joinpath("glossary.toml").read_text(encoding="utf-8"))
    return {key: Term(*entry) for key, entry in entries.items()}
