"""What the notes say in words is true of the recomputed curves."""

from functools import cache

import numpy as np
import pytest

from fracepi import analyze, simulate
from fracepi.data.germany import GERMANY
from fracepi.papers.figures import figures
from fracepi.papers.recomputing import Source, recompute

SIMULATED = [key for key, figure in figures().items() if figure.panels]


@cache
def recomputed(key):
    return recompute(figures()[key])


def curves(key, name="I", reading=0):
    return np.array([run.total((name,)) for run in recomputed(key).runs[reading]])


def rises(values):
    return bool((np.diff(values) > 0).all())


def test_no_number_is_missing():
    last = {"sird": 6, "seirs": 1, "seihr": 8, "seiarq": 1, "seiaqhrm": 2}
    assert list(figures()) == [f"{model}-{n}" for model, count in last.items() for n in range(1, count + 1)]
    assert set(figures()) - set(SIMULATED) == {"sird-1", "seihr-1", "seihr-2", "seihr-3", "seihr-4"}


@pytest.mark.parametrize("key", SIMULATED)
def test_every_run_is_whole_and_every_mark_names_a_value(key):
    for run in (run for runs in recomputed(key).runs for run in runs):
        assert run.states.min() >= 0
        assert len(run.states) == run.scenario.days + 1
        assert run.scenario.operator == run.scenario.entry.operator
        for layer in run.layers:
            for path in layer.ours + layer.read:
                table, _, name = path.partition(".")
                assert name in run.scenario.to_dict()[table] if name else table in run.scenario.to_dict()


def test_what_we_supply_is_marked_and_what_the_paper_gives_is_not():
    printed, lowered = recomputed("sird-6").runs
    assert [run.given("order").source for run in printed[:2]] == [Source.PAPER, Source.OURS]
    assert [printed[2].given("order", name) for name in "SD"] == [(0.223, Source.PAPER), (0.2, Source.OURS)]
    assert printed[0].given("parameters", "transmission") == (5.116e-7, Source.PAPER)
    assert lowered[0].given("parameters", "transmission").source is Source.OURS
    run = recomputed("seihr-6").runs[0][1]
    assert (run.given("order"), run.given("days")) == ((0.1, Source.PAPER), (250, Source.PAPER))
    assert run.given("initial", "E").source is Source.OURS
    assert recomputed("seiaqhrm-2").runs[0][0].given("parameters", "onset") == (0.129, Source.READ)


def test_the_quoted_numbers_are_the_references():
    assert recomputed("sird-3").numbers["whole"] == pytest.approx(1888, abs=0.5)
    assert analyze(recomputed("sird-3").runs[1][0].scenario).r0 == pytest.approx(0.73013, abs=1e-5)
    assert "R₀ = 2.39," in recomputed("sird-5").caveat
    assert "R₀ is 0.336," in recomputed("seihr-5").notes[-1]
    assert "R₀ is 3.36," in recomputed("seihr-8").notes[-1]
    assert "I = 195.2 and H = 55.8" in recomputed("seihr-7").notes[1]
    assert recomputed("seihr-6").numbers["rest"] == pytest.approx(100 / 0.065)
    assert recomputed("seiaqhrm-1").numbers["r0"] == pytest.approx(54.13, abs=0.005)
    assert recomputed("seiaqhrm-2").numbers["r0"] > 1


def test_germany_with_one_order_rises_as_printed_and_falls_with_the_printed_r0():
    verdicts = [analyze(runs[0].scenario).equilibria[0].verdict for runs in recomputed("sird-2").runs]
    assert verdicts == ["unstable", "stable"]
    assert rises(curves("sird-2")[0, : int(recomputed("sird-2").numbers["day"]) + 1])
    assert rises(-curves("sird-2", reading=1))
    assert rises(-curves("sird-3", reading=1))
    assert (curves("sird-6")[:, -1] > 4 * GERMANY.values[-1]).all()
    assert np.array_equal(curves("sird-3"), curves("sird-6")[:2])


def test_germanys_closest_curve_depends_on_the_reading_and_on_our_order():
    n = recomputed("sird-6").numbers
    assert n["mixed"] < min(n["whole"], n["fractional"])
    assert n["low_mixed"] > n["low_whole"] > n["low_fractional"]
    other = simulate(recomputed("sird-3").runs[1][1].scenario.replace(order=0.7)).to_frame()["I"][1:]
    assert np.sqrt(np.mean((other.to_numpy() - GERMANY.values) ** 2)) > n["low_whole"]


def test_mixed_orders_miss_the_data_and_zigzag_because_of_waning():
    def turns(scenario):
        return np.count_nonzero(np.diff(np.sign(np.diff(simulate(scenario).to_frame()["R"][:9]))))

    n, scenario = recomputed("sird-4").numbers, recomputed("sird-4").runs[0][0].scenario
    assert n["high"] > n["start"] > n["low"] > 0.85 * n["start"]
    assert recomputed("sird-5").numbers["low"] > 2 * GERMANY.values[-1] == 2 * 15092
    assert (turns(scenario), turns(scenario.updated(parameters={"waning": 0.1}))) == (7, 0)
    assert abs(simulate(scenario).drift[-1]) > 1000


def test_the_stand_in_keeps_its_population():
    assert recomputed("seirs-1").runs[0][0].states.sum(axis=1) == pytest.approx(130)
    assert curves("seirs-1", "S")[0, -1] < 5
    assert rises(curves("seirs-1"))


@pytest.mark.parametrize("key", ["seihr-5", "seihr-7"])
def test_smaller_orders_end_further_from_rest(key):
    runs = recomputed(key).runs[0]
    rest = list(analyze(runs[0].scenario).equilibria[-1].state.values())
    assert [run.scenario.order for run in runs] == [1, 0.7, 0.4, 0.1]
    assert rises([np.linalg.norm(run.states[-1] - rest) for run in runs])


@pytest.mark.parametrize("key", ["seihr-6", "seihr-8"])
def test_every_start_arrives_at_order_one_and_none_at_the_papers_order(key):
    for run in recomputed(key).runs[0]:
        rest = analyze(run.scenario).equilibria[-1]
        assert rest.verdict == "stable"
        assert simulate(run.scenario.replace(order=1)).states[-1] == pytest.approx(list(rest.state.values()), abs=0.5)
        first, last = np.linalg.norm(run.states[[0, -1]] - list(rest.state.values()), axis=1)
        assert last > 0.75 * first


def test_symptoms_rise_from_the_second_start_only():
    assert [bool(values.max() > values[0]) for values in curves("seihr-6")] == [False, True, False]


def test_in_wuhan_smaller_orders_get_less_far_along_nearly_the_same_path():
    assert [name for name in "SEIARQ" if rises(-curves("seiarq-1", name)[:, -1])] == list("EIAR")
    assert [name for name in "SEIARQ" if rises(curves("seiarq-1", name)[:, -1])] == list("SQ")
    for panel in figures()["seiarq-1"].panels[6:]:
        across, up = curves("seiarq-1", panel.against), curves("seiarq-1", *panel.of)
        order = np.argsort(across[0])
        assert np.abs(np.interp(across, across[0, order], up[0, order]) - up).max() < 0.03 * up.max()


def test_the_order_sets_the_pace_of_the_example_with_quarantine():
    assert rises(curves("seiaqhrm-1"))
    fast = curves("seiaqhrm-2")
    assert fast[0].argmax() < 200
    assert rises(fast.argmax(axis=1))
    assert rises(-fast[:, 30])
    assert rises(fast[-1])
