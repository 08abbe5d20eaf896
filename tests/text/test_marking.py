"""Every sentence in the source is marked for translation, and its places are those that the call fills."""

import ast
import re
from string import Formatter

import jinja2
import pytest

from tests.servers import ROOT

MARKERS = {"_": 1, "N_": 1, "ngettext": 2, "pgettext": 2}  # with the number of their arguments that are text
NOT_SHOWN = {"vocabulary", "warn", "warning", "error", "exception", "print", "compile", "fullmatch", "match", "Markup"}
NOT_SHOWN |= {"AttributeError"}
PROSE = re.compile(r"\b[A-Z][a-z]+ [a-z]{2,}|\b[a-z]{2,} [a-z]{2,} [a-z]{2,}|[a-z]{3,} [a-z]{2,}[.?,]")
CODE = re.compile(r"'self'|=>|\* S \*|sans-serif")
MODULES = [path for path in sorted((ROOT / "fracepi").rglob("*.py")) if "cli" not in path.relative_to(ROOT).parts]
MODULES.remove(ROOT / "fracepi/text/stored.py")  # it looks up messages that are marked elsewhere
TEMPLATES = sorted((ROOT / "fracepi").rglob("*.html"))


def name_of(call):
    return getattr(call.func, "id", None) or getattr(call.func, "attr", None)


def unmarked(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        return
    if isinstance(node, ast.JoinedStr):
        yield from unmarked(
            ast.Constant("".join(p.value if isinstance(p, ast.Constant) else "it" for p in node.values))
        )
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        if PROSE.search(node.value) and not CODE.search(node.value):
            yield node.value
        return
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Call) and name_of(node) in NOT_SHOWN:
        return
    if isinstance(node, ast.Call) and name_of(node) in MARKERS:
        texts = node.args[: MARKERS[name_of(node)]]
        children = [child for child in children if not (child in texts and isinstance(child, ast.Constant))]
    for child in children:
        yield from unmarked(child)


def misfilled(marker, texts, given):
    """A message whose places are not the values given. Only a plural may leave its count out."""
    texts = texts[-1:] if marker == "pgettext" else texts
    places = {name for text in texts for _, name, _, _ in Formatter().parse(text) if name is not None}
    return places | ({"count"} if marker == "ngettext" else set()) != given | ({"count"} if texts[1:] else set())


def faults_in_python(source):
    tree = ast.parse(source)
    yield from unmarked(tree)
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call) and name_of(node) in MARKERS):
        texts = [getattr(text, "value", None) for text in call.args[: MARKERS[name_of(call)]]]
        given = {keyword.arg for keyword in call.keywords}
        is_literal = all(isinstance(text, str) for text in texts)
        if is_literal and name_of(call) != "N_" and None not in given and misfilled(name_of(call), texts, given):
            yield f"misfilled: {texts}"
    if any(isinstance(node, ast.alias) and node.name == "_" for node in ast.walk(tree)):
        for node in ast.walk(tree):
            if getattr(node, "arg", "") == "_" or (getattr(node, "id", "") == "_" and isinstance(node.ctx, ast.Store)):
                yield f"line {node.lineno} hides _"
    for statement in tree.body:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            calls = (node for node in ast.walk(statement) if isinstance(node, ast.Call))
            yield from (f"line {c.lineno} translates on import" for c in calls if name_of(c) in MARKERS.keys() - {"N_"})


def faults_in_template(source):
    tree = jinja2.Environment().parse(source)
    text = " ".join(node.data for node in tree.find_all(jinja2.nodes.TemplateData))
    yield from re.findall(r'\b(?:aria-label|title|alt|placeholder)="[^"]*[a-z]{3}[^"]*"', text)
    yield from re.findall(r"(?<![&%\w])[A-Za-z]{3,}", re.sub(r"<style>.*?</style>|<[^<>]*>|fracepi|doi:", " ", text))
    marked = set()
    for call in tree.find_all(jinja2.nodes.Call):
        if (marker := getattr(call.node, "name", "")) in MARKERS:
            texts = call.args[: MARKERS[marker]]
            marked |= set(map(id, texts))
            if not all(isinstance(text, jinja2.nodes.Const) for text in texts):
                yield f"line {call.lineno} has a message that is put together"
            elif not call.dyn_kwargs and misfilled(marker, [t.value for t in texts], {k.key for k in call.kwargs}):
                yield f"misfilled: {texts[0].value}"
    for node in tree.find_all(jinja2.nodes.Const):
        if id(node) not in marked and isinstance(node.value, str) and PROSE.search(node.value):
            yield node.value


@pytest.mark.parametrize(
    ("paths", "faults"), [(MODULES, faults_in_python), (TEMPLATES, faults_in_template)], ids=["python", "templates"]
)
def test_no_sentence_is_left_unmarked(paths, faults):
    found = {str(path.relative_to(ROOT)): list(faults(path.read_text(encoding="utf-8"))) for path in paths}
    assert {path: texts for path, texts in found.items() if texts} == {}


@pytest.mark.parametrize(
    ("faults", "source"),
    [
        (faults_in_python, 'def f(n): raise InputError(f"Line {n} is empty.")'),
        (faults_in_python, 'def f(n): return _(f"Line {n} is empty.")'),
        (faults_in_python, 'def f(n): return _("Line {line} is empty.", number=n)'),
        (faults_in_python, 'TITLE = _("Peak")'),
        (faults_in_python, "from language import _\ndef f(pair): first, _ = pair"),
        (faults_in_template, "<p>Peak {{ x }}</p>"),
        (faults_in_template, '<svg aria-label="Flow diagram"></svg>'),
        (faults_in_template, '{{ _("Peak on {day}") }}'),
        (faults_in_template, '{{ "The run ends" if x }}'),
    ],
)
def test_the_check_notices_a_planted_fault(faults, source):
    assert list(faults(source))
