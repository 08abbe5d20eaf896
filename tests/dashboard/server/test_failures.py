"""A fault of fracepi's own is shown as such."""

import math

from fracepi.base.deadline import set_time_limit
from fracepi.base.errors import OUR_FAULT
from fracepi.dashboard.jobs.work import answer_of


def fail(*_):
    raise IndexError("planted")


def test_an_unexpected_error_in_a_callback_shows_a_message_and_sets_nothing_else(client, monkeypatch):
    monkeypatch.setattr("fracepi.dashboard.shell.opening.offer", fail)
    (save,) = (item for item in client.get("/_dash-dependencies").json if item["inputs"][0]["id"] == "save")
    asked = {
        "output": save["output"],
        "inputs": [save["inputs"][0] | {"value": 1}],
        "state": [save["state"][0] | {"value": {"model": "sird"}}],
        "changedPropIds": ["save.n_clicks"],
    }
    changes = client.post("/_dash-update-component", json=asked).json["sideUpdate"]
    assert set(changes) == {"message", "message-text"}
    assert OUR_FAULT in changes["message-text"]["children"]


def test_an_unexpected_error_in_a_job_becomes_its_failure(caplog):
    answer = answer_of(fail, lambda _: None)
    set_time_limit(math.inf)
    assert OUR_FAULT in answer["error"]
    assert "planted" in caplog.text
