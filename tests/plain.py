"""Random scenarios, and their curves as plain lists: what the product's sentences are checked against."""

import html
import re

from fracepi import Scenario, simulate

PEOPLE = 100_000
_FLOWS = [
    {"from": "S", "to": "E", "rate": "contact * S * I / people", "infection": True},
    {"from": "E", "to": "I", "rate": "onset * E"},
    {"from": "I", "to": "R", "rate": "recovery * I"},
    {"from": "I", "to": "D", "rate": "dying * I"},
    {"from": "R", "to": "S", "rate": "waning * R"},
    {"from": "S", "to": "R", "rate": "vaccination * S"},
    {"to": "S", "rate": "turnover * people"},
    *({"from": name, "rate": f"turnover * {name}"} for name in "SEIR"),
]
_RATES = ("contact", "onset", "recovery", "dying", "waning", "vaccination", "turnover", "people")
MODEL = {
    "compartments": [
        {"name": "S", "initial": 1},
        {"name": "E", "initial": 0, "infected": True},
        {"name": "I", "initial": 0, "infected": True, "case": True},
        {"name": "R", "initial": 0},
        {"name": "D", "initial": 0, "dead": True},
    ],
    "parameters": [{"name": name, "default": 0} for name in _RATES],
    "flows": _FLOWS,
}
_COUNTING = MODEL | {
    "compartments": [*MODEL["compartments"], {"name": "C", "initial": 0}],
    "flows": [*_FLOWS, {"to": "C", "rate": _FLOWS[0]["rate"]}],
}


def random_scenario(rng):
    """SEIR with deaths, and at times with waning, vaccination, births, memory, immune people or too fast a rate."""
    people = rng.choice([763, PEOPLE, PEOPLE, 83_000_000])
    recovery, immune = rng.uniform(0.05, 0.4), rng.choice([0, 0, 0, 0.5, 0.8])
    cases = people * 10 ** rng.uniform(-4, -1.5)
    return {
        "model": MODEL,
        "operator": rng.choice(["caputo-delta", "caputo-delta", "caputo-nabla"]),
        "order": rng.choice([1, 1, 1, 0.95, 0.7]),
        "days": rng.choice([20, 60, 120, 240, 400]),
        "parameters": {
            "contact": recovery * rng.choice([0.6, 1.05, 1.3, 2, 3, 3, 4]),
            "onset": rng.choice([0.2, 0.5, 0.9] * 10 + [2.4]),
            "recovery": recovery,
            "dying": rng.choice([0, 0.001, 0.02]),
            "waning": rng.choice([0, 0, 0, 0.005, 0.3]),
            "vaccination": rng.choice([0, 0, 0, 0.002]),
            "turnover": rng.choice([0, 4e-5]),
            "people": people,
        },
        "initial": {"S": people * (1 - immune), "E": cases * rng.choice([0, 1]), "I": cases, "R": people * immune},
    }


def random_measure(rng, days):
    start = rng.choice([0, 5, rng.randrange(days)])
    parameter, factors = rng.choice([("contact", [0.1, 0.3, 0.6, 0.8, 0.99, 1.3])] * 5 + [("dying", [0.5])])
    end = rng.choice([None, start + rng.randrange(5, 110)])
    return {"parameter": parameter, "factor": rng.choice(factors), "start_day": start, "end_day": end}


def curves(given, days):
    """Each compartment as a list, with C for all infections so far; or None if the run breaks down."""
    run = simulate(Scenario.from_dict(given | {"model": _COUNTING, "days": days, "comparison": None}))
    return None if run.notices else run.to_dict()["compartments"]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", markup)).split())


def figure(text):
    return float(
        text.replace(",", "")
        .replace("−", "-")
        .replace("×10", "e")
        .translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    )


def is_level(curve):
    """Over its last tenth, and at least ten days, it stays within 0.1 % of its highest value."""
    return min(curve[-max(len(curve) // 10, 10) :]) > 0.999 * max(curve)


def peak_day(curve):
    return curve.index(max(curve))


def ends_rising(curve):
    return peak_day(curve) == len(curve) - 1 and not is_level(curve)


def figures_in(markup):
    """Every number and date in the text."""
    return re.findall(r"\d+ [A-Z][a-z]{2}\b(?: \d{4})?|\d[\d,.]*", words(markup.replace("<", " <")))
