"""Made-up files in the layouts that surveillance publishes, each with its right result."""

import io
import re

import pandas as pd
import pytest

import fracepi
from tests.reference import FIXTURES

MARCH = {f"2021-03-0{k + 1}": 10 + 3 * k for k in range(6)}


@pytest.fixture(autouse=True)
def among_the_inputs(monkeypatch):
    monkeypatch.chdir(FIXTURES / "inputs")


def from_day(first, values, every="D"):
    return dict(zip(pd.date_range(first, periods=len(values), freq=every).astype(str), values, strict=True))


def cases_in(name):
    return pd.read_csv(FIXTURES / "inputs" / name).cases.tolist()


def numbers_in(name, column):
    return [int(re.split("[,;]", line)[column]) for line in (FIXTURES / "inputs" / name).read_text().splitlines()[1:]]


SCHOOL = from_day("2025-03-03", [1, 0, 2, 1])


@pytest.mark.parametrize(
    ("arguments", "expected", "note"),
    [
        (["tiers.csv", "--region", "Eastby, county"], from_day("2021-03-01", [11, 14, 19, 23]), ""),
        (["monthly_rownames.csv", "--column", "cases"], from_day("2022-01-31", cases_in("monthly.csv"), "ME"), "month"),
        (["monthly.csv"], from_day("2022-01-31", cases_in("monthly.csv"), "ME"), "month"),
        (["monthly_iso.csv"], from_day("2022-01-31", cases_in("monthly.csv"), "ME"), "month"),
        (["yearly.csv"], from_day("2001-12-31", cases_in("yearly.csv"), "YE"), "year"),
        (["linelist_age.csv"], from_day("2021-03-01", [1, 0, 0, 1, 1, 0, 1, 1]), "line list"),
        (["linelist_ones.csv"], from_day("2021-03-01", [1, 0, 2, 3, 4, 2, 1]), "line list"),
        (["linelist.csv"], from_day("2021-03-01", [1, 0, 2, 3, 4, 2, 1]), "line list"),
        (["linelist_crash.csv", "--date-column", "onset"], from_day("2021-03-01", [1, 1, 0, 2]), "line list"),
        (["mostly_na.csv"], from_day("2021-03-01", [3, 4, 2]), "10 rows without a date"),
        (["mmwr2026.csv"], from_day("2026-01-10", [600, 480, 390, 300], "7D"), "MMWR"),
        (["mmwr53.csv"], from_day("2025-12-20", [410, 520, 640, 600, 480], "7D"), "MMWR"),
        (
            ["blank_is_zero.csv", "--region", "Mumps", "--blank", "zero"],
            from_day("2021-01-10", [4, 3, 0, 2, 0, 0, 1, 0, 0, 3, 0, 0], "7D"),
            "",
        ),
        (["school_classes.tsv"], SCHOOL, "line list"),
        (["school_classes.tsv", "--rows", "cases"], SCHOOL, "line list"),
        (["school_birthdays.csv"], SCHOOL, "counted by 'erkrankt am'"),
        (["school_not_ill.csv"], SCHOOL, "'Erkrankt' left out (lines 3, 6)"),
        (["school_wrong_year.csv"], SCHOOL | {"2025-03-07": 1}, "Line 6: 7 Mar 2024"),
        *(
            (["yearweek_digits.csv", *flags], from_day("2023-01-08", numbers_in("yearweek_digits.csv", 2), "7D"), "ISO")
            for flags in ([], ["--column", "entries", "--weeks", "iso"])
        ),
        (["week_letter_s.csv"], from_day("2022-10-09", numbers_in("week_letter_s.csv", 1), "7D"), "ISO"),
        (["strict.xlsx"], MARCH, ""),
        (["cases.zip"], MARCH, ""),
        (["cases.csv.gz"], MARCH, ""),
        *(([name, "--sheet", sheet], MARCH, "") for name in ("old.xls", "old_1904.xls") for sheet in "12"),
        (["sheet_per_month.xlsx"], from_day("2021-03-01", range(10, 71)), "Joined 2 sheets"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_the_series(cli, arguments, expected, note):
    code, out, err = cli("data", *arguments)
    assert (code, pd.read_csv(io.StringIO(out), index_col="date").value.to_dict()) == (0, expected)
    assert note in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["data", "tiers.csv", "--region", "Eastby"], "'Eastby, county' or 'Eastby, district'"),
        (["data", "cases.json"], "JSON, which is not read"),
        (["data", "mmwr53.csv", "--weeks", "iso"], "Line 4: there is no ISO week '2025-W53'"),
        (["forecast", "yearly.csv"], "Yearly data are too coarse"),
        (["track", "yearly.csv", "--population", "1e6"], "too coarse"),
    ],
)
def test_the_refusal(cli, arguments, message):
    code, _, err = cli(*arguments)
    assert code == 2
    assert message in err


def first_median(name, **options):
    return fracepi.forecast(name, **options).to_frame().query("quantile == 0.5").iloc[0]


def test_only_the_strong_measure_is_said_to_postpone_the_peak():
    headline = fracepi.compare("mild.json", "strong.json").headline
    assert re.search("“Mild” makes the peak 44.% lower.*“Strong” only postpones it", headline)


def test_months_dated_by_their_first_day_are_forecast_in_months():
    first = first_median("monthly_first.csv", origin="2023-07-01")
    assert (str(first.origin.date()), str(first.target_end_date.date())) == ("2023-06-30", "2023-07-31")
    assert first.value == pytest.approx(628, rel=0.15)


def test_a_rolling_sum_is_not_summed_again():
    assert first_median("sum7.csv").value == pytest.approx(711, rel=0.02)


def test_eleven_years_are_forecast_from_their_end():
    assert f"{first_median('eleven_years.csv').origin:%G-W%V}" == pd.read_csv("eleven_years.csv").week.iloc[-1]


@pytest.mark.parametrize(
    ("name", "note"), [("twice_weekly.csv", "sum since"), ("weekly_padded_zeros.csv", "is weekly")]
)
def test_sums_of_several_days_fit_as_the_daily_counts_do(name, note):
    fit = fracepi.fit("sird.json", name)
    assert fit.to_frame().value["effective_population"] == pytest.approx(230_000, rel=0.02)
    assert note in " ".join(fit.notes)
    assert not re.search("poor|jump", " ".join([*fit.warnings, *fit.notes]))


@pytest.mark.parametrize(("name", "kind"), [("one_wave.csv", "new"), ("tote.csv", "new-deaths")])
def test_every_command_guesses_the_same_kind(cli, name, kind):
    for command in (["data"], ["forecast"], ["backtest"], ["fit", "sird.json", "--data"]):
        assert f"taken as '{kind}'" in cli(*command, name)[2]


@pytest.mark.parametrize("command", ["data", "forecast", "track"])
def test_no_message_advises_a_flag_that_the_command_lacks(cli, command):
    flags = set(re.findall(r"--[a-z-]+", cli(command, "--help")[1]))
    for path in sorted((FIXTURES / "inputs").glob("*.csv")):
        told = cli(command, path.name, *["--region", "Mumps"] * ("blank" in path.name))[2]
        assert set(re.findall(r"--[a-z-]+", told)) <= flags
        assert "shorter window" not in told
