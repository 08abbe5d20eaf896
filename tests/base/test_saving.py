import os
import stat

import pytest

from fracepi import Scenario
from fracepi.base.saving import save_bytes
from tests.reference import FIXTURES


def test_a_failed_write_leaves_the_earlier_file_and_nothing_else(tmp_path, monkeypatch, cli):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "mine.json").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        Scenario.from_dict({"model": "sird"}).save(path)
    for command in ("split", "briefing"):
        code, _out, err = cli(command, FIXTURES / "inputs/sird.json", "-o", path)
        assert (code, err.splitlines()[-1]) == (2, f"Error: Cannot write {path}: No space left on device.")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"mine.json": "earlier"}


def test_a_link_stays_a_link_and_a_private_file_private(tmp_path):
    (path := tmp_path / "mine").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    save_bytes(link, b"new")
    assert (link.is_symlink(), path.read_text(), stat.S_IMODE(path.stat().st_mode)) == (True, "new", 0o600)


@pytest.mark.parametrize(
    "command",
    [
        ["track", "mine.csv", "--population", "1e6"],
        ["fit", FIXTURES / "inputs/sird.json", "--data", "mine.csv"],
        ["split", FIXTURES / "inputs/sird.json", "--contacts", "mine.csv"],
    ],
    ids=lambda command: command[0],
)
def test_no_command_writes_over_the_data_that_it_reads(tmp_path, monkeypatch, cli, command):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "mine.csv").write_text("date,cases")
    code, _out, err = cli(*command, "-o", path)
    assert (code, path.read_text()) == (2, "date,cases")
    assert "would overwrite mine.csv" in err
