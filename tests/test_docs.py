"""Every example in the manual runs, and every link in it leads somewhere."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from fracepi import Scenario, simulate
from fracepi.learning.library import library
from tests.servers import ROOT, fetch, serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [
    (page.name, *block)
    for page in PAGES
    for block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)
]
FILES = {("api.md", "json"): ["scenario.json"], ("data.md", "csv"): ["cases.csv", "ward.csv"]}
READ = {
    "cases.csv": ("Süd", "2020-03-21,980\n2020-03-22,1250\n"),
    "ward.csv": ("sex: f", "2021-03-01,1\n2021-03-02,0\n2021-03-03,0\n2021-03-04,1\n"),
}


@pytest.mark.parametrize(
    ("page", "language", "code"), BLOCKS, ids=[f"{page}-{language}" for page, language, _ in BLOCKS]
)
def test_example(page, language, code, tmp_path, monkeypatch, cli):
    name_of = {}
    for place, names in FILES.items():
        for name, content in zip(names, (block[2] for block in BLOCKS if block[:2] == place), strict=True):
            (tmp_path / name).write_text(content, encoding="utf-8")
            name_of[content] = name
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")

    def printed(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    if language == "json":
        assert simulate(Scenario.from_json(code.encode())).complete
    elif language == "toml":
        (tmp_path / "mine.toml").write_text(code, encoding="utf-8")
        monkeypatch.setenv("FRACEPI_LESSONS", str(tmp_path))
        assert "mine" in library()[0], library()[1]
    elif language == "csv":
        region, rows = READ[name_of[code]]
        assert cli("data", tmp_path / name_of[code], "--region", region)[1] == f"date,value\n{rows}"
    elif language == "python":
        assert printed("python", "-c", code).endswith(code.rpartition("# ")[2])
    elif code.startswith("make"):  # CI itself runs `make test`
        environment = {"MAKEFLAGS": "", "VENV": sys.prefix}
        with serving(["make", "--old-file", f"{sys.prefix}/.run", "run", "ARGS=--port {port}"], env=environment) as url:
            assert b"fracepi" in fetch(url)
        assert [line.split()[1] for line in code.splitlines()] == ["run", "check", "test"]
    elif code.startswith("curl"):
        with serving() as url:
            assert '"r0"' in printed("sh", "-ec", code.replace("http://127.0.0.1:8050", f"--noproxy '*' {url}"))
    else:  # in this process, which spares each command its start
        assert language == "sh"
        monkeypatch.chdir(tmp_path)
        commands = [shlex.split(line) for line in code.splitlines()]
        assert {command[0] for command in commands} == {"fracepi"}
        statuses, outputs, errors = zip(*(cli(*command[1:]) for command in commands), strict=True)
        assert set(statuses) == {0}, errors
        assert "".join(outputs)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.is_file()
        assert not anchor or anchor in [
            title.lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
        ]
