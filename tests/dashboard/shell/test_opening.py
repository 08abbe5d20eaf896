import pytest

from fracepi import Scenario
from fracepi.dashboard.shell.opening import left_behind
from fracepi.dashboard.views.data.choosing import Choice, read
from fracepi.dashboard.views.learn.model_editor import _start
from fracepi.models.catalogue import starter_model
from fracepi.scenario.presets import opening_scenario, preset
from fracepi.text.audience import addressing_the_page

PLAIN, DATA = preset("sird/printed"), {"values": [1, 2, 3]}


@pytest.mark.parametrize(
    ("before", "word"),
    [
        (PLAIN.replace(data=DATA), "data"),
        (PLAIN.replace(uncertainty={"fitted": {"order": [1, 0.9]}}), "fit"),
        (preset("sird/wave"), "measures"),
        (Scenario.from_dict({"model": starter_model()}), "own model"),
    ],
)
def test_what_does_not_carry_over_is_named(before, word):
    assert word in left_behind(before, PLAIN)
    assert left_behind(before, before) == left_behind(opening_scenario(), PLAIN) == ""


def test_plain_sir_keeps_the_users_data_and_names_the_model_that_it_replaces():
    mine = Scenario.from_dict({"model": starter_model().replace(name="Mine"), "data": DATA})
    opened = _start(1, mine.to_dict())["props"]["opened"]["data"]
    assert opened["scenario"]["data"] == mine.to_dict()["data"]
    assert "own model" in opened["note"]


@pytest.mark.parametrize(
    "content",
    [
        "week,n\n2024-W01,\n2024-W02,3\n2024-W03,4",
        "date,cases\n2024-01-01,1\n2024-01-01,2",
        "Naam,Datum,Punkte\nQana,2024-01-01,1\nQobo,2024-01-02,5\nQiri,2024-01-03,7",
    ],
)
def test_the_page_advises_its_own_controls_and_no_flag(client, content):
    source = {"token": client.post("/_page/upload", data=content).json["token"], "name": "a.csv"}
    with addressing_the_page():
        outcome = read(source, Choice())
    said = outcome.problem or " ".join(outcome.reading.notes)
    assert ("File format" in said, "--" in said) == (True, False)
