"""The form for an uploaded file: which column is which series, and what each counts."""

from functools import partial
from typing import Any

from dash import Dash, Input, State, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.widgets import population_box, row, select, slot
from fracepi.dashboard.views.data.choosing import Choice, question_html, uploaded
from fracepi.dashboard.views.data.form import column_choices, file_format, kind_select, offering
from fracepi.data.meaning import meaning_of
from fracepi.data.reader.options import Format
from fracepi.data.reading import Reading
from fracepi.data.roles import KINDS_OF, columns_to_track, read_columns
from fracepi.data.series import ROLES, Role, role_title
from fracepi.data.several import Several, together
from fracepi.data.sources import File
from fracepi.data.typed import people_to_type, typed_people
from fracepi.text.language import _, pgettext

Json = dict[str, Any]
_MAPPED, _MEANT = Channel("track-mapped"), Channel("track-meant")
_FORMAT = tuple(Format.model_fields)
_COUNTED: tuple[Role, ...] = ("cases", "deaths")
"""The series that can come as more than one kind."""
_CHOICES = ("region", *(f"column-{role}" for role in ROLES), *(f"kind-{role}" for role in _COUNTED))
FIELDS = ("population", *_CHOICES, *_FORMAT)
"""Each is the control `track-<field>`."""


def layout(start: Component) -> Component:
    columns = (
        select(f"track-column-{role}", role_title(role), placeholder=pgettext("column", "None"), clearable=True)
        for role in ROLES
    )
    labels = {"cases": _("The cases are"), "deaths": _("The deaths are")}
    kinds = (kind_select(f"track-kind-{role}", labels[role], KINDS_OF[role]) for role in _COUNTED)
    parts = [
        html.H2(id="track-file-name"),
        html.Div(id="track-problem", className="notice", role="alert"),
        row(*columns, select("track-region", _("Region"), searchable=True, limit=300), class_name="form"),
        slot("track-question"),
        row(*kinds, population_box("track-population"), start, class_name="form"),
        file_format("track"),
        *(dcc.Store(id=f"track-{name}") for name in ("source", "offered", "judged")),
        _MAPPED.store(),
        _MEANT.store(),
    ]
    return html.Div(parts, id="track-mapping", hidden=True)


def _file(source: Json, fields: Json) -> File:
    return uploaded(source, Format.from_dict({name: fields[name] for name in _FORMAT}))


def mapping_for(source: Json, settings: Json, before: Json | None = None) -> Answer:
    """The form, filled in by the headings. Nothing that was set for the file `before` carries over to another."""
    props: dict[str, Json] = {"track-mapping": {"hidden": False}, "track-file-name": {"children": source["name"]}}
    if before is None or before["source"] != source:
        settings = dict.fromkeys(_FORMAT)
        props |= {f"track-{name}": {"value": None} for name in _FORMAT} | {"track-population": {"value": ""}}
    props["track-offered"] = {"data": {"source": source, **settings}}
    file, problem = _file(source, settings), None
    try:
        offered = file.choices()
    except InputError as error:
        props |= {f"track-column-{role}": {"data": [], "value": None} for role in ROLES}
        return {"props": props | {"track-problem": {"children": str(error)}, "track-format": {"open": True}}}
    region = Choice().among(offered).region
    try:
        likely = columns_to_track(partial(file.read, region), offered)
    except InputError as error:
        likely, problem = {}, str(error)
    props |= {f"track-column-{role}": {"data": column_choices(offered), "value": likely.get(role)} for role in ROLES}
    for name, more in offering("track", offered).items():
        props[name] = props.get(name, {}) | more
    props["track-region"]["value"] = region
    return {"props": props | {"track-problem": {"children": problem}}}


def _read(offered: Json, chosen: Json, role: Role) -> Reading | None:
    """What cannot be read is refused when it is to be tracked."""
    try:
        column = chosen[f"column-{role}"]
        return _file(offered["source"], offered).read(chosen["region"], column) if column else None
    except InputError:
        return None


def meanings_for(offered: Json, chosen: Json, before: Json | None) -> Answer:
    """What each column counts, or the question. An answer holds until the file or the column is another."""
    judged = {role: [offered, chosen[f"column-{role}"]] for role in _COUNTED} | {"region": [offered, chosen["region"]]}
    changed = {key for key in judged if before is None or before[key] != judged[key]}
    props: dict[str, Json] = {"track-judged": {"data": judged}}
    questions = ""
    for role in _COUNTED:
        kind, reading = chosen[f"kind-{role}"], None
        if role in changed or not kind or (role == "cases" and "region" in changed):
            reading = _read(offered, chosen, role)
        meaning = reading and meaning_of(reading, role=role)
        if role in changed:
            kind = meaning.kind if meaning and not meaning.other and meaning.kind in KINDS_OF[role] else None
            props[f"track-kind-{role}"] = {"value": kind, "disabled": not chosen[f"column-{role}"]}
        if reading and meaning and not kind and {meaning.kind, meaning.other} <= set(KINDS_OF[role]):
            questions += question_html(reading, meaning, f"track-kind-{role}")
        if reading and reading.population and "region" in changed:
            props["track-population"] = {"value": people_to_type(reading.population)}
    return {"html": {"track-question": questions}, "props": props}


def several_from(source: Json | None, fields: Json, last: str | None) -> Several:
    columns: dict[Role, str] = {role: name for role in ROLES if (name := fields[f"column-{role}"])}
    if not (source and columns):
        raise InputError(_("Choose at least one column to track."))
    file = _file(source, fields)
    readings = read_columns(partial(file.read, fields["region"]), file.choices(), columns)
    stated = {role: kind for role in _COUNTED if role in columns and (kind := fields[f"kind-{role}"])}
    found = together(readings, last=last, stated=stated)
    if found.on_kinds and any(role in columns and role not in stated for role in _COUNTED):
        raise InputError(_("Choose what the numbers are."))
    population = typed_people(fields["population"]) or found.population
    return found._replace(population=population, unsaved=" ".join([*found.on_kinds, found.unsaved]).strip())


def register(app: Dash) -> None:
    @app.callback(
        _MAPPED.output(app),
        Input("track-source", "data"),
        *(Input(f"track-{name}", "value") for name in _FORMAT),
        State("track-offered", "data"),
    )
    def map_columns(source: Json | None, *values: Any) -> Answer:
        settings, before = dict(zip(_FORMAT, values, strict=False)), values[-1]
        if not source or before == {"source": source, **settings}:
            raise PreventUpdate
        return mapping_for(source, settings, before)

    @app.callback(
        _MEANT.output(app),
        Input("track-offered", "data"),
        *(Input(f"track-{name}", "value") for name in _CHOICES),
        State("track-judged", "data"),
    )
    def judge_columns(offered: Json | None, *values: Any) -> Answer:
        if not offered:
            raise PreventUpdate
        return meanings_for(offered, dict(zip(_CHOICES, values, strict=False)), values[-1])
