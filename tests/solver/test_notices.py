import numpy as np
import pytest

from fracepi import Scenario, simulate
from fracepi.analysis.portrait import phase_paths
from fracepi.data.germany import GERMANY
from fracepi.scenario.presets import preset
from fracepi.solver.observation import error_against, observed_curve
from tests.reference import FIXTURES


def run(**scenario):
    return simulate(Scenario.from_dict({"model": "sird", **scenario}))


def test_negative_people_are_kept_and_their_day_is_named():
    trajectory = run(parameters={"waning": 1.5}, days=5)
    assert trajectory.to_frame().loc[1, "R"] == pytest.approx(279630 * (1 - 1.5 - 3.15e-5) + 0.0789 * 33966)
    assert [(n.kind, n.day) for n in trajectory.notices] == [("negative", 1)]
    assert "Recovered (R)" in trajectory.notices[0].text


def test_a_diverging_run_returns_its_finite_days_and_says_why_it_stopped():
    trajectory = run(parameters={"transmission": 2e-5}, days=365)
    assert not trajectory.complete
    assert np.isfinite(trajectory.states).all()
    assert [notice.kind for notice in trajectory.notices] == ["negative", "diverged", "stopped"]


def test_a_long_decay_at_order_one_is_not_rounded_below_zero():
    trajectory = run(parameters={"transmission": 0, "recovery": 0.4, "disease_death": 0, "natural_death": 0}, days=300)
    assert trajectory.to_frame().loc[300, "I"] == pytest.approx(33966 * 0.6**300, rel=1e-10, abs=0)
    assert not trajectory.notices


def test_drift_is_the_change_in_a_closed_populations_size():
    trajectory = run(order={"S": 0.9, "I": 0.7, "R": 0.8, "D": 1}, parameters={"births": 0, "natural_death": 0})
    total = trajectory.states.sum(axis=1)
    assert trajectory.drift == pytest.approx(total - total[0], abs=1e-6)
    assert abs(trajectory.drift).max() > 1000
    assert trajectory.notices[-1].kind == "drift"


def test_births_and_deaths_are_not_drift():
    trajectory = run(order={"S": 0.8, "I": 0.8, "R": 0.8, "D": 0.8 + 1e-12}, parameters={"births": 1000})
    assert abs(trajectory.drift).max() < 1e-3


@pytest.mark.parametrize(("key", "rmse"), [("sird/fitted", 370), ("sird/printed-r0", 1888)])
def test_presets_miss_germanys_table_by_the_known_error(key, rmse):
    assert error_against(GERMANY, observed_curve(preset(key))) == pytest.approx(rmse, abs=1)


def test_hosts_and_vectors_with_an_order_each_are_conserved_and_not_added_up():
    scenario = Scenario.load(FIXTURES / "inputs/hosts_and_vectors.json")
    assert simulate(scenario).notices == ()
    assert [notice.kind for notice in simulate(scenario.updated(order={"Rh": 0.9})).notices] == ["drift"]
    own, *others = phase_paths(scenario)
    assert own[0].tolist() == [55_784, 216]
    assert all(path.sum(axis=1).max() <= 56_001 for path in others)
