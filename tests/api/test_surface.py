"""The public names: what docs/api.md lists is there, explained, and loaded only when it is used."""

import inspect
import re
import subprocess
import sys

import pytest

import fracepi
from tests.servers import ROOT

MANUAL = (ROOT / "docs/api.md").read_text(encoding="utf-8").partition("| Name | Public members |")[2].split("\n\n")[0]
MEMBERS = {
    name: re.findall(r"`(\w+)", re.sub(r"\([^()]*\)", "", members))
    for name, members in re.findall(r"^\| `(\w+)`[^|]*\|(.*)", MANUAL, re.M)
}


def is_explained(owner, name):
    """A field's docstring is the string under it."""
    for kind in owner.__mro__:
        if kind.__module__.startswith("fracepi") and name in vars(kind).get("__annotations__", {}):
            return bool(re.search(rf'^    {name}: .*\n    """', inspect.getsource(kind), re.M))
    return bool(inspect.getdoc(getattr(owner, name)))


@pytest.mark.parametrize("name", fracepi.__all__)
def test_every_public_name_is_in_the_manual_and_has_a_docstring(name):
    public = getattr(fracepi, name)
    assert public.__doc__
    if inspect.isclass(public) and name != "InputError":
        assert MEMBERS[name]
        assert [member for member in MEMBERS[name] if not is_explained(public, member)] == []
    else:
        assert f"`{name}" in (ROOT / "docs/api.md").read_text(encoding="utf-8")


def test_a_name_that_is_not_public_is_an_attribute_error():
    assert not hasattr(fracepi, "nothing")
    assert set(dir(fracepi)) == {*fracepi.__all__, "__version__"}


def test_a_run_imports_none_of_what_only_tables_charts_and_the_page_need():
    slow = ["pandas", "plotly", "dash", "jinja2", "babel", "scipy.optimize"]
    code = f"""
import sys, fracepi
assert "numpy" not in sys.modules
from fracepi import Scenario, analyze, simulate
print([name for name in {slow} if name in sys.modules])"""
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
