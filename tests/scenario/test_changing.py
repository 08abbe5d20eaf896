import warnings
from datetime import date

import numpy as np
import pandas as pd
import pytest

from fracepi import InputError, Scenario

pytestmark = pytest.mark.filterwarnings("error")

DEFAULT = Scenario.from_dict({"model": "sird"})
MASKS = {"parameter": "transmission", "factor": 0.5}
OWN = {
    "model": "sird",
    "name": "Mine",
    "days": 60,
    "order": 0.8,
    "parameters": {"recovery": 0.25},
    "initial": {"I": 5},
    "interventions": [MASKS],
    "uncertainty": {"ranges": {"parameters.recovery": [0.1, 0.3]}, "draws": 20},
    "comparison": {"title": "Plans", "capacity": 100, "alternatives": [{"name": "Nothing"}]},
}
SCENARIO = Scenario.from_dict(OWN)


@pytest.mark.parametrize(("key", "given", "lost"), [("parameters", "waning", "recovery"), ("initial", "R", "I")])
def test_replace_warns_of_the_value_that_it_resets(key, given, lost):
    with pytest.warns(UserWarning, match=rf"resets {lost} to the model's default.*updated\({key}=") as caught:
        copy = SCENARIO.replace(**{key: {given: 0.5}})
    assert getattr(copy, key) == getattr(DEFAULT, key) | {given: 0.5}
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    "changes",
    [
        {"days": 30},
        {"parameters": {"recovery": 0.5}},
        {"parameters": {"recovery": DEFAULT.parameters["recovery"]}},
        {"initial": {"I": 9, "R": 0}},
        {"model": "seirs", "parameters": {}, "initial": {}, "interventions": [], "uncertainty": None},
    ],
    ids=["other key", "named", "named as its default", "initial named", "other model"],
)
def test_replace_is_silent_where_it_discards_nothing_or_the_model_changes(changes):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        SCENARIO.replace(**changes)
    assert caught == []


def test_replace_is_silent_about_values_that_were_the_defaults():
    assert DEFAULT.replace(parameters={}, initial={}) == DEFAULT


@pytest.mark.parametrize(
    ("key", "given", "expected"),
    [
        ("days", 30, 30),
        ("parameters", {"waning": 0.5}, {"recovery": 0.25, "waning": 0.5}),
        ("initial", {"R": 7}, {"I": 5, "R": 7}),
        ("order", {"I": 0.5}, {"S": 0.8, "I": 0.5, "R": 0.8, "D": 0.8}),
        ("order", 0.6, 0.6),
        ("comparison", {"capacity": 50}, OWN["comparison"] | {"capacity": 50}),
        ("comparison", None, None),
        ("uncertainty", {"draws": 50}, OWN["uncertainty"] | {"draws": 50}),
        (
            "uncertainty",
            {"ranges": {"order": [0.5, 1]}},
            {"ranges": {"parameters.recovery": [0.1, 0.3], "order": [0.5, 1]}, "draws": 20},
        ),
        ("interventions", [], []),
    ],
)
def test_updated_keeps_everything_else(key, given, expected):
    assert SCENARIO.updated(**{key: given}) == Scenario.from_dict(OWN | {key: expected})


def test_updated_can_begin_a_comparison():
    assert DEFAULT.updated(comparison={"capacity": 50}).comparison.capacity == 50


@pytest.mark.parametrize(
    ("key", "foreign", "ordinary"),
    [
        ("days", np.int64(30), 30),
        ("days", np.array(30), 30),
        ("order", np.float32(0.5), 0.5),
        ("order", np.array([0.5, 0.6, 0.7, 0.8]), [0.5, 0.6, 0.7, 0.8]),
        ("order", pd.Series({"D": 0.8, "R": 0.7, "I": 0.6, "S": 0.5}), [0.5, 0.6, 0.7, 0.8]),
        ("parameters", {"recovery": np.float32(0.25)}, {"recovery": 0.25}),
        ("parameters", pd.Series({"recovery": 0.25}), {"recovery": 0.25}),
        ("initial", {"I": np.int32(5)}, {"I": 5}),
        ("interventions", [MASKS | {"start_day": np.uint8(3)}], [MASKS | {"start_day": 3}]),
        ("start_date", np.datetime64("2020-03-01"), date(2020, 3, 1)),
        ("start_date", np.datetime64("2020-03-01", "ns"), date(2020, 3, 1)),
        ("start_date", pd.Timestamp("2020-03-01"), date(2020, 3, 1)),
        ("data", {"values": np.arange(3)}, {"values": [0, 1, 2]}),
        ("data", {"values": pd.Series([4, 5], pd.date_range("2020-03-01", periods=2))}, {"values": [4, 5]}),
        ("uncertainty", {"ranges": {"order": np.array([0.5, 1])}}, {"ranges": {"order": [0.5, 1]}}),
    ],
)
def test_numpy_and_pandas_give_the_same_scenario_as_plain_values(key, foreign, ordinary):
    expected = Scenario.from_dict({"model": "sird", key: ordinary}).to_json()
    assert Scenario.from_dict({"model": "sird", key: foreign}).to_json() == expected
    assert DEFAULT.replace(**{key: foreign}).to_json() == expected
    assert DEFAULT.updated(**{key: foreign}).to_json() == expected


@pytest.mark.parametrize("changes", [{"days": np.True_}, {"order": np.True_}, {"parameters": {"recovery": np.True_}}])
def test_a_numpy_truth_value_is_no_number(changes):
    with pytest.raises(InputError, match=r"must be a (whole )?number"):
        DEFAULT.updated(**changes)
