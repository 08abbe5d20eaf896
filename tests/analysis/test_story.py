"""The headline says what happens from the scenario's own start."""

import itertools
import random
import re

import pytest

from fracepi import Scenario, analyze, simulate
from fracepi.analysis.story import Shape, story_of
from fracepi.scenario.presets import preset
from tests.plain import MODEL, curves, ends_rising, figure, is_level, peak_day, random_measure, random_scenario, words

LEAD = re.compile(r"(With the measures, )?(.*?)(?:, (?:and|but) (the .*?))?(?:: (.*))?\.")


def check_lead(lead, cases):
    top, day = max(cases), peak_day(cases)
    if match := re.fullmatch(
        r"cases (?:peak on day (\d+), fall|fall for a time), and are rising again on day (\d+)", lead
    ):
        assert (int(match[1] or 0), int(match[2])) == (day, len(cases) - 1)
        assert top > cases[-1] > cases[-2]
    elif match := re.fullmatch(r"cases peak on day (\d+)", lead):
        assert int(match[1]) == day
        assert cases[day - 1] < top > cases[day + 1]
    elif match := re.fullmatch(r"cases are still rising on day (\d+)", lead):
        assert ends_rising(cases)
        assert int(match[1]) == day
    else:
        assert {
            "cases fall": all(after < before + 1e-3 * top for before, after in itertools.pairwise(cases)) and day == 0,
            "cases never rise above their start": day == 0,
            "cases rise and level off": is_level(cases) and top > cases[0],
            "cases stay level": min(cases) > 0.999 * top,
            "there are no cases in this run": top == 0,
        }[lead]


def check_ending(fate, reason, given):
    rates, start = given["parameters"], given["initial"]
    now = rates | {
        m["parameter"]: rates[m["parameter"]] * m["factor"] for m in given["interventions"] if not m["start_day"]
    }

    def each_case(rates, susceptible):
        falls_ill = rates["onset"] / (rates["onset"] + rates["turnover"])
        stay = 1 / (rates["recovery"] + rates["dying"] + rates["turnover"])
        return rates["contact"] * susceptible * falls_ill * stay

    leaving = rates["waning"] + rates["turnover"]
    at_rest = each_case(rates, leaving / (leaving + rates["vaccination"]) if leaving else 1)
    if match := re.fullmatch(r"each case causes (.*) more at first", reason or ""):
        assert figure(match[1]) == pytest.approx(each_case(now, start["S"] / rates["people"]), abs=0.0051)
    if fate == "the disease stays":
        assert at_rest * max(1, sum(start.values()) / rates["people"]) > 1
        assert leaving > 0
    elif fate == "the outbreak dies out":
        assert (
            figure(re.search(r"causes (.*) more", reason)[1]) == pytest.approx(at_rest, rel=0.07, abs=0.0051)
            or not leaving
        )
        cases = curves(given | {"order": 1, "operator": "caputo-nabla"}, 3650)["I"]
        assert cases[-1] < 0.5 * max(cases)
    elif fate:
        assert fate == "the model does not settle"
        assert (given["operator"], rates["onset"] > 1 or given["order"] < 1) == ("caputo-delta", True)


def test_every_headline_of_random_scenarios_is_true_of_their_curves(live):
    seen = set()
    for seed in range(400):
        rng = random.Random(seed)
        given = random_scenario(rng)
        given["interventions"] = [random_measure(rng, given["days"])] if rng.random() < 0.3 else []
        if seed % 100 == 0:
            given["initial"] |= {"E": 0, "I": 0}
        scenario, found = Scenario.from_dict(given), curves(given, given["days"])
        headline = analyze(scenario).headline
        page = live("explore", scenario, validate=False)["html"]
        try:
            assert words(page["explore-lead"]).startswith(headline)
            assert headline.startswith("The model breaks down") == (found is None)
            if found:
                measures, lead, fate, reason = LEAD.fullmatch(headline).groups()
                assert bool(measures) == bool(given["interventions"])
                assert not (measures and fate)
                check_lead(lead.lower(), found["I"])
                check_ending(fate, reason, given)
                if "<dt>Peak</dt>" in page["explore-figures"]:
                    assert 0 < peak_day(found["I"]) < given["days"]
                seen.add(story_of(simulate(scenario)).shape)
        except Exception as error:
            error.add_note(f"Seed {seed}: {headline}")
            raise
    assert seen >= set(Shape) - {Shape.FLAT}


def vaccinating(immune):
    rates = {"contact": 0.3, "onset": 0.2, "recovery": 0.1, "vaccination": 0.001, "people": 1e6}
    start = {"S": 1e6 * (1 - immune) - 100, "I": 100, "R": 1e6 * immune}
    return Scenario.from_dict({"model": MODEL, "days": 300, "parameters": rates, "initial": start})


def test_a_mostly_immune_population_is_not_told_of_an_outbreak(live):
    lead = words(live("explore", vaccinating(0.8))["html"]["explore-lead"])
    assert lead.startswith("Cases fall: each case causes 0.60 more at first. This run starts with fewer")
    assert analyze(vaccinating(0.8)).long_run.startswith("If everyone can catch it, an outbreak can grow")


def test_a_verdict_under_a_large_wave_names_the_state_that_it_is_about(live):
    lead = words(live("learn", vaccinating(0), learn_part="editor")["html"]["learn-lead"])
    assert lead.startswith("Cases peak on day")
    assert "The end state, with nobody left to infect, is stable." in lead
    assert "nothing about a wave before then" in analyze(vaccinating(0)).equilibria[0].reason


def test_a_start_at_the_endemic_state_stays_level():
    scenario = Scenario.from_dict({"model": "sird"})
    resting = scenario.replace(initial=analyze(scenario).equilibria[1].state)
    assert analyze(resting).headline.startswith("Cases stay level, and the disease stays")


def test_a_start_far_above_r0_is_explained(live):
    lead = words(live("explore", preset("seiaqhrm/printed"))["html"]["explore-lead"])
    assert "starts with more susceptible people than R₀ assumes, so Rₜ is 1,913 on day 0" in lead


def test_an_endemic_level_of_less_than_one_pupil_is_not_told_as_a_disease_that_stays():
    rates = {"transmission": 0.0024, "recovery": 0.45, "disease_death": 0, "waning": 0, "births": 0.022}
    school = analyze(Scenario.from_dict({"model": "sird", "parameters": rates, "initial": {"S": 700, "I": 3, "R": 0}}))
    assert "stays" not in school.headline
    assert school.last("endemic").gist == "at under 1 case, in the end"
