import io

import pandas as pd
import pytest

import fracepi
from fracepi import Scenario
from fracepi.data.roles import likely_columns
from tests.publisher import epidemic_files, publishing
from tests.synthetic import epidemic

DATA = epidemic(201, 100).drop(columns="rt")


@pytest.mark.parametrize(
    ("headings", "found"),
    [
        (
            "total_cases new_cases new_cases_per_million new_deaths icu_patients weekly_icu_admissions",
            "new_cases icu_patients new_deaths",
        ),
        (
            "terapia_intensiva totale_positivi nuovi_positivi deceduti totale_casi",
            "nuovi_positivi terapia_intensiva deceduti",
        ),
        ("Fälle Intensivbetten Todesfälle", "Fälle Intensivbetten Todesfälle"),
        ("active_cases tests", ""),
        ("cases beds", "cases beds"),
        ("cases beds icu_beds", "cases icu_beds"),
        ("cases ward_beds total_beds hospital_beds", "cases"),
    ],
)
def test_columns_are_found_by_their_headings(headings, found):
    assert list(likely_columns(headings.split()).values()) == found.split()


def test_a_wide_table_is_asked_which_of_its_rows_to_track(tmp_path, cli):
    (path := tmp_path / "wide.csv").write_text("region,2021-03-01,2021-03-02,2021-03-03\nEast,1,2,3\nWest,4,5,6\n")
    assert "Say which is which, among 'East' and 'West'" in cli("track", str(path), "--population", "1000")[2]


def test_a_file_with_other_headings_and_running_totals_gives_the_same(tmp_path, cli):
    other = DATA.assign(cases=DATA.cases.cumsum()).set_axis(["A", "B", "Todesfälle"], axis=1)
    other.to_csv(tmp_path / "a.csv", sep=";", date_format="%d.%m.%Y", encoding="cp1252")
    flags = "--cases", "A", "--icu", "B", "--population", "2e7", "--ahead", 7, "-o", tmp_path / "s.json"
    code, out, err = cli("track", tmp_path / "a.csv", "--deaths", "todesfalle", *flags)
    expected = fracepi.track(DATA.assign(cases=DATA.cases.iloc[1:]), 2e7).to_frame(7)
    assert code == 0
    assert pd.read_csv(io.StringIO(out), index_col="date").to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-6)
    assert "New cases: The column 'A' is a running total" in err
    assert Scenario.load(tmp_path / "s.json").model == "care"


def test_the_publishers_bring_their_series_their_population_and_their_credit(tmp_path, monkeypatch):
    monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path))
    with publishing() as publisher:
        monkeypatch.setenv("FRACEPI_DATA_URL", publisher.url)
        publisher.files |= epidemic_files(DATA, 20_000_000)
        germany, korea = fracepi.track("rki"), fracepi.track("jhu", region="South Korea")
    assert {role: series.values for role, series in germany.scenario.tracked_series.items()} == {
        role: tuple(DATA[role]) for role in DATA
    }
    assert korea.scenario.tracked_series["deaths"].values == tuple(DATA.deaths[1:])
    assert [sum(found.scenario.initial.values()) for found in (germany, korea)] == pytest.approx([2e7, 2e7])
    assert "Robert Koch-Institut" in germany.notes[-1]
    assert any("Without enough data on patients in intensive care" in note for note in korea.notes)
