import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fracepi import InputError
from fracepi.base.progress import silent
from fracepi.dashboard.views.track.own_file import FIELDS, mapping_for, several_from
from fracepi.dashboard.views.track.running import Asked, tracked
from fracepi.data.reader.options import Format
from fracepi.inference.fit.method import fit
from fracepi.models.catalogue import catalogue
from fracepi.models.operators import OPERATORS
from fracepi.models.ranges import range_of
from fracepi.policy.edits import compare_now_with_later
from fracepi.scenario.editing import as_own_model, with_model
from fracepi.scenario.presets import opening_scenario, preset
from fracepi.scenario.switching import switch_data, switch_operator
from tests.publisher import epidemic_files, publishing
from tests.reference import FIXTURES
from tests.synthetic import epidemic, waves

WEEKS = (FIXTURES / "inputs/rising_weeks.csv").read_bytes()


def test_the_page_leads_with_rt_and_marks_the_days_that_are_too_recent(live, tracked_example):
    shown = live("track", tracked_example.scenario)
    assert re.search(r"each case caused about 1\.\d more \(.*doubling every \d+ days", shown["html"]["track-lead"])
    assert "made-up" in shown["html"]["track-lead"]
    (unseen, _one) = shown["figures"]["chart-track-rt"]["layout"]["shapes"]
    assert (unseen["x0"], unseen["x1"]) == ("2031-07-13", "2031-07-21")


def test_an_earlier_today_shows_what_followed_on_its_own_dates(live, tracked_example):
    scenario = tracked_example.scenario
    shown, beds = live("track", scenario, today=-100), scenario.tracked_series["icu"].values
    followed = shown["figures"]["chart-track-beds"]["data"][-1]
    assert "12 Apr 2031" in shown["html"]["track-today"]
    assert (followed["x"][0], followed["y"]) == ("2031-04-13", list(beds[-100:-72]))
    assert f"there were {beds[-73]:.0f}." in shown["html"]["track-beds"]
    assert "Continue from this day" in live("track", scenario, today=-9999)["html"]["track-today"]


def test_moved_sliders_withdraw_the_estimate(live, tracked_example):
    moved = tracked_example.scenario.updated(parameters={"transmission": 2})
    assert "no longer follows the data" in live("track", moved)["html"]["track-lead"]
    assert "no forecast" in live("track", moved)["html"]["track-beds"]
    assert "no longer follows the data" in live("policy", moved, dragging="order")["html"]["policy-lead"]


@settings(max_examples=40)
@given(data=st.data())
def test_any_slider_position_on_a_tracked_scenario_gives_a_page_without_nan(live, tracked_example, data):
    parameter = data.draw(st.sampled_from(catalogue()["care"].model.parameters))
    value = data.draw(st.sampled_from(range_of(parameter, parameter.default).spread(5).tolist()))
    more = {"operator": data.draw(st.sampled_from(list(OPERATORS))), "days": data.draw(st.sampled_from([7, 600]))}
    scenario = tracked_example.scenario.updated(parameters={parameter.name: value}, **more)
    for view in ("track", "explore", "policy"):
        assert live(view, scenario, validate=False, dragging="days")["html"]


def test_other_data_another_model_and_another_operator_leave_what_they_must(tracked_example):
    scenario = tracked_example.scenario
    other = switch_data(scenario, None)
    assert (other.tracking, other.over_time, other.more_data) == (None, {}, ())
    edited, note = with_model(scenario, as_own_model(scenario))
    assert (edited.tracking, edited.over_time, edited.uncertainty) == (None, scenario.over_time, scenario.uncertainty)
    assert "Track no longer" in note
    lowered, was_lowered = switch_operator(preset("care/covid-19").replace(order=4).to_dict(), "caputo")
    assert (lowered.order, was_lowered) == (1, True)


@pytest.mark.parametrize(
    ("values", "words"), [(waves(420), "several waves"), ([100 * 1.05**day for day in range(40)], "still rising")]
)
def test_a_fit_of_one_wave_leads_to_tracking(live, monkeypatch, values, words):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 4)
    scenario = opening_scenario().replace(data={"kind": "new", "first_day": 1, "values": values})
    assert any(words in warning and "See fracepi track" in warning for warning in fit(scenario).warnings)
    assert ("Track these data" in live("fit", scenario)["html"]["fit-lead"]) == (words == "several waves")
    assert live("track", scenario)["props"]["track-in-use-box"] == {"hidden": False}


def test_tracking_the_same_days_again_keeps_the_plans_and_their_names(tracked_example):
    plans = compare_now_with_later(tracked_example.scenario)
    found, _note = tracked(Asked("again", plans, None, 0, {}), silent)
    assert (found.name, found.interventions, found.comparison) == ("Act now", plans.interventions, plans.comparison)


def test_another_day_in_the_same_place_keeps_the_number_of_beds(tracked_example, monkeypatch, tmp_path):
    with publishing() as publisher:
        monkeypatch.setenv("FRACEPI_DATA_URL", publisher.url)
        monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path))
        publisher.files |= epidemic_files(epidemic(0, 100), 20_000_000)

        def germany(before):
            return tracked(Asked("rki", before, None, 0, {"last": "", "disease": ""}), silent)[0]

        elsewhere = tracked_example.scenario.updated(comparison={"capacity": 300})
        assert not (first := germany(elsewhere)).capacity
        assert germany(first.updated(comparison={"capacity": 5000})).capacity == 5000


def test_explore_calls_no_other_compartment_intensive_care(live):
    care = preset("care/covid-19")
    model = as_own_model(care).to_dict()
    model["compartments"][4]["hospital"] = True
    shown = [live("explore", scenario)["figures"] for scenario in (care, care.replace(model=model))]
    assert ["chart-care-icu" in figures for figures in shown] == [True, False]


def test_continuing_from_an_earlier_day_keeps_the_beds(tracked_example):
    before = tracked_example.scenario.updated(comparison={"capacity": 300})
    found, _note = tracked(Asked("again", before, None, -400, {}), silent)
    assert (found.today, found.capacity, found.capacity_of) == (before.today - 400, 300, "hospital")


def test_a_second_file_inherits_neither_the_population_nor_the_format(client):
    first, second = ({"token": client.post("/_page/upload", data=WEEKS).json["token"], "name": n} for n in "ab")
    settings = dict.fromkeys(Format.model_fields) | {"blank": "zero"}
    before = {"source": first, **settings}
    assert "track-population" not in mapping_for(first, settings | {"decimal": "."}, before)["props"]
    props = mapping_for(second, settings, before)["props"]
    assert (props["track-population"], props["track-blank"]) == ({"value": ""}, {"value": None})


def test_a_file_that_can_be_read_in_two_ways_is_not_tracked_until_the_user_has_said_which(client):
    source = {"token": client.post("/_page/upload", data=WEEKS).json["token"], "name": "a.csv"}
    fields = dict.fromkeys(FIELDS) | {"column-cases": "cases", "population": "8.9 million"}
    with pytest.raises(InputError, match="Choose what the numbers are"):
        several_from(source, fields, None)
    found = several_from(source, fields | {"kind-cases": "cumulative"}, None)
    assert (found.population, found.series["cases"].values[-1]) == (8_900_000, 1896)
