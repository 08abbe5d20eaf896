import json
import math

import numpy as np
import pytest

from fracepi import InputError, Scenario, simulate
from fracepi.inference.ensemble import curve_band
from fracepi.inference.fit.memory import aicc, does_memory_help
from fracepi.inference.fit.method import fit
from fracepi.inference.fit.scaling import population_powers
from fracepi.policy.compare import compare
from fracepi.policy.report import report_of
from fracepi.scenario.presets import preset
from fracepi.solver.observation import error_against, observed_curve
from tests.equations import MODELS
from tests.synthetic import TRUTH, noisy

RATES = ["transmission", "recovery"]
PRINTED = preset("sird/printed")


@pytest.mark.parametrize(("orders", "most"), [([], 393), (["order"], 370), (["orders"], 359)])
def test_germanys_table_is_fitted_from_the_printed_rates(orders, most):
    found = fit(PRINTED, RATES + orders)
    assert most - 2 < found.rmse <= most
    assert error_against(found.scenario.series, observed_curve(found.scenario)) == pytest.approx(found.rmse)
    assert any("Transmission from Recovery" in warning for warning in found.warnings)


@pytest.mark.parametrize("loss", ["squares", "counts"])
def test_the_true_order_is_recovered_from_made_up_data(loss):
    found = fit(noisy(0, proportional=True), [*RATES, "order"], loss)
    order = found.estimates[-1]
    assert order.low < 0.85 < order.high < order.low + 0.12
    low, high = curve_band(found.scenario, 100)
    truth = simulate(TRUTH).states[1:, 1]
    assert np.mean((low[1:] <= truth) & (truth <= high[1:])) > 0.8


def test_correlated_residuals_widen_the_intervals():
    independent, correlated = (fit(noisy(1, correlation), [*RATES, "order"]) for correlation in (0, 0.85))
    assert independent.correlation < 0.3 < 0.6 < correlated.correlation
    assert correlated.r0.high - correlated.r0.low > 2 * (independent.r0.high - independent.r0.low)


@pytest.mark.parametrize("model", MODELS)
def test_one_button_fits_a_whole_wave_with_any_model(model, monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    cases = 37 * simulate(TRUTH).states[:, 1]
    found = fit(Scenario.from_dict({"model": model, "data": {"values": cases.tolist()}}))
    assert found.rmse < 0.03 * cases.max()
    assert not simulate(found.scenario).notices


@pytest.mark.parametrize(
    ("kind", "step"), [("new", 1), ("new", 7), ("cumulative", 1), ("deaths", 1), ("new-deaths", 1)]
)
def test_one_button_fits_counts_of_events(kind, step, monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    states = simulate(TRUTH.replace(order=1, parameters=TRUTH.parameters | {"births": 0, "natural_death": 0})).states[
        ::step
    ]
    total = states[:, 3] if "deaths" in kind else 100_200 - states[:, 0]
    values, first_day = (np.diff(total), step) if "new" in kind else (total, 0)
    found = fit(PRINTED.replace(data={"kind": kind, "values": values.tolist(), "first_day": first_day, "step": step}))
    assert found.rmse < 0.01 * values.max()


@pytest.mark.parametrize("model", MODELS)
def test_scaling_the_population_scales_the_whole_epidemic(model):
    scenario = Scenario.from_dict({"model": model, "days": 30})
    larger = scenario.replace(
        parameters=dict(
            zip(scenario.parameters, scenario.values * 10 ** population_powers(scenario.system), strict=True)
        ),
        initial={name: 10 * value for name, value in scenario.initial.items()},
    )
    assert simulate(larger).states == pytest.approx(10 * simulate(scenario).states, rel=1e-6)


def test_a_bound_and_an_idle_parameter_are_warned_of():
    data = {
        "values": simulate(Scenario.from_dict({"model": "seihr", "operator": "caputo-delta", "days": 40}))
        .states[:, 2]
        .round()
        .tolist()
    }
    found = fit(
        Scenario.from_dict({"model": "seihr", "operator": "caputo-delta", "data": data}), ["transmission", "recovery"]
    )
    assert found.warnings[2:] == ("Recovery in hospital barely affects the curve, so the data say nothing about it.",)
    assert any("sits on its bound" in warning for warning in fit(PRINTED, [*RATES, "orders"]).warnings)


@pytest.mark.parametrize(
    ("data", "free", "message"),
    [
        (None, RATES, "no data"),
        ("germany", ["recovry"], "Did you mean 'recovery'"),
        ({"values": [1, 2, 3]}, RATES, "too few"),
        ({"values": [0] * 20}, None, "all zero"),
        ({"values": [5] * 20, "kind": "hospital"}, None, "does not count"),
    ],
)
def test_what_cannot_be_fitted_is_refused(data, free, message):
    with pytest.raises(InputError, match=message):
        fit(PRINTED.replace(data=data), free)


def test_on_germanys_table_memory_fits_closer_and_predicts_worse():
    test = does_memory_help(PRINTED)
    assert [round(c.held_out_rmse) for c in test.contenders[:3]] == [362, 1041, 1073]
    assert test.answer.startswith("No")


def test_where_the_truth_has_memory_it_helps():
    assert does_memory_help(noisy(2, 0, proportional=True), RATES).answer.startswith(("Here, yes", "A little"))


def test_aicc_by_hand():
    assert aicc(loss=10 * np.e, points=10, unknowns=2) == pytest.approx(10 + 6 + 24 / 6)


def test_the_command_prints_a_scenario_that_reproduces_its_error(cli, tmp_path):
    PRINTED.replace(data=None).save(tmp_path / "s.json")
    code, out, _ = cli(
        "fit",
        tmp_path / "s.json",
        "--data",
        "germany",
        "--free",
        "transmission,recovery,order",
        "--json",
        "-o",
        tmp_path / "out.json",
    )
    fitted = Scenario.from_dict(json.loads(out)["scenario"])
    assert code == 0
    assert error_against(fitted.series, observed_curve(fitted)) == pytest.approx(json.loads(out)["rmse"])
    assert Scenario.load(tmp_path / "out.json") == fitted


def rising(kind, rate=0.05, population=83e6):
    """Made-up counts that grow by `rate` a day, with noise."""
    values = 300 * np.exp(rate * np.arange(60) + np.random.default_rng(0).normal(0, 0.05, 60))
    values = values.cumsum() if kind == "cumulative" else values
    return {"kind": kind, "values": values.round().tolist(), "first_day": int(kind == "new"), "population": population}


@pytest.mark.parametrize(
    ("model", "kind"), [("sird", "new"), ("sird", "active"), ("seirs", "new"), ("sird", "cumulative")]
)
def test_a_rising_wave_gives_its_growth_and_no_r0(model, kind, monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 60)
    found = fit(Scenario.from_dict({"model": model, "data": rising(kind)}))
    assert found.growth.low < 0.05 < found.growth.high < 0.07
    assert found.to_dict()["growth"]["doubling_days"] == pytest.approx(math.log(2) / 0.05, rel=0.15)
    assert ("R₀", "", "not fixed by these data") in found.table()
    assert {"r0", "recovery"} <= set(found.to_dict()["undetermined"])
    assert found.r0.high - found.r0.low > 0.5
    said = " ".join([*found.warnings, *found.notes, *found.scenario.uncertainty.caveats])
    assert "still rising" in said
    assert "ended the wave" not in said


def test_without_a_population_the_peak_of_a_rising_wave_is_said_to_mean_nothing(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    found = fit(PRINTED.replace(data=rising("new", population=None)))
    assert "size of the peak means nothing" in found.scenario.uncertainty.caveats[2]


def test_a_whole_wave_gives_r0_and_no_growth(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    found = fit(PRINTED.replace(data=noisy(0).to_dict()["data"]))
    assert (found.growth, found.to_dict()["undetermined"]) == (None, [])


def test_a_figure_that_moves_with_a_bound_is_not_given(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    rates = {
        "transmission": 2e-6,
        "recovery": 0.008,
        "disease_death": 0,
        "waning": 0,
        "births": 0,
    }  # beyond the stages allowed
    slow = Scenario.from_dict({"model": "sird", "parameters": rates, "initial": {"S": 1e5, "I": 50, "R": 0}})
    found = fit(
        PRINTED.replace(
            data={"kind": "new", "first_day": 1, "values": (-np.diff(simulate(slow).states[:, 0])).tolist()}
        )
    )
    assert ("Recovery", "1", "its upper bound, not an estimate") in found.table()
    assert ("R₀", "", "not fixed by these data") in found.table()


def test_a_school_outbreak_gets_no_deaths_and_a_chart_of_its_own_length(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 30)
    rates = {"transmission": 0.0024, "recovery": 0.45, "disease_death": 0, "waning": 0, "births": 0}
    school = Scenario.from_dict(
        {"model": "sird", "days": 13, "parameters": rates, "initial": {"S": 700, "I": 3, "R": 0}}
    )
    in_bed = simulate(school).states[:, 1] * np.random.default_rng(0).uniform(0.9, 1.1, 14)
    found = fit(PRINTED.replace(days=133, data={"values": in_bed.round().tolist(), "population": 763}))
    report = report_of(compare(found.scenario))
    rows = {row.key: row.cells[0].figure for row in report.rows}
    assert "deaths" not in rows
    assert rows["infections"].high <= 763
    assert 14 < report.compared.charted_days < 40


def test_a_fit_keeps_the_ranges_of_what_it_did_not_change(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    ranges = {"parameters.waning": (0.5, 0.9), "parameters.recovery": (0.05, 0.1)}
    found = fit(PRINTED.replace(uncertainty={"ranges": ranges}), RATES)
    assert found.scenario.uncertainty.ranges == {"parameters.waning": (0.5, 0.9)}


def test_a_second_fit_of_a_rising_wave_says_what_the_first_did(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    first = fit(PRINTED.replace(data=rising("active")))
    again, without_draws = fit(first.scenario), fit(first.scenario.replace(uncertainty=None))
    assert again.scenario.uncertainty.caveats == first.scenario.uncertainty.caveats
    for found in (again, without_draws):
        assert found.r0.value == pytest.approx(first.r0.value, rel=0.01)
        assert not found.r0.is_fixed


def test_rates_that_the_user_frees_stay_free_but_fix_no_r0_on_a_rising_wave(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 20)
    first = fit(PRINTED.replace(data=rising("active")))
    chosen = fit(first.scenario, RATES)
    assert chosen.rmse < first.rmse
    assert chosen.r0.low <= first.r0.value <= chosen.r0.high
    assert ("R₀", "", "not fixed by these data") in chosen.table()


def test_two_factors_of_one_product_are_not_fixed_although_r0_is():
    model = {
        "compartments": [{"name": "S", "initial": 9990}, {"name": "I", "initial": 10, "infected": True}, {"name": "R"}],
        "parameters": [{"name": "c", "default": 6}, {"name": "p", "default": 0.05}, {"name": "g", "default": 0.1}],
        "flows": [
            {"from": "S", "to": "I", "rate": "c * p * S * I / N", "infection": True},
            {"from": "I", "to": "R", "rate": "g * I"},
        ],
    }
    truth = Scenario.from_dict({"model": model, "days": 90})
    values = simulate(truth).states[:, 1] * np.random.default_rng(0).lognormal(0, 0.03, 91)
    found = fit(truth.replace(data={"values": values}), ["c", "p", "g"])
    assert found.to_dict()["undetermined"] == ["c", "p"]
    assert found.r0.value == pytest.approx(3, rel=0.03)
