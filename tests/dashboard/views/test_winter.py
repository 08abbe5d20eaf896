import pytest

import fracepi
from fracepi.dashboard.views.track.running import Asked, tracked
from fracepi.dashboard.views.winter import tables
from fracepi.dashboard.views.winter.part import to_the_forecast
from fracepi.data.publishers.weekly import Group
from fracepi.scenario.presets import opening_scenario
from tests.publisher import INFLUENZA, publishing, winter_files
from tests.synthetic import winters

CASES = winters(5)


def silent(*_):
    pass


@pytest.fixture
def publisher(tmp_path, monkeypatch):
    monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path))
    with publishing() as server:
        monkeypatch.setenv("FRACEPI_DATA_URL", server.url)
        server.files |= winter_files()
        yield server


@pytest.fixture
def winter(live, publisher):
    return lambda **options: live("track", opening_scenario(), track_part="winter", **options)


def test_nothing_is_downloaded_unasked_and_then_this_season_lies_over_the_earlier_ones(winter):
    assert winter()["props"]["winter-body"]["hidden"]
    assert tables.download(silent, again=False) == ""
    update = winter()
    assert f"Influenza, Germany: {CASES.iloc[-1]:,} cases in the week to 19 Jan 2031." in update["html"]["track-lead"]
    curves = {trace.get("name"): trace for trace in update["figures"]["chart-winter"]["data"]}
    assert curves["2030/31"]["y"] == CASES["2030-10-01":].tolist()
    assert dict(zip(curves["2029/30"]["x"], curves["2029/30"]["y"], strict=True))["2031-01-19"] == CASES["2030-01-20"]
    assert curves["Forecast"]["x"][-1] == "2031-02-16"


def test_a_state_is_kept_across_tables_that_spell_it_differently_and_dropped_where_there_is_none(winter):
    tables.download(silent, again=False)
    for illness, name in (("rki-are", "All respiratory illness, Thüringen:"), ("rki-sari", "illness, Germany:")):
        assert name in winter(illness=illness, place="Thüringen", age="0-14")["html"]["track-lead"]


def test_a_table_that_has_moved_does_not_keep_the_others_away(winter, publisher):
    del publisher.files[next(iter(winter_files()))]
    assert "404 for IfSG_Influenzafaelle.tsv" in tables.download(silent, again=False)
    assert "RSV, Germany" in winter()["html"]["track-lead"]


def test_it_leads_to_the_forecast_and_to_tracking(publisher):
    tables.download(silent, again=False)
    opened = to_the_forecast(opening_scenario(), "rki-sari", Group(age="80+"))["props"]["opened"]["data"]["scenario"]
    assert (opened["data"]["unit"], len(opened["data"]["values"])) == ("per 100,000 people", len(CASES))
    fields = {"place": "Thüringen", "last": None, "disease": "covid-19"}
    found = tracked(Asked("winter", opening_scenario(), None, 0, fields), silent)[0]
    assert (len(found.series.values), found.parameters["days_infectious"]) == (52, 2.1)
    assert found.state.sum() == pytest.approx(2e6)
    by_id = fracepi.track("rki-influenza", region="Thüringen", first=CASES.index[-52])
    assert by_id.scenario.parameters == pytest.approx(found.parameters)


@pytest.mark.parametrize(
    ("key", "region", "name", "share"),
    [
        ("rki-influenza", "thuringen, 00-14", "Influenza, Thüringen, aged 0-14", 0.002),
        ("rki-rsv", None, "RSV, Germany", 1),
        ("rki-rsv", "0-14", "RSV, Germany, aged 0-14", 0.3),
    ],
)
def test_a_publisher_is_read_by_state_and_age_with_its_weeks_of_zero(publisher, key, region, name, share):
    series = fracepi.read_data(key, region)
    assert (series.name, list(series.values)) == (name, [round(share * count) for count in CASES])


def test_severe_illness_is_read_by_cause(publisher):
    assert fracepi.read_data("rki-sari", "Influenza").name == "Severe respiratory illness, Germany, Influenza"
    with pytest.raises(fracepi.InputError, match="Unknown region 'Bayern'"):
        fracepi.read_data("rki-sari", "Bayern")


def test_its_own_button_fetches_again_on_the_same_day(winter, publisher):
    tables.download(silent, again=False)
    publisher.files[INFLUENZA] = publisher.files[INFLUENZA].replace(f"00+\t{CASES.iloc[-1]}\t", "00+\t7777\t")
    for again in (False, True):
        tables.download(silent, again)
        assert ("7,777 cases" in winter()["html"]["track-lead"]) == again


def test_the_forecast_names_its_week_and_the_tiles_their_ages(winter):
    tables.download(silent, again=False)
    shown = winter(age="0-14")["html"]
    assert "for the week to 2 Feb is" in shown["track-lead"]
    assert shown["winter-all"].count("all ages") == 4
