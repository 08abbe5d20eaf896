"""Under a made-up translation, nothing that the dashboard or the briefing shows is left in English."""

import json
import random
import re
from datetime import date

import pytest

import fracepi
from fracepi import InputError, Scenario
from fracepi.dashboard.server.application import VIEWS, create_app
from fracepi.dashboard.server.document import _script_translations
from fracepi.dashboard.shell import panel
from fracepi.dashboard.views.data.callbacks import after_choosing, previewed
from fracepi.dashboard.views.data.choosing import Choice
from fracepi.dashboard.views.fit import view as fit_view
from fracepi.dashboard.views.forecast import part as forecast_view
from fracepi.dashboard.views.learn import model_editor
from fracepi.dashboard.views.policy import plan_editor
from fracepi.learning.library import library
from fracepi.models.catalogue import catalogue
from fracepi.policy.edits import add_brake_plan, add_plan_with
from fracepi.policy.group_measures import SCHOOLS, SHIELDING, VACCINATION
from fracepi.policy.measures import CONTACTS, with_measure
from fracepi.scenario.links import to_token
from fracepi.scenario.paths import with_value
from fracepi.scenario.presets import preset, presets
from fracepi.text import extraction, glossary, language
from fracepi.text.language import _, ngettext, speaking
from fracepi.text.rendering import Template
from fracepi.text.wording import day_name, in_sentence, number
from tests import pseudo
from tests.plain import random_measure, random_scenario
from tests.synthetic import noisy, waves

HEADERS = {"Accept-Language": "de-AT, en;q=0.5"}
SHOWN_PROPS = {"children", "label", "placeholder", "thumbLabel", "title", "text", "ticktext", "name", "hovertemplate"}
MONTHS = "Jan Feb Apr Mai Juni Juli Aug Sept Okt Nov Dez"  # in the made-up language's own dates
NAMES = "fracepi doi ABC UTF exp log sqrt sin cos min max " + " ".join(
    f"{entry.paper.authors} {entry.paper.title} {entry.paper.published} {entry.paper.doi}"
    for entry in catalogue().values()
    if entry.paper
)
SOURCES = "Ferguson Imperial College Report Biggerstaff Guerra Lancet BMC Infectious Diseases ICU"


@pytest.fixture(scope="module", autouse=True)
def made_up_language(tmp_path_factory):
    def forget():
        for cached in (language.languages, language.catalog_of, language._translations_into, glossary._glossary_in):
            cached.cache_clear()
        _script_translations.cache_clear()

    folder = tmp_path_factory.mktemp("locales")
    pseudo.write_catalog(folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(language, "LOCALES", folder)
        forget()
        yield
    forget()


@pytest.fixture(scope="module")
def client(made_up_language):
    return create_app().server.test_client()


def shown(value, is_shown=False):
    """The texts among the props of components and figures."""
    value = value.to_plotly_json() if hasattr(value, "to_plotly_json") else value
    if isinstance(value, dict):
        return [text for key, inner in value.items() for text in shown(inner, key in {*SHOWN_PROPS, "aria-label"})]
    if isinstance(value, list | tuple):
        return [text for inner in value for text in shown(inner, is_shown)]
    return [value] if is_shown and isinstance(value, str) else []


def english(*texts, allowed=""):
    """With the start of the text that each word stands in."""
    known = set(re.findall("[A-Za-z]+", f"{MONTHS} {NAMES} {allowed}"))
    return {word: text.strip()[:60] for text in texts for word in pseudo.english_in(text) - known}


def texts_of(answer):
    return [*answer.get("html", {}).values(), *shown([answer.get("figures"), answer.get("props")])]


@pytest.fixture
def ask(client):
    def live(view, scenario, **options):
        asked = {"scenario": scenario.to_dict(), "options": options}
        return texts_of(client.post(f"/_page/live/{view}", json=asked, headers=HEADERS).json)

    return live


def test_the_document_and_the_layout(client):
    document, layout = client.get("/", headers=HEADERS).text, client.get("/_dash-layout", headers=HEADERS).json
    views = [client.post(f"/_page/view/{view.id}", headers=HEADERS).json for view in VIEWS]
    assert '<html lang="de"' in document
    assert english(document, *shown([layout, *views]), allowed="English") == {}
    for_scripts = json.loads(re.search(r'id="translations">(.*?)</script>', document)[1])
    assert for_scripts["Making the code…"] == pseudo.widened("Making the code…")
    assert "Copy link" not in for_scripts
    assert "Copy link" in shown(client.get("/_dash-layout").json)
    assert english("Copy link")


@pytest.mark.parametrize("key", presets())
def test_every_view_of_every_example_with_its_controls_and_its_briefing(ask, key):
    scenario = preset(key)
    acting = with_measure(scenario.replace(uncertainty=None), CONTACTS).replace(comparison={"capacity": 160})
    compared = {"orders": "0.5,77", "operators": "all", "pins": to_token(preset("sird/wave")) + "~1.cut"}
    texts = ask("explore", scenario, rt=True, model_open=True, compartments=True, **compared)
    for part in ("spectrum", "map", "bifurcation", "portrait", "theorems"):
        texts += ask("stability", scenario, stability_part=part, map_size=6, dragging="days")
    texts += (
        ask("fit", scenario)
        + ask("fit", scenario, fit_part="data")
        + ask("track", scenario, track_part="forecast", origin=-9)
    )
    texts += (
        ask("policy", scenario) + ask("policy", acting) + ask("policy", acting, policy_part="needs", dragging="days")
    )
    with speaking(pseudo.CODE):
        texts += shown([panel.controls(scenario), plan_editor.editor(scenario, 0), plan_editor.editor(acting, 0)])
        texts += [*map(fracepi.briefing, (scenario, acting))]
        texts += texts_of(model_editor._tables({"scenario": scenario.to_dict(), "nonce": ""}))
    assert english(*texts, allowed=" ".join([*scenario.parameters, SOURCES])) == {}


def test_a_tracked_scenario(ask, tracked_example):
    scenario = tracked_example.scenario
    acting = with_measure(scenario.replace(uncertainty=None), CONTACTS).updated(comparison={"capacity": 600})
    texts = [text for view in ("track", "explore", "stability", "policy") for text in ask(view, acting)]
    braking = add_brake_plan(acting)
    texts += ask("policy", braking) + ask("policy", scenario) + ask("policy", scenario, policy_part="back")
    texts += ask("track", scenario, today=-200) + ask("track", scenario.replace(order=3)) + ask("fit", acting)
    with speaking(pseudo.CODE):
        texts += [*shown(panel.controls(scenario)), fracepi.briefing(braking), fracepi.briefing(scenario)]
        texts += shown([plan_editor.editor(braking, 0), plan_editor.editor(scenario, 0)])
    assert english(*texts, allowed=" ".join([*scenario.parameters, SOURCES])) == {}


def test_groups_and_chance(ask, tracked_example):
    texts = ask("explore", preset("sird/fitted").replace(chance={"runs": 5}))
    for scenario in (preset("care/covid-19").replace(chance={"runs": 5}), tracked_example.scenario):
        for name in (SCHOOLS, SHIELDING, VACCINATION):
            scenario = add_plan_with(scenario.replace(uncertainty=None), name)
        texts += [text for view in ("explore", "stability", "fit", "policy") for text in ask(view, scenario)]
        texts += ask("policy", scenario, policy_part="whom") + ask("stability", scenario, stability_part="map")
        with speaking(pseudo.CODE):
            texts += [*shown(plan_editor.editor(scenario, 0)), fracepi.briefing(scenario)]
    assert english(*texts, allowed=SOURCES) == {}


def test_the_lessons_the_glossary_and_the_papers(ask):
    scenario = preset("sird/fitted")
    texts = ask("learn", scenario) + ask("learn", scenario, learn_part="glossary")
    for key, lesson in library()[0].items():
        for position, step in enumerate(lesson.steps, start=1):
            for at in (step.scenario, with_value(step.scenario, step.slider, step.solution), scenario):
                texts += ask("learn", at, lesson=key, step=str(position), prediction=0)
    assert english(*texts, *ask("stability", scenario, stability_part="papers")) == {}


def test_random_scenarios_and_comparisons(ask):
    texts = []
    for seed in range(60):
        rng = random.Random(seed)
        given = random_scenario(rng)
        first, second = (random_measure(rng, given["days"]) for _measure in range(2))
        comparison = {"capacity": rng.choice([0, 300, 5000]), "alternatives": [{"interventions": [second]}]}
        texts += ask("learn", Scenario.from_dict(given), learn_part="editor")
        texts += ask("policy", Scenario.from_dict(given | {"interventions": [first], "comparison": comparison}))
    assert english(*texts, allowed=" ".join([*given["parameters"], *map(str.title, given["parameters"])])) == {}


def test_what_jobs_answer_in_the_language_that_they_are_given(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    monkeypatch.setattr("fracepi.dashboard.jobs.work._REPORT_EVERY", -1)
    monkeypatch.setattr("fracepi.dashboard.jobs.work.set_time_limit", lambda seconds: None)
    printed, doing = preset("sird/printed"), set()
    rising = printed.replace(data={"values": [300 * 1.05**day for day in range(40)]})
    weekly = printed.replace(data={"kind": "new", "first_day": 1, "start": "2020-02-29", "values": waves(120)})
    jobs = [
        *((fit_view._fit, s.to_dict(), [], "squares") for s in (rising, printed.replace(data=noisy(0).data))),
        (fit_view._test_memory, printed.to_dict(), [], "squares"),
        (forecast_view._backtest, weekly.to_dict()),
    ]
    answers = [work(lambda progress: doing.add(progress[1]), 1, pseudo.CODE, *values) for work, *values in jobs]
    assert all(answer["html"] for answer in answers)
    assert english(*doing, *(text for answer in answers for text in texts_of(answer)), allowed="Made data") == {}


def test_what_is_said_of_a_file(client):
    content = "Titel\nDatum;Fälle\n20.03.2020;1.250\n21.03.2020;-8\n22.03.2020;NA\n23.03.2020;5\n".encode("cp1252")
    source = {"token": client.post("/_page/upload", data=content).json["token"], "name": "ä"}
    window = {"kind": "new", "first": "", "last": "", "population": "", "smooth": False}
    after_choosing(source, Choice(), None, False)  # what is cached now is English
    with speaking(pseudo.CODE):
        answer = after_choosing(source, Choice(), None, False)[1]
        preview = previewed(answer["props"]["data-reading"]["data"], window, False)
    assert preview["html"]["data-notes"].count("<p") > 6
    assert english(*texts_of(answer), *texts_of(preview), allowed="lle Datum") == {}


@pytest.mark.parametrize("change", [{"days": 0}, {"order": 2}, {"start_date": "2020-13-01"}, {"parameters": []}])
def test_refusals(change):
    with speaking(pseudo.CODE), pytest.raises(InputError) as refusal:
        Scenario.from_dict({"model": "sird"} | change)
    assert english(str(refusal.value), allowed=" ".join(change).replace("_", " ")) == {}


def test_numbers_dates_and_nouns_follow_the_language():
    with speaking("de"):
        assert (number(33966), number(0.82), day_name(2, date(2020, 10, 18))) == ("33.966", "0,82", "20.\xa0Okt. 2020")
        assert (_("{a:,} {b:g} {c}", a=1234, b=0.5, c="1.5"), in_sentence("Fälle")) == ("1.234 0,5 1.5", "Fälle")
    with speaking("xx"):
        assert number(33966) == "33,966"


def test_a_new_catalog_takes_its_languages_own_plurals_and_keeps_its_translations(tmp_path, monkeypatch):
    for module in (extraction, language):
        monkeypatch.setattr(module, "LOCALES", tmp_path)
    forms = "{count:,} value:", "{count:,} values:"
    monkeypatch.setattr(extraction, "messages", lambda: pseudo.catalog_with(forms, "Reset {label}"))
    path = extraction.update("pl")
    text = re.sub(r'msgstr\[(\d)\] ""', r'msgstr[\1] "form \1"', path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    extraction.update("pl")
    monkeypatch.setattr(language, "languages", lambda: ("en", "pl"))
    with speaking("pl"):
        assert [ngettext(*forms, count) for count in (1, 2, 5)] == ["form 0", "form 1", "form 2"]
        assert _("Reset {label}", label="x") == "Reset x"


def test_a_users_text_stays_text_in_a_templates_message():
    series = fracepi.read_data([1, 2]).replace(credit="<b>{x}</b>")
    with speaking(pseudo.CODE):
        assert "&lt;b&gt;{x}&lt;/b&gt;" in Template("dashboard/views/data/data.html")("preview", series, [], [])
