import csv
import html
import re
from urllib.parse import unquote

import openpyxl
import pytest

import fracepi
from fracepi import Scenario
from fracepi.inference.fit.method import fit
from fracepi.policy.measures import CONTACTS, with_measure
from fracepi.policy.plans import combined
from fracepi.reports.briefing import briefing
from fracepi.reports.telling import tell
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import preset, presets
from tests.synthetic import noisy

NAMES = ["<b>x</b>", "<a href=javascript:1>y</a>", "=1+1"]


def test_names_stay_text_in_the_briefing_the_csv_and_the_xlsx(cli, tmp_path):
    files = [tmp_path / f"{k}.json" for k in range(3)]
    for file, name in zip(files, NAMES, strict=True):
        measure = {"name": name, "parameter": "transmission", "factor": 0.7}
        preset("sird/wave").replace(
            name=name, interventions=[measure], comparison={"title": name, "capacity": 1e5}
        ).save(file)
    for table in ("t.csv", "t.xlsx"):
        assert cli("briefing", *files, "-o", tmp_path / "b.html", "--table", tmp_path / table)[0] == 0
    page = (tmp_path / "b.html").read_text()
    assert all(html.escape(name) in page for name in NAMES)
    assert not any(name in page for name in NAMES[:2])
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
        assert {row[0] for row in csv.reader(file)} == {"scenario", "No action", *NAMES[:2], "'=1+1"}
    cells = openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"]
    assert {(cell.value, cell.data_type) for cell in cells} >= {(name, "s") for name in NAMES}


@pytest.mark.parametrize("key", presets())
def test_the_briefing_is_self_contained_and_reproduces_its_scenario(cli, tmp_path, key):
    preset(key).replace(name="Plan").save(tmp_path / "s.json")
    assert cli("briefing", tmp_path / "s.json", "-o", tmp_path / "b.html")[0] == 0
    page = (tmp_path / "b.html").read_text()
    assert "scenarios, not predictions" in page
    assert not re.search(r"<script|<link|<img|\bsrc=|\bnan\b", page)
    linked = from_token(re.search(r"#s=([\w.-]+)", page)[1])
    assert linked == Scenario.from_json(unquote(re.search(r'charset=utf-8,([^"]+)', page)[1]).encode())
    assert (linked.parameters, linked.interventions) == (preset(key).parameters, preset(key).interventions)


def test_the_briefing_never_overwrites_its_input(cli, tmp_path):
    preset("sird/wave").save(tmp_path / "s.json")
    assert cli("briefing", tmp_path / "s.json", "-o", tmp_path / "s.json")[0] == 2
    assert Scenario.load(tmp_path / "s.json") == preset("sird/wave")


def test_a_fits_warnings_reach_the_briefing(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    fitted = fit(preset("sird/fitted").replace(data=noisy(0).to_dict()["data"])).scenario
    assert "population is not the real one" in briefing(tell(with_measure(fitted, CONTACTS)))


@pytest.mark.parametrize(
    ("changes", "caution"),
    [
        ({"data": {"values": [5, 9, 12]}}, "fit it first"),
        ({"order": 0.6, "interventions": [{"parameter": "transmission", "factor": 0, "start_day": 60}]}, "Totals fall"),
        ({"data": {"values": [500, 580, 670]}}, "Deaths rest on an assumed rate"),
        ({"parameters": preset("sird/printed").parameters | {"transmission": 5e-7}}, "check the death rate"),
    ],
)
def test_what_must_not_be_quoted_unawares_is_flagged(changes, caution):
    assert caution in briefing(tell(preset("sird/wave").replace(uncertainty=None, **changes)))
    assert caution not in briefing(tell(preset("sird/wave").replace(uncertainty=None)))


def test_the_assumptions_name_what_was_fitted_and_what_a_scenario_changes():
    fitted = preset("sird/fitted")
    lower = fitted.replace(name="Lower", parameters=fitted.parameters | {"transmission": 2e-7})
    page = briefing(tell(combined([fitted.replace(name="Unchanged"), lower])))
    assert "Transmission is 2×10⁻⁷, not 3.25×10⁻⁷." in page
    assert re.search(r"Set by the fit</dt>\s*<dd>transmission [^;]*; recovery 0.23\.", page)
    assert "Unchanged<" not in page


def test_r0_comes_with_its_range_over_the_draws():
    assert "is taken as 2.59 (2.4 to 2.8 in the plausible runs)" in briefing(tell(preset("sird/wave")))


def test_a_range_is_named_by_the_title_of_its_parameter():
    scenario = preset("sird/wave").replace(uncertainty={"ranges": {"parameters.disease_death": [0.001, 0.002]}})
    assert "this briefing: deaths from the disease 0.001 to 0.002." in briefing(tell(scenario))


def test_page_one_says_when_the_ages_are_made_up():
    split = fracepi.split({"model": "care", "interventions": [{"parameter": "transmission", "factor": 0.5}]})
    own = split.updated(groups={"name": "Elsewhere"})
    pages = (fracepi.briefing(scenario).partition('id="page-two"')[0] for scenario in (split, own))
    assert ["made-up town" in page for page in pages] == [True, False]
