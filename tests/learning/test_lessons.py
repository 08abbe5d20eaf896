import json

import pytest

from fracepi import simulate
from fracepi.dashboard.shell.panel import controls
from fracepi.dashboard.views.policy.plan_editor import editor
from fracepi.learning import library as shelf
from fracepi.learning.progress import stage_of
from fracepi.models.ranges import Range
from fracepi.scenario.paths import value_at, with_value
from fracepi.scenario.presets import preset

LESSONS, PROBLEMS = shelf.library()
STEPS = {f"{key}-{k}": step for key, lesson in LESSONS.items() for k, step in enumerate(lesson.steps, start=1)}


def test_there_are_ten_sound_lessons():
    assert (len(LESSONS), PROBLEMS) == (10, [])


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


@pytest.mark.parametrize("name", STEPS)
def test_no_slider_on_show_needs_an_exponent(name):
    step = STEPS[name]
    shown = [step.scenario.parameters[rate] for rate in step.scenario.system.main_parameters]
    assert all(value == 0 or value > 0.01 for value in (*shown, step.solution))


def test_only_reproduction_numbers_are_written_with_two_decimals():
    step = STEPS["luck-1"].model_copy(update={"explanation": "{r0} {start_rt} {days_to_report}"})
    assert step.explained({"r0": 2, "start_rt": 2, "days_to_report": 3}) == "2.00 2.00 3"


def test_a_rate_per_million_is_the_same_model():
    assert simulate(STEPS["paper-1"].scenario).states == pytest.approx(simulate(preset("sird/printed")).states)


def test_moving_another_slider_is_noticed():
    step = STEPS["threshold-1"]
    assert step.check(with_value(step.scenario, "parameters.days_infectious", 5)).strayed
    assert STEPS["flattening-1"].check(preset("seihr/endemic")).strayed


def test_a_teachers_lessons_are_added_and_a_faulty_one_is_named(tmp_path, monkeypatch):
    text = (shelf._BUILT_IN / "01-threshold.toml").read_text(encoding="utf-8")
    (tmp_path / "7-mine.toml").write_text(text, encoding="utf-16")
    (tmp_path / "unreachable.toml").write_text(text.replace("solution = 2\n", "solution = 5\n"), encoding="utf-8")
    (tmp_path / "misspelt.toml").write_text(text.replace("{start_peak}", "{strat_peak}"), encoding="utf-8")
    monkeypatch.setenv("FRACEPI_LESSONS", str(tmp_path))
    lessons, (misspelt, unreachable) = shelf.library()
    assert list(lessons)[-1] == "mine"
    assert "Did you mean 'start_peak'?" in misspelt
    assert unreachable.startswith("unreachable.toml cannot be used. In step 2: At the solution")


@pytest.mark.parametrize(("r0", "stage"), [(0.5, "TRYING"), (1.2, "TRYING"), (1.7, "RIGHT"), (3.9, "TOO_FAR")])
def test_a_learner_who_passes_the_goal_is_told_to_go_back(r0, stage):
    step = STEPS["threshold-1"]
    assert stage_of(step, step.check(with_value(step.scenario, step.slider, r0)), 2).name == stage


def span_of(step):
    """That of the slider which the page builds for it."""
    parts = [*controls(step.scenario), *editor(step.scenario, 0)]
    sliders = (
        one for part in parts for one in (part, *part._traverse()) if getattr(one, "data-path", "") == step.slider
    )
    spec = json.loads(getattr(next(sliders), "data-spec"))
    return Range(*spec["range"]), spec["whole"]


@pytest.mark.parametrize("name", STEPS)
def test_wherever_the_slider_stands_the_right_prediction_is_never_marked_wrong(name):
    step = STEPS[name]
    span, is_whole = span_of(step)
    right = step.check(with_value(step.scenario, step.slider, step.solution)).right
    values = [round(value) if is_whole else value for value in span.spread(41).tolist()]
    stages = {
        value: stage_of(step, step.check(with_value(step.scenario, step.slider, value)), right) for value in values
    }
    assert [value for value, stage in stages.items() if stage.name in ("WRONG", "STRAYED")] == []
