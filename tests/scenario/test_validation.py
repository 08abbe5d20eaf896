import re

import pytest

from fracepi import InputError, Scenario

MASKS = {"parameter": "transmission", "factor": 0.5}


def test_omitted_values_take_the_models_defaults():
    scenario = Scenario.from_dict({"format": 1, "model": "sird", "parameters": {"recovery": 0.2}, "initial": {"I": 5}})
    assert (scenario.operator, scenario.order) == ("caputo-delta", 1)
    assert (scenario.parameters["recovery"], scenario.parameters["waning"]) == (0.2, 0.87)
    assert scenario.initial == {"S": 686400, "I": 5, "R": 279630, "D": 0}


def test_the_order_of_keys_does_not_matter():
    scenario = Scenario.from_dict(
        {"model": "sird", "order": {"D": 0.4, "R": 0.3, "I": 0.2, "S": 0.1}, "initial": {"D": 7}}
    )
    assert scenario.orders.tolist() == [0.1, 0.2, 0.3, 0.4]
    assert scenario.state[-1] == 7


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"parameters": {"recovery": -0.1}}, "recovery is -0.1, but a rate cannot be negative."),
        ({"interventions": [MASKS | {"factor": -0.4}]}, "factor is '-0.4', but it must be at least 0."),
        ({"interventions": [MASKS | {"factor": 5000}]}, "must be at most 1000."),
        ({"start_date": "0202-03-01"}, "start_date is '0202-03-01', but it must be at least 1000-01-01."),
        ({"start_date": 0}, "In start_date: '0' is not a date."),
        ({"data": {"values": [1], "start": "86400"}}, "'86400' is not a date."),
        ({"comparison": {"capacity": 500, "capacity_of": "hospital"}}, "no compartment in hospital"),
        ({"parameters": {"recovry": 0.1}}, "Did you mean 'recovery'?"),
        ({"parameters": {"recovery": "fast"}}, "In parameters: recovery is 'fast', but it must be a number"),
        ({"parameters": {"recovery": float("nan")}}, "finite"),
        ({"parameters": {"recovery": True}}, "must be a number"),
        ({"parameters": [1]}, "must be an object"),
        ({"paramters": {}}, "Did you mean 'parameters'?"),
        ({"model": "sirdd"}, "Did you mean 'sird'?"),
        ({"model": 3}, "must be a model's id"),
        ({"operator": "caputo-dleta"}, "Did you mean 'caputo-delta'?"),
        ({"order": 0}, "above 0"),
        ({"order": 1.2}, "at most 1"),
        ({"order": {"S": 0.5}}, "no value for I, R, D"),
        ({"days": 3651}, "at most 3650"),
        ({"days": 2.5}, "whole number"),
        ({"initial": {"I": -1}}, "cannot start below zero"),
        ({"initial": {"X": 1}}, "Unknown compartment 'X'"),
        ({"format": 2}, "newer fracepi"),
        ({"format": True}, "must be 1"),
        ({"data": "germny"}, "Did you mean 'germany'?"),
        ({"interventions": [MASKS | {"parameter": "transmision"}]}, "Did you mean 'transmission'?"),
        ({"interventions": [MASKS | {"start_day": 9, "end_day": 3}]}, "must come after start_day"),
        ({"interventions": [MASKS | {"strat_day": 1}]}, "Did you mean 'start_day'?"),
    ],
)
def test_bad_input_names_its_cause(change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Scenario.from_dict({"format": 1, "model": "sird"} | change)


def test_a_scenario_needs_a_model():
    with pytest.raises(InputError, match="model is missing"):
        Scenario.from_dict({"days": 3})
