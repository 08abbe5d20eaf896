import pytest

from fracepi import Scenario, analyze, simulate
from fracepi.analysis.reproduction import effective_reproduction
from fracepi.models.catalogue import starter_model

THRESHOLD = 3.15e-5 * (0.1 + 3.15e-5 + 0.0789) / 26.3308


def sird(order=1.0, **parameters):
    return Scenario.from_dict({"model": "sird", "order": order, "parameters": parameters})


def verdicts(scenario):
    return [(equilibrium.kind, equilibrium.verdict) for equilibrium in analyze(scenario).equilibria]


def test_the_verdict_turns_at_r0_one():
    assert verdicts(sird(transmission=THRESHOLD * 0.9999)) == [("disease-free", "stable")]
    assert verdicts(sird(transmission=THRESHOLD)) == [("disease-free", "marginal")]
    assert verdicts(sird(transmission=THRESHOLD * 1.0001)) == [("disease-free", "unstable"), ("endemic", "stable")]


def test_fast_waning_destabilises_the_disease_free_state_although_r0_is_below_one():
    analysis = analyze(sird(0.3, transmission=1.5e-7, waning=1.3))
    assert analysis.r0 < 1
    assert analysis.equilibria[0].verdict == "unstable"
    assert "2ᵅ = 1.23" in analysis.equilibria[0].reason


def test_without_births_and_natural_deaths_everyone_is_susceptible():
    analysis = analyze(sird(births=0, natural_death=0))
    assert analysis.r0 == pytest.approx(5.116e-7 * 999_996 / 0.1789)
    assert analysis.long_run.startswith("An outbreak can grow, and return as immunity fades")
    assert analyze(sird(births=0, natural_death=0, waning=0)).long_run.startswith(
        "If everyone can catch it, an outbreak"
    )
    assert analyze(sird(births=0, natural_death=0, transmission=1e-7)).long_run.startswith("An outbreak cannot grow")


def test_a_population_that_grows_for_ever_has_no_equilibrium():
    analysis = analyze(sird(natural_death=0, disease_death=0))
    assert analysis.equilibria == ()
    assert analysis.notes[0].startswith("No equilibrium exists")


def test_disease_deaths_can_balance_births_where_no_disease_free_state_exists():
    (endemic,) = analyze(sird(natural_death=0)).equilibria
    assert endemic.state["I"] == pytest.approx(26.3308 / 0.1)


def test_without_births_the_population_dies_out():
    analysis = analyze(sird(births=0))
    assert analysis.equilibria[0].state == {"S": 0, "I": 0, "R": 0}
    assert analysis.r0 == pytest.approx(0, abs=1e-20)
    assert analysis.headline.startswith("Cases peak on day 15, and the outbreak dies out")


def test_cases_that_never_end_give_no_finite_r0():
    assert analyze(sird(recovery=0, disease_death=0, natural_death=0, births=0)).to_dict()["r0"] is None


def test_rt_is_transmission_times_the_susceptible_over_the_exit_rate():
    trajectory = simulate(sird(0.9))
    assert effective_reproduction(trajectory) == pytest.approx(5.116e-7 * trajectory.states[:, 0] / (0.1789 + 3.15e-5))


@pytest.mark.parametrize(
    ("flow", "words"),
    [
        ({"to": "S", "rate": "0.02 * N"}, "never comes to rest"),
        ({"to": "I", "rate": "1"}, "no state without cases"),
    ],
)
def test_a_growing_population_and_imported_cases_are_explained_as_such(flow, words):
    flows = [
        {"from": "S", "to": "I", "rate": "0.05 * S * I / N", "infection": True},
        {"from": "I", "to": "S", "rate": "0.1 * I"},
    ]
    model = {
        "compartments": [{"name": "S", "initial": 990}, {"name": "I", "initial": 10, "infected": True}],
        "flows": [*flows, flow, *({"from": name, "rate": f"0.01 * {name}"} for name in "SI")],
    }
    analysis = analyze(Scenario.from_dict({"model": model}))
    assert words in " ".join([analysis.long_run, *analysis.notes])


@pytest.mark.parametrize("start", [0.01, 100, 990, 9000])
def test_logistic_births_rest_at_their_capacity_from_any_start(start):
    model = {
        "compartments": [{"name": "S", "initial": start}, {"name": "I", "initial": 0, "infected": True}],
        "flows": [
            {"to": "S", "rate": "0.1 * S * (1 - N / 2000)"},
            {"from": "S", "to": "I", "rate": "0.0002 * S * I", "infection": True},
            {"from": "I", "rate": "0.1 * I"},
        ],
    }
    analysis = analyze(Scenario.from_dict({"model": model, "operator": "caputo"}))
    assert analysis.r0 == pytest.approx(4)
    assert [e.state for e in analysis.equilibria] == [
        pytest.approx({"S": 2000, "I": 0}),
        pytest.approx({"S": 500, "I": 300}),
    ]


def test_r0_after_a_flow_into_the_vaccinated_says_which_state_it_describes():
    model = starter_model().to_dict()
    model["compartments"].append({"name": "V", "initial": 0})
    model["flows"] += [{"from": "S", "to": "V", "rate": "0.04 * S"}, {"from": "V", "to": "S", "rate": "0.01 * V"}]
    analysis = analyze(Scenario.from_dict({"model": model}))
    assert analysis.r0 == pytest.approx(3 * 0.01 / 0.05)
    assert "it would be 3.00" in analysis.notes[0]
    assert not any("starts from everyone" in note for note in analysis.notes)
