"""The data's way through the form: a source is read, the reading is previewed, and the series is put to use."""

import secrets
from dataclasses import asdict, fields, replace
from typing import Any

from dash import Dash, Input, Output, State
from dash.exceptions import PreventUpdate

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress
from fracepi.charts.fitting import series_figure
from fracepi.charts.theme import theme_for
from fracepi.dashboard.jobs.staging import share_download
from fracepi.dashboard.jobs.work import Result, as_job
from fracepi.dashboard.shell.callbacks import Answer, in_page
from fracepi.dashboard.shell.opening import SCENARIO, replacing
from fracepi.dashboard.shell.widgets import choices
from fracepi.dashboard.views.data import form
from fracepi.dashboard.views.data.choosing import (
    Choice,
    Source,
    data_html,
    periods_on_offer,
    publisher_of,
    question_html,
    read,
)
from fracepi.data.download import cached
from fracepi.data.flags import flags
from fracepi.data.meaning import meaning_of, note_on_rate
from fracepi.data.reader.options import Choices
from fracepi.data.reading import Reading, to_series
from fracepi.data.series import Series, refuse_too_long
from fracepi.data.typed import people_to_type, typed_day, typed_people
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.switching import switch_data
from fracepi.text.language import _, translated

Json = dict[str, Any]
_WINDOW = {"kind": "value", "first": "value", "last": "value", "population": "value", "smooth": "checked"}
_CHOICE = {field.name: "value" for field in fields(Choice)}


@as_job
def _download(progress: Progress, key: str) -> Result:
    publisher = publisher_of(key)
    note = publisher.fetch(progress, again=True)
    for address in publisher.addresses:
        share_download(cached(address))
    source = {"publisher": key, "name": translated(publisher.name), "note": note, "nonce": secrets.token_hex(4)}
    return Result(props={"data-source": {"data": source}})


def _offering(offered: Choices) -> dict[str, Json]:
    columns = {"data": form.column_choices(offered), "disabled": not offered.columns}
    return {"data-form": {"hidden": False}, "data-column": columns, **form.offering("data", offered)}


def after_choosing(source: Source, choice: Choice, before: Choice | None, has_own_dates: bool) -> tuple[Choice, Answer]:
    """Another region keeps what the numbers are, and another region or column keeps dates that the user has set."""
    outcome = read(source, choice.following(before))
    props: dict[str, Json] = {"data-chosen": {"data": {"source": source, "choice": asdict(outcome.choice)}}}
    if before is None:
        props |= {"data-smooth": {"checked": False}, "data-form": {"hidden": True}, "data-population": {"value": ""}}
    if outcome.offered is not None:
        props |= _offering(outcome.offered)
    if (reading := outcome.reading) is None:
        props |= {"data-reading": {"data": {"error": outcome.problem}}, "data-format": {"open": True}}
        return outcome.choice, {"props": props}

    meaning = meaning_of(reading)
    periods = periods_on_offer(reading, meaning.kind)
    keeps_dates = has_own_dates and before is not None and before.format == choice.format
    props |= {
        "data-reading": {"data": reading.to_dict()},
        "data-span": {"data": choices(periods), "value": None if keeps_dates else next(iter(periods))},
    }
    if before is None or choice.region != before.region or (reading.population and choice.format != before.format):
        props["data-population"] = {"value": "" if meaning.kind == "rate" else people_to_type(reading.population)}
    keeps_kind = before is not None and before == replace(choice, region=before.region)
    if not keeps_kind:
        props["data-kind"] = {"value": None if meaning.other else meaning.kind}
    return outcome.choice, {"props": props}


def _series(reading: Json, window: Json) -> Series:
    """The population is the one in its box."""
    if "error" in reading:
        raise InputError(reading["error"])
    if not window["kind"]:
        raise InputError(_("Choose what the numbers are."))
    population = typed_people(window["population"])
    known = Reading.from_dict(reading | {"population": None})
    first, last = typed_day(window["first"]), typed_day(window["last"])
    series = to_series(known, window["kind"], first, last, population, window["smooth"])
    refuse_too_long(series)
    return series


def previewed(reading: Json, window: Json, is_dark: bool) -> Answer:
    try:
        series = _series(reading, window)
    except InputError as error:
        known = None if "error" in reading or window["kind"] else Reading.from_dict(reading)
        question = question_html(known, meaning_of(known), "data-kind") if known else ""
        problem = None if question else str(error)
        props: dict[str, Json] = {"data-problem": {"children": problem}, "data-preview": {"hidden": True}}
        return {"html": {"data-notes": "", "data-question": question}, "props": props}
    known = Reading.from_dict(reading)
    guess = meaning_of(known)
    is_a_guess = guess.kind == window["kind"] and not (guess.is_given or guess.other)
    notes = [
        _("What the numbers are is a first guess. Please check it above.") if is_a_guess else "",
        *known.notes,
        note_on_rate(known, window["kind"]),
        translated(series.note),
    ]
    return {
        "html": {"data-notes": data_html("preview", series, flags(series), notes), "data-question": ""},
        "props": {"data-problem": {"children": None}, "data-preview": {"hidden": False}},
        "figures": {"chart-data": series_figure(theme_for(is_dark), series)},
    }


def _using(given: Json, series: Series | None) -> Answer:
    scenario = Scenario.from_dict(given)
    answer = replacing(scenario, switch_data(scenario, series))
    answer["props"]['{"option":"fit_part"}'] = {"value": "fit"}
    return answer


def _each(kind: type[Input | Output | State], controls: dict[str, str]) -> Json:
    return {name: kind(f"data-{name}", prop) for name, prop in controls.items()}


def register(app: Dash) -> None:
    form.DOWNLOAD.register(app, _download, State("data-publisher", "value"))
    period = {"span": "value", "first": "value", "last": "value"}
    in_page(app, "periodChanged", *_each(Output, period).values(), *_each(Input, period).values())

    @app.callback(
        output={"choice": _each(Output, _CHOICE), "answer": form.READ.output(app)},
        inputs={"source": Input("data-source", "data"), "choice": _each(Input, _CHOICE)},
        state={"last": State("data-chosen", "data"), "span": {p: State("data-span", p) for p in ("value", "data")}},
        running=[(Output("data-busy", "hidden"), False, True)],
    )
    def choose(source: Source | None, choice: Json, last: Json | None, span: Json) -> Json:
        if not source:
            raise PreventUpdate
        before = Choice(**last["choice"]) if last and last["source"] == source else None
        has_own_dates = bool(span["data"]) and span["value"] != span["data"][0]["value"]
        chosen, answer = after_choosing(source, Choice(**choice), before, has_own_dates)
        return {"choice": asdict(chosen), "answer": answer}

    @app.callback(
        output=form.PREVIEW.output(app),
        inputs={
            "reading": Input("data-reading", "data"),
            "window": _each(Input, _WINDOW),
            "scheme": Input("theme", "forceColorScheme"),
        },
    )
    def preview(reading: Json | None, window: Json, scheme: str) -> Answer:
        if not reading:
            raise PreventUpdate
        return previewed(reading, window, scheme == "dark")

    @app.callback(
        output=form.USE.output(app),
        inputs={"_clicks": Input("data-use", "n_clicks")},
        state={"scenario": SCENARIO, "reading": State("data-reading", "data"), "window": _each(State, _WINDOW)},
    )
    def use(_clicks: int, scenario: Json, reading: Json, window: Json) -> Answer:
        return _using(scenario, _series(reading, window))

    @app.callback(form.USE_GERMANY.output(app), Input("data-germany", "n_clicks"), SCENARIO)
    def use_germany(_clicks: int, scenario: Json) -> Answer:
        return _using(scenario, None)
