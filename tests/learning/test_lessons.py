import pytest

from fracepi.dashboard.shell import projector
from fracepi.learning import library as shelf
from fracepi.scenario.links import from_token
from fracepi.scenario.paths import value_at, with_value
from fracepi.scenario.presets import preset

LESSONS, PROBLEMS = shelf.library()
STEPS = {f"{key}-{k}": step for key, lesson in LESSONS.items() for k, step in enumerate(lesson.steps, start=1)}


def test_there_are_six_sound_lessons():
    assert (len(LESSONS), PROBLEMS) == (6, [])


@pytest.mark.parametrize("name", STEPS)
def test_the_answer_is_the_same_wherever_the_goal_is_first_reached(name):
    step = STEPS[name]
    start, solved = (
        value_at(step.scenario, step.slider),
        step.check(with_value(step.scenario, step.slider, step.solution)),
    )
    values = [start + (step.solution - start) * k / 50 for k in range(56)]
    checks = [
        step.check(with_value(step.scenario, step.slider, round(v) if "day" in step.slider else v)) for v in values
    ]
    assert {check.right for check in checks if check.done} == {solved.right}


def test_moving_another_slider_is_noticed():
    step = STEPS["threshold-1"]
    assert step.check(with_value(step.scenario, "parameters.recovery", 0.05)).strayed
    assert STEPS["flattening-1"].check(preset("seihr/endemic")).strayed


def test_a_teachers_lessons_are_added_and_a_faulty_one_is_named(tmp_path, monkeypatch):
    text = (shelf._BUILT_IN / "1-threshold.toml").read_text(encoding="utf-8")
    (tmp_path / "7-mine.toml").write_text(text, encoding="utf-16")
    (tmp_path / "unreachable.toml").write_text(text.replace("solution = 0.18", "solution = 0.11"), encoding="utf-8")
    (tmp_path / "misspelt.toml").write_text(text.replace("{start_peak}", "{strat_peak}"), encoding="utf-8")
    monkeypatch.setenv("FRACEPI_LESSONS", str(tmp_path))
    lessons, (misspelt, unreachable) = shelf.library()
    assert list(lessons)[-1] == "mine"
    assert "Did you mean 'start_peak'?" in misspelt
    assert unreachable.startswith("unreachable.toml cannot be used. In steps[2]: At the solution")


def test_the_class_gets_the_networks_address_and_never_loopback(monkeypatch):
    def interface(address):
        return [type("Address", (), {"family": projector.socket.AF_INET, "address": address})]

    addresses = {"docker0": interface("198.51.100.1"), "lo": interface("127.0.0.1"), "wlan0": interface("192.0.2.7")}
    monkeypatch.setattr(projector.psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(
        projector.psutil, "net_if_stats", lambda: dict.fromkeys(addresses, type("State", (), {"isup": True}))
    )
    assert projector.class_addresses("0.0.0.0", 8050) == ["http://192.0.2.7:8050/", "http://198.51.100.1:8050/"]
    assert projector.class_addresses("127.0.0.1", 8050) == []


def test_a_code_that_would_be_too_dense_says_what_it_leaves_out():
    scenario = preset("sird/fitted").replace(data={"values": [k**1.7 for k in range(400)]})
    link, left_out = projector.shared_link(scenario, "http://192.0.2.7/", {})
    assert (from_token(link.partition("s=")[2]), left_out) == (scenario.replace(data=None), "its data")
