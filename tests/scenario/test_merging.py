import pytest

from fracepi import InputError
from fracepi.scenario.merging import merged
from fracepi.scenario.presets import preset

BEFORE = preset("sird/printed").replace(uncertainty={"ranges": {"parameters.recovery": [0.05, 0.1]}})
AFTER = BEFORE.replace(
    parameters=BEFORE.parameters | {"recovery": 0.2},
    order=0.9,
    uncertainty={"fitted": {"parameters.recovery": [0.9, 1.1]}, "caveats": ["Mind this."]},
)


def test_without_edits_the_fit_is_taken_whole():
    assert merged(BEFORE, BEFORE, AFTER) == AFTER


def test_edits_to_what_the_fit_did_not_change_are_kept():
    edits = {
        "name": "Mine",
        "days": 200,
        "interventions": [{"parameter": "transmission", "factor": 0.5}],
        "comparison": {"capacity": 5000},
    }
    ranges = {"parameters.waning": [0.1, 0.2]}
    current = BEFORE.replace(
        **edits,
        parameters=BEFORE.parameters | {"waning": 0.15, "recovery": 0.5},
        uncertainty={"ranges": BEFORE.uncertainty.to_dict()["ranges"] | ranges},
    )
    assert merged(current, BEFORE, AFTER) == AFTER.replace(
        **edits,
        parameters=AFTER.parameters | {"waning": 0.15},
        uncertainty=AFTER.uncertainty.to_dict() | {"ranges": ranges},
    )


def test_a_fit_of_another_model_is_refused():
    with pytest.raises(InputError, match="model has changed"):
        merged(preset("seirs/endemic"), BEFORE, AFTER)
