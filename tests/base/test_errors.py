import re
from datetime import datetime
from typing import get_args

import pytest

from fracepi import InputError, Scenario
from fracepi.base.errors import Sought, unknown


@pytest.mark.parametrize("what", get_args(Sought))
def test_everything_that_can_be_sought_has_its_sentence(what):
    assert re.fullmatch(r"Unknown [a-z -]+ 'x'\. Choose a or b\.", str(unknown(what, "x", ["a", "b"])))


@pytest.mark.parametrize("day", ["2020-02-30", "21-03-2020", "2020-03-21T12:00", datetime(2020, 3, 21, 12)])
def test_a_bad_date_is_refused_in_our_own_words(day):
    with pytest.raises(InputError, match=r"^start_date is '.*', but it must be a real date, such as 2020-03-21\.$"):
        Scenario.from_dict({"model": "sird", "start_date": day})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (3, "The scenario is '3', but it must be an object of names and values."),
        ({"model": "sird", "days": None}, "days is empty, but it must be a whole number."),
        (
            {"model": "sird", "comparison": {"capacity_of": "beds"}},
            "In comparison: capacity_of is 'beds', but it must be 'cases' or 'hospital'.",
        ),
        (
            {"model": "sird", "comparison": {"alternatives": [{}, {"interventions": [{"factor": -1}]}]}},
            "In scenario 3 of the comparison, measure 1: factor is '-1', but it must be at least 0.",
        ),
        (
            {"model": "sird", "data": {"values": [1, "x"]}},
            "In data: entry 2 of values is 'x', but it must be a number.",
        ),
    ],
)
def test_a_refusal_is_one_sentence(data, message):
    with pytest.raises(InputError, match=f"^{re.escape(message)}$"):
        Scenario.from_dict(data)
