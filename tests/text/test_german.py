"""The German catalog holds exactly today's messages, and each translation can take the place of its English."""

import re
from collections import Counter
from string import Formatter

import pytest
from babel.messages import Catalog
from babel.messages.pofile import read_po

from fracepi.text import extraction
from fracepi.text.glossary import TERM
from fracepi.text.language import LOCALES

MEND = "Run `python -m fracepi.text.extraction de`, then mend these in fracepi/text/locales/de.po:"
NAMED_IN_QUOTES = re.compile(r"„([^{}„“]+)“")
NOT_LABELS = {"placing = 0.129", "Üblich", "Von uns"}


def by_key(catalog):
    return {(message.context, message.id): message for message in catalog if message.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def skeleton(text):
    """What a translation must keep. A term may gain or lose its own words."""
    places = {(name, spec, conversion) for _text, name, spec, conversion in Formatter().parse(text) if name is not None}
    return places, re.findall(r"</?[a-z][^<>]*>", text), Counter(key for key, _words in TERM.findall(text))


def keeps_skeleton(message):
    try:
        return list(map(skeleton, forms(message.id))) == list(map(skeleton, forms(message.string)))
    except ValueError:  # a stray brace
        return False


def fault_of(english, german):
    if english is None:
        return "left over"
    if german is None or not all(forms(german.string)):
        return "missing"
    if german.fuzzy:
        return "fuzzy"
    if not keeps_skeleton(german):
        return "other places, tags or terms"
    # The scripts' translations and those of stored sentences are picked by their files.
    if {path for path, _line in english.locations} != {path for path, _line in german.locations}:
        return "stale locations"
    return None


def faults(source, catalog):
    english, german = by_key(source), by_key(catalog)
    found = ((fault_of(english.get(key), german.get(key)), key[1]) for key in english | german)
    return [f"{fault}: {forms(text)[0]}" for fault, text in found if fault]


def unknown_labels(catalog):
    texts = [text for message in by_key(catalog).values() for text in forms(message.string)]
    labels = {re.split("[:,]| α", text)[0] for text in texts} | set(texts)
    return {name for text in texts for name in NAMED_IN_QUOTES.findall(text)} - labels - NOT_LABELS


@pytest.fixture(scope="module")
def german():
    with (LOCALES / "de.po").open("rb") as file:
        return read_po(file, "de")


def test_every_message_has_its_german(german):
    if found := faults(extraction.messages(), german):
        pytest.fail("\n".join([MEND, *found]), pytrace=False)


def test_a_control_is_named_as_it_is_labelled(german):
    assert unknown_labels(german) == set()


def catalog_of(text, translation=None, path="assets/page.js", **more):
    catalog = Catalog("de")
    catalog.add(text, translation, [(path, 0)], **more)
    return catalog


ENGLISH = "<b>{count:,}</b> in a [[compartment]]"
GERMAN = "<b>{count:,}</b> in einem [[compartment|Kompartiment]]"


@pytest.mark.parametrize(
    ("catalog", "expected"),
    [
        (catalog_of(ENGLISH, GERMAN), []),
        (Catalog("de"), ["missing"]),
        (catalog_of(ENGLISH, ""), ["missing"]),
        (catalog_of(ENGLISH, GERMAN, context="other"), ["missing", "left over"]),
        (catalog_of(ENGLISH, GERMAN, flags=["fuzzy"]), ["fuzzy"]),
        (catalog_of(ENGLISH, GERMAN, "fracepi/cli.py"), ["stale locations"]),
        *(
            (catalog_of(ENGLISH, GERMAN.replace(*slip)), ["other places, tags or terms"])
            for slip in [("count", "Zahl"), (":,", ""), ("}", ""), ("</b>", ""), ("compartment|", "")]
        ),
    ],
)
def test_each_fault_is_found(catalog, expected):
    assert faults(catalog_of(ENGLISH), catalog) == [f"{fault}: {ENGLISH}" for fault in expected]


@pytest.mark.parametrize(("plural", "fault"), [("", "missing"), ("Tage", "other places, tags or terms")])
def test_a_fault_in_the_plural_is_found(plural, fault):
    days = "{count} day", "{count} days"
    assert faults(catalog_of(days), catalog_of(days, ("{count} Tag", plural))) == [f"{fault}: {{count}} day"]


def test_a_control_under_another_name_is_found():
    catalog = catalog_of("Press Save.", "Klicken Sie auf „Speichern“.")
    catalog.add("Save", "Sichern")
    assert unknown_labels(catalog) == {"Speichern"}


def test_an_update_changes_only_what_has_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(extraction, "LOCALES", tmp_path)
    source = catalog_of("95 % interval")
    monkeypatch.setattr(extraction, "messages", lambda: source)
    path = extraction.update("de")
    before = path.read_text(encoding="utf-8").replace('interval"\nmsgstr ""', 'interval"\nmsgstr "95-%-Intervall"')
    path.write_text(before, encoding="utf-8")
    source.add("Save", locations=[("assets/page.js", 7)])
    after = extraction.update("de").read_text(encoding="utf-8")
    assert after == before + '#: assets/page.js\nmsgid "Save"\nmsgstr ""\n\n'
    assert "95-%-Intervall" in after
    assert "python-format" not in after
