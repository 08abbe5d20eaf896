"""What a column counts: one decision, for every command and for the page."""

import io

import numpy as np
import pandas as pd
import pytest

import fracepi
from fracepi import InputError
from fracepi.data.headings import people_per
from fracepi.data.meaning import meaning_of
from fracepi.data.reading import Reading
from fracepi.data.typed import typed_people
from fracepi.scenario.presets import preset
from fracepi.solver.observation import observed_curve
from fracepi.text.language import speaking
from tests.reference import FIXTURES

WAVE = [94, 150, 170, 260, 300, 330, 520, 610, 700, 1150, 1500, 2600, 3300, 6100, 9800, 13795]
STEADY = (5000 + np.cumsum([200, 230, 170, 260, 190] * 4)).tolist()
CORRECTED = [*range(50_000, 56_000, 200), *range(54_400, 56_000, 200)]


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(FIXTURES / "inputs")


def meaning(column, values, step=1):
    days = range(738_000, 738_000 + step * len(values), step)
    return meaning_of(Reading(name="", column=column, days=days, values=values, dated=True, per=people_per(column)))


def medians(out):
    return pd.read_csv(io.StringIO(out)).query("quantile == 0.5").set_index("target_end_date").value


@pytest.mark.parametrize(
    ("column", "values", "kind"),
    [
        ("total_cases", [1, 2, 3], "cumulative"),
        ("totale_positivi", [1, 9, 3], "active"),
        ("new_deaths", [1, 2, 3], "new-deaths"),
        ("Faelle_neu", [1, 2, 3], "new"),
        ("weekly_cases", range(50), "new"),
        ("I", range(50), "active"),
        ("Current week", [1, 9, 3], "new"),
        ("cases", [4, 9, 3], "new"),
        ("cases", np.cumsum([3, 9, 1, 0, 7] * 4).tolist(), "cumulative"),
        ("cases", np.round(np.exp(np.arange(60) / 10)).tolist(), "new"),
        ("deaths", [0, 1, 2, 3, 4, 5] + [6] * 40, "deaths"),
        ("deaths", [0] * 5 + [1] * 60 + [2, 2, 3], "deaths"),
        ("value", [900 - 9 * k for k in range(20)], "active"),
        ("value", [90, 60, 130, 80] * 5, "new"),
        ("icu_patients", [1, 2, 3], "hospital"),
        ("Fälle kumuliert", [900, 950, 400, 420], "cumulative"),
        ("deaths so far", [9, 3, 4], "deaths"),
        ("cases", (np.array(CORRECTED) + np.resize([0, 30, -20], len(CORRECTED))).tolist(), "cumulative"),
        ("Im Bett", [1, 6, 26, 73, 222, 293, 258, 236, 191, 124, 69, 26, 11, 4, 9], "active"),
        ("beds", [90, 60, 130, 80] * 5, "hospital"),
        ("Betten belegt", [90, 60, 130, 80] * 5, "hospital"),
        ("Krankenhausbetten", [90, 60, 130, 80] * 5, "hospital"),
        ("Hospitalisierte Fälle neu", [4, 9, 3], "admissions"),
        ("hospital admissions", [4, 9, 3], "admissions"),
        ("incid_rea", [4, 9, 3], "admissions"),
        ("Neuaufnahmen", [4, 9, 3], "admissions"),
        ("cases per 100,000", [4, 9, 3], "rate"),
        ("notification rate", [4.5, 9.1, 3.0], "rate"),
        ("case rate", [4.5, 9.1, 3.0], "rate"),
        ("Viruslast", [4, 9, 3], "level"),
        ("test positivity", [4, 9, 3], "level"),
    ],
)
def test_the_first_guess(column, values, kind):
    assert meaning(column, values).kind == kind


@pytest.mark.parametrize(
    ("column", "values", "step", "readings"),
    [
        ("cases", WAVE, 7, ("new", "cumulative")),
        ("cases", STEADY, 7, ("cumulative", "new")),
        ("confirmed", WAVE, 7, ("cumulative", "new")),
        ("total cases per million", WAVE, 7, ("cumulative", "new")),
        ("deaths", WAVE, 7, ("new-deaths", "deaths")),
        ("ILI rate", [4.5, 9.1, 3.0], 7, ("rate", "level")),
        ("hospitalisations", [4, 9, 3], 1, ("admissions", "hospital")),
        ("value", [900 - 9 * k for k in range(20)], 1, ("active", "new")),
        ("new cases", WAVE, 7, ("new", None)),
        ("cumulative cases", WAVE, 7, ("cumulative", None)),
        ("cases", [*WAVE, 9000], 7, ("new", None)),
        ("cases", STEADY, 1, ("cumulative", None)),
    ],
)
def test_a_second_reading_is_offered_only_where_neither_heading_nor_shape_decides(column, values, step, readings):
    assert meaning(column, values, step)[:2] == readings


def test_weekly_cases_that_never_fall_are_tracked_as_new_and_the_doubt_is_said_first(cli):
    def cases_a_day(*flags):
        code, out, err = cli("track", "rising_weeks.csv", "--population", "5 million", *flags)
        assert code == 0
        return pd.read_csv(io.StringIO(out)).cases.iloc[-7:].mean(), err.splitlines()

    level, (first, headline, *_) = cases_a_day()
    assert level == pytest.approx(12_433 / 7, rel=0.05)
    assert all(part in first for part in ("12,433", "1,896", "--kind cumulative"))
    assert "doubling" in headline
    level, notes = cases_a_day("--kind", "cumulative")
    assert level == pytest.approx(1896 / 7, rel=0.1)
    assert not any("two ways" in note for note in notes)


@pytest.mark.parametrize("command", ["data", "forecast", "backtest"])
def test_every_command_says_the_doubt_first_and_takes_the_same_flag(cli, command):
    assert "two ways" in cli(command, "rising_weeks.csv", "--column", "cases")[2].splitlines()[0]
    assert "two ways" not in cli(command, "rising_weeks.csv", "--column", "cases", "--kind", "new")[2]


@pytest.mark.parametrize(
    ("name", "level", "unit"),
    [
        ("total_corrected.csv", 200, "day"),
        ("admissions_as_beds.csv", 280, "week"),
        ("wastewater_levels.csv", 50e3, "week"),
    ],
)
def test_the_forecast_is_of_what_the_column_counts(name, level, unit):
    found = fracepi.forecast(name)
    assert (medians(found.to_csv()).iloc[0], found.unit) == (pytest.approx(level, rel=0.06), unit)


def test_weeks_dated_by_their_first_day_are_printed_and_forecast_by_their_last(cli):
    flags = "week_start_dates.csv", "--column", "ALL_INF"
    assert medians(cli("forecast", *flags)[1]).index[0] == "2023-12-17"
    assert cli("data", *flags)[1].splitlines()[-1] == "2023-12-10,188"


@pytest.mark.parametrize("header", ["week_start,cases,x", "von,cases,x", "first,cases,last"])
def test_a_first_day_is_known_by_its_heading_or_by_the_last_beside_it(cli, tmp_path, header):
    beside = ["2023-10-08", "2023-10-15", "2023-10-22"] if "last" in header else "aaa"
    rows = (f"2023-10-{day:02},5,{end}" for day, end in zip((2, 9, 16), beside, strict=True))
    (path := tmp_path / "weeks.csv").write_text("\n".join([header, *rows]))
    assert cli("data", path)[1].split()[1:] == ["2023-10-08,5", "2023-10-15,5", "2023-10-22,5"]


def test_a_rate_named_in_a_label_becomes_counts_by_a_population():
    rate, counts = (fracepi.read_data("rate_in_label.csv", population=people) for people in (None, "2 million"))
    assert (rate.kind, rate.per, rate.values[0]) == ("new", 100_000, 2.94)
    assert (counts.kind, counts.per, counts.values[0]) == ("new", None, 58.8)
    assert fracepi.track("rate_in_label.csv", 2e6).scenario.series.values[0] == 58.8
    assert fracepi.read_data("rate_in_label.csv", kind="new").per is None


@pytest.mark.parametrize("options", [{}, {"cases": "gene copies per litre"}, {"kind": "level"}])
def test_a_level_is_never_tracked_as_cases(options):
    with pytest.raises(InputError, match="can be forecast"):
        fracepi.track("wastewater_levels.csv", 1e6, **options)


def test_a_level_is_not_fitted():
    with pytest.raises(InputError, match="cannot be fitted"):
        fracepi.fit({"model": "sird"}, "wastewater_levels.csv")


def test_admissions_are_compared_with_the_flow_into_hospital():
    scenario = preset("care/covid-19").replace(data={"kind": "admissions", "first_day": 1, "values": [1] * 100})
    waiting = fracepi.simulate(scenario.replace(order=1)).to_frame().W.to_numpy()
    assert observed_curve(scenario, order=1)[1:] == pytest.approx(waiting[:-1] / scenario.parameters["days_to_bed"])


@pytest.mark.parametrize(
    ("typed", "language", "people"),
    [
        ("8.9 million", "en", 8_900_000),
        ("8,9 Mio.", "de", 8_900_000),
        ("8.9m", "de", 8_900_000),
        ("83.000", "en", 83_000),
        ("83,000", "de", 83_000),
        ("1 250 000", "en", 1_250_000),
        ("5e6", "en", 5_000_000),
        (" ", "en", None),
    ],
)
def test_a_population_is_typed_as_people_write_it(typed, language, people):
    with speaking(language):
        assert typed_people(typed) == people


def test_broken_numbers_on_uneven_days_are_a_level_whatever_their_heading(tmp_path):
    (path := tmp_path / "lab.csv").write_text("date,Q\n2024-01-01,0.5\n2024-01-04,0.3\n2024-01-08,0.4\n")
    assert fracepi.read_data(path).kind == "level"
