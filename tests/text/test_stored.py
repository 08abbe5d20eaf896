"""The same steps give the same scenario in every language, and it reads in the language that opens it."""

import re
from datetime import date
from string import Formatter

import pytest

import fracepi
from fracepi import InputError, Scenario
from fracepi.base.progress import silent
from fracepi.dashboard.views.data.callbacks import _series, after_choosing
from fracepi.dashboard.views.data.choosing import Choice
from fracepi.dashboard.views.learn import model_editor
from fracepi.dashboard.views.policy import view as policy_view
from fracepi.data.loading import Request
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.reading import to_series
from fracepi.data.typed import to_type, typed_day, typed_number
from fracepi.inference.fit.doubts import _TANGLED_PAIRS
from fracepi.inference.fit.unknowns import offered
from fracepi.models.catalogue import starter_model
from fracepi.policy import edits
from fracepi.policy.group_measures import SCHOOLS, VACCINATION
from fracepi.scenario.presets import preset, presets
from fracepi.text import stored
from fracepi.text.language import _, catalog_of, ngettext, speaking, translated, translations
from fracepi.text.wording import listing, long_date, number
from tests import pseudo
from tests.publisher import publishing, winter_files
from tests.text.test_translating import SOURCES, english, made_up_language  # noqa: F401

UNTIDY = "Titel\nDatum;Fälle\n20.03.2020;1.250\n21.03.2020;\n22.03.2020;NA\n23.03.2020;5\n24.03.2020;7\n"


def in_both(make):
    """What it makes, which must not depend on the language."""
    usual = make()
    with speaking(pseudo.CODE):
        assert make() == usual
    return usual


def left_in_english(*texts, allowed=""):
    assert english(*texts, allowed=allowed)
    with speaking(pseudo.CODE):
        return english(*map(translated, texts), allowed=allowed)


def test_a_fits_caveats(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    caveats = in_both(
        lambda: fracepi.fit(preset("sird/fitted"), free="transmission,recovery").scenario
    ).uncertainty.caveats
    assert any("Transmission from Recovery" in caveat for caveat in caveats)
    assert left_in_english(*caveats) == {}


@pytest.mark.parametrize("name", ["ä.ö", "pasted text"])
def test_an_upload(client, name):
    token = client.post("/_page/upload", data=UNTIDY.encode("cp1252")).json["token"]

    def used():
        props = after_choosing({"token": token, "name": translated(name)}, Choice(), None, False)[1]["props"]
        first, last = props["data-span"]["value"].split()
        window = {"kind": "new", "first": first, "last": last, "population": "", "smooth": False}
        return _series(props["data-reading"]["data"], window)

    series = in_both(used)
    assert left_in_english(series.credit, series.note) == {}


def test_the_series_that_are_tracked_and_a_refusal_of_them(tmp_path):
    (path := tmp_path / "ä.ö").write_text(UNTIDY, encoding="cp1252")

    def read(first=None):
        return Request(path).several({"cases": "Fälle"}, first, None, silent)

    series = in_both(lambda: read().series)["cases"]
    assert series.note.count(". ") > 3
    assert left_in_english(series.note, series.credit, allowed="lle") == {}
    with speaking(pseudo.CODE), pytest.raises(InputError, match=r"20\.\xa0März 2020"):
        read("2021-01-01")


def test_a_publishers_series(tmp_path, monkeypatch):
    monkeypatch.setenv("FRACEPI_CACHE_DIR", str(tmp_path))
    with publishing() as server:
        monkeypatch.setenv("FRACEPI_DATA_URL", server.url)
        server.files |= winter_files()
        tracked = in_both(lambda: Request("rki-influenza").several({}, None, None, silent).series)["cases"]
        with pytest.raises(InputError, match="rki-influenza has only cases"):
            fracepi.track("rki-influenza", icu="Fallzahl")
    publisher = PUBLISHERS["rki-influenza"]
    young = in_both(lambda: to_series(publisher.read(publisher.choices().regions[1], None), "new"))
    assert "aged" in young.name
    assert left_in_english(young.name, young.credit, tracked.name, tracked.note, allowed="Fallzahl") == {}


def test_plans_brakes_groups_and_their_table(tracked_example):
    def planned(scenario):
        later = edits.add_later_plan(edits.compare_now_with_later(scenario.replace(uncertainty=None)))
        return edits.add_measure(edits.add_measure(edits.add_brake_plan(later), 0, SCHOOLS), 1, VACCINATION)

    for start in (preset("sird/fitted"), tracked_example.scenario):
        scenario = in_both(lambda start=start: planned(start))
        plans = [scenario, *scenario.alternatives()]
        names = [one.name for plan in plans for one in (plan, *plan.interventions)]
        assert any(name.startswith("From ") for name in names)
        assert left_in_english(*names, scenario.groups.name, scenario.groups.credit, scenario.groups.note) == {}
    example = next(one for _item, one in presets().values() if one.comparison).replace(uncertainty=None)
    in_both(lambda: policy_view._table(example, "a.csv"))
    assert in_both(lambda: policy_view._as_typed(example, translated(example.comparison.title), 0)) == example


def test_the_editor_keeps_the_stored_rows_and_offers_the_shares_that_a_model_has():
    def tables(key):
        return model_editor._tables({"scenario": preset(key).to_dict(), "nonce": ""})["html"]["editor-tables"]

    starter = starter_model()
    kept = in_both(lambda: re.findall(r"""data-(?:stored|rest)=("[^"]*"|'[^']*')""", tables("care/covid-19")))
    assert kept[0] == '"My Care"'
    assert (
        left_in_english("My Care", starter.name, *(one.label for one in starter.compartments + starter.parameters))
        == {}
    )
    assert 'data-key="reported"' in tables("care/covid-19")
    assert 'data-key="vaccinated"' in tables(next(key for key in presets() if key.startswith("seirv")))
    assert 'data-key="reported"' not in tables("sird/fitted")


def test_every_sentence_that_could_be_stored_finds_its_own_message():
    def filled(message, count):
        ids = [message.id] if isinstance(message.id, str) else message.id
        samples = {"lines": ngettext("line {numbers}", "lines {numbers}", 2, numbers="3, 4"), "series": _("New cases")}
        samples |= dict.fromkeys(["quantity", *"abcdef"], _("{compartment} on day 0", compartment="I"))
        samples |= dict.fromkeys(["date", "day"], long_date(date(2020, 10, 20)))
        samples |= dict.fromkeys(stored._NUMBERS, 1.5)
        samples |= {"quantities": listing(["beta", _("Memory α"), _("Effective population")])}
        samples |= {"interval": _("{low} or more", low=number(1234.5))}
        places = {name: spec for text in ids for _text, name, spec, _how in Formatter().parse(text) if name}
        values = {name: samples.get(name, 7 if spec else "'x'") for name, spec in places.items() if name != "count"}
        return _(ids[0], **values, count=count) if len(ids) == 1 else ngettext(*ids, count, **values)

    with speaking(pseudo.CODE):
        forms = stored.Reteller(pseudo.CODE, catalog_of(pseudo.CODE), translations())
    messages = [form.message for form in forms._sentences if form.message.id not in stored._OPENINGS]
    assert len(messages) > 100
    assert all(key in catalog_of(pseudo.CODE) for key in stored._NAMES | stored._OPENINGS | stored._PARTS)
    wrong = []
    for message in messages:
        for count in (1, 1200):
            text = filled(message, count)
            with speaking(pseudo.CODE):
                if translated(f"Mine. {text} Mine too.") != f"Mine. {filled(message, count)} Mine too.":
                    wrong.append((text, translated(text)))
    assert wrong == []


def test_titles_that_hold_a_word_of_the_sentence_stay_whole():
    for scenario in {one.model: one for _item, one in presets().values()}.values():
        for name in offered(scenario):

            def tangled(scenario=scenario, name=name):
                return _(_TANGLED_PAIRS[2], **dict.fromkeys("abcdef", offered(scenario)[name]))

            text = tangled()
            with speaking(pseudo.CODE):
                assert translated(text) == tangled()


@pytest.mark.parametrize(
    "text",
    [
        "From the start",
        "From day one",
        "My big model",
        "Bonn, 1.5",
        "Scenario 2b",
        "A: b.  {c} 1.5 to 2. ",
        "Data: mine.",
    ],
)
def test_a_users_own_text_stays_as_it_is(text):
    with speaking(pseudo.CODE):
        assert translated(text) == text


def test_dates_and_numbers_as_they_are_typed():
    for text in (
        "2020-10-20",
        " 20.10.2020",
        "20.10.20",
        "20. Okt. 2020",
        "20 October 2020",
        "Oct 20, 2020",
        "20/10/2020",
    ):
        assert typed_day(text) == "2020-10-20"
    unread = ["03/04/2020", "31.02.2020", "10.20.2020", "12", "soon"]
    assert [*map(typed_day, ["3.4.2020", " ", None, *unread])] == ["2020-04-03", None, None, *unread]
    numbers = ("0,5", "0.5", "1.250", "1,250", "1.250,5")
    assert [*map(typed_number, numbers), to_type(date(2020, 4, 3))] == [0.5, 0.5, 1.25, 1250, 1250.5, "2020-04-03"]
    with speaking(pseudo.CODE):
        assert [*map(typed_number, numbers), to_type(date(2020, 4, 3))] == [0.5, 0.5, 1250, 1.25, 1250.5, "03.04.2020"]


def test_the_briefing_in_another_language_from_the_command_line(cli, tmp_path):
    measure = {"parameter": "transmission", "factor": 0.5, "start_day": 9}
    given = {"model": "sird", "start_date": "2020-10-01", "interventions": [measure], "comparison": {"capacity": 1e9}}
    edits.add_later_plan(Scenario.from_dict(given)).save(file := tmp_path / "ä.json")
    for code in ("en", pseudo.CODE):
        page, table = tmp_path / f"{code}.html", tmp_path / f"{code}.csv"
        assert cli("briefing", file, "-o", page, "--table", table, "--lang", code)[0] == 0
    text = page.read_text(encoding="utf-8")
    assert '<html lang="de">' in text
    assert "1.\xa0Okt. 2020" in text
    assert english(text, allowed=SOURCES) == {}
    assert table.read_bytes() == (tmp_path / "en.csv").read_bytes()
    assert cli("briefing", file, "-o", page, "--lang", "fr")[::2] == (
        2,
        "Error: Unknown language 'fr'. Choose en or de.\n",
    )
