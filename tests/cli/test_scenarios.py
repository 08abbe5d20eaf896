import io
import json

import pandas as pd
import pytest

from tests.reference import CASES, worst_error

CASE = CASES["germany, as printed, the paper's orders"]


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "scenario.json"
    path.write_text(json.dumps(CASE["scenario"]))
    return path


def test_simulate_prints_csv_and_keeps_notes_apart(cli, file):
    code, out, err = cli("simulate", file)
    assert (code, out.splitlines()[0]) == (0, "day,S,I,R,D")
    assert worst_error(CASE, pd.read_csv(io.StringIO(out), index_col="day")) <= CASE["tolerance"]
    assert "not conserved" in err


def test_analyze(cli, file):
    assert json.loads(cli("analyze", file, "--json")[1])["r0"] == pytest.approx(CASE["r0"])
    assert "R₀ = 2.39" in cli("analyze", file)[1]


@pytest.mark.parametrize("command", ["simulate", "analyze"])
def test_bad_input_exits_2_with_one_message(cli, command, tmp_path):
    code, out, err = cli(command, tmp_path / "missing.json")
    assert (code, out, len(err.splitlines())) == (2, "", 1)
    assert "missing.json" in err
