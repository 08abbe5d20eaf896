"""Collects every message. `python -m fracepi.text.extraction de` starts or updates that language's catalog."""

import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from fracepi.text.language import LOCALES

_ROOT = Path(__file__).parents[2]
_PROSE_KEYS = {
    "fracepi/text/glossary.toml": {"title", "meaning", "more"},
    "fracepi/models/catalogue/*": {"name", "label", "help", "unit", "shows", "title"},
    "fracepi/learning/lessons/*": {"name", "title", "summary", "text", "question", "task", "explanation"},
    "fracepi/papers/printed.toml": {"what", "printed", "computed", "why"},
    "fracepi/papers/figures/*": {"title", "shows", "caveat", "heading", "missing", "notes"},
}
_NOT_PROSE = {("compartments", "name"), ("parameters", "name"), ("paper", "title")}


def _prose_in(value: object, keys: set[str], within: str = "", key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _prose_in(inner, keys, key, name)
    elif isinstance(value, list):
        for inner in value:
            yield from _prose_in(inner, keys, within, key)
    elif isinstance(value, str) and value and key in keys and (within, key) not in _NOT_PROSE:
        yield value


def _from_toml(file: IO[bytes], _keywords: Any, _tags: Any, options: dict[str, Any]) -> Iterator[Any]:
    for text in _prose_in(tomllib.load(file), options["keys"]):
        yield 0, "_", text, []


def messages() -> Catalog:
    """From a checkout's Python, templates, scripts and TOML files."""
    sources: list[tuple[str, Any, dict[str, Any]]] = [
        ("fracepi/**/*.py", "python", {}),
        ("fracepi/**/*.html", "jinja2.ext:babel_extract", {"silent": "false"}),
        ("assets/**/*.js", "javascript", {"parse_template_string": True}),
        *((pattern, _from_toml, {"keys": keys}) for pattern, keys in _PROSE_KEYS.items()),
    ]
    found = Catalog(project="fracepi")
    for pattern, method, options in sources:
        for path in sorted(_ROOT.glob(pattern)):
            if method is _from_toml and path.suffix != ".toml":
                continue
            place = path.relative_to(_ROOT).as_posix()
            for _line, text, comments, context in extract_from_file(
                method, path, comment_tags=["Translators:"], options=options
            ):
                found.add(text, locations=[(place, 0)], auto_comments=comments, context=context)
    return found


def _write(catalog: Catalog, path: Path) -> None:
    """Without line numbers, so that only a changed message changes the file."""
    for message in catalog:
        message.flags.discard("python-format")  # Babel takes the "% i" of "95 % interval" for a place
    with path.open("wb") as file:
        write_po(file, catalog, width=120, ignore_obsolete=True, include_lineno=False)


def update(code: str) -> Path:
    """Translations that are there stay. One whose English has changed is marked fuzzy, and is then not used."""
    path = LOCALES / f"{code}.po"
    catalog = Catalog(code, project="fracepi", fuzzy=False)
    if path.exists():
        with path.open("rb") as file:
            catalog = read_po(file, code)
    catalog.update(messages(), update_creation_date=False)
    LOCALES.mkdir(exist_ok=True)
    _write(catalog, path)
    return path


if __name__ == "__main__":
    for code in sys.argv[1:]:
        print(update(code))
