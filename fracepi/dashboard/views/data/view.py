"""Bringing data: a file, pasted text or a publisher's download, with a preview. Part of the Fit view."""

from pathlib import Path
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component

from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress
from fracepi.charts.fitting import series_figure
from fracepi.charts.theme import theme_for
from fracepi.dashboard.jobs.staging import ensure_download, share_download, staged
from fracepi.dashboard.shell.job import Job, Result
from fracepi.dashboard.shell.opening import MEASURES_LEFT, SCENARIO, open_scenario, show
from fracepi.dashboard.shell.widgets import button, choices, fold, graph, row, select, slot
from fracepi.data.download import cached
from fracepi.data.reader.options import Format
from fracepi.data.reading import Reading, flags, likely_kind, to_series
from fracepi.data.series import KINDS, Kind, Series
from fracepi.data.sources import PUBLISHERS, File, Publisher
from fracepi.data.waves import waves
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

data_html = Template("dashboard/views/data/data.html")
DOWNLOAD = Job("data-download", "Download", primary=False)
_MOST_REGIONS = 5000
_FORMAT = ("sheet", "date_column", "date_order", "decimal", "encoding")
_WINDOW = [
    ("data-kind", "value"),
    ("data-first", "value"),
    ("data-last", "value"),
    ("data-population", "value"),
    ("data-smooth", "checked"),
]
_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "mac_roman": "Old Mac",
    "gb18030": "Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}


def layout() -> list[Component]:
    automatic: dict[str, Any] = {"placeholder": "Automatic", "allowDeselect": True}
    publishers = select(
        "data-publisher", "Or download public data", {key: p.name for key, p in PUBLISHERS.items()}, value="jhu"
    )
    form = [
        row(
            select("data-region", "Region", searchable=True, limit=300),
            select("data-column", "Column", searchable=True),
            select("data-kind", "The numbers are", {str(kind): title for kind, title in KINDS.items()}),
            class_name="form",
        ),
        row(
            select("data-span", "Period", placeholder="Your own"),
            dmc.TextInput(id="data-first", label="From", debounce=True, w=118),
            dmc.TextInput(id="data-last", label="To", debounce=True, w=118),
            dmc.NumberInput(
                id="data-population",
                label="Population",
                placeholder="if known",
                min=1,
                hideControls=True,
                thousandSeparator=",",
                debounce=True,
                w=130,
            ),
            class_name="form",
        ),
        html.Div(
            [
                row(
                    dmc.Switch(id="data-smooth", label="7-day mean (not for forecasts)", checked=False),
                    button("Use these data", "data-use", primary=True),
                    class_name="ends",
                ),
                graph(
                    "chart-data",
                    "A preview of the chosen series. The table below lists its first and last values.",
                    "mid",
                    at_once=True,  # a callback draws it
                ),
            ],
            id="data-preview",
        ),
        slot("data-notes"),
    ]
    return [
        row(
            button("Upload a file", primary=True, action="choose", input="data-file"),
            DOWNLOAD.layout(publishers),
            button("Germany's 28 days", "data-germany"),
            class_name="form",
        ),
        html.P(
            "CSV, TSV or xlsx up to 250 MB, with dates down a column or across the top. "
            "A download contacts the publisher once, then works offline.",
            className="help",
        ),
        slot("upload-status", "help", role="status"),
        html.Div("Reading the file…", id="data-busy", className="help", hidden=True),
        html.Div(id="data-problem", className="notice", role="alert"),
        html.Div(form, id="data-form", hidden=True),
        fold(
            "File format",
            row(
                select("data-sheet", "Sheet", **automatic),
                select("data-date_column", "Date column", **automatic),
                select(
                    "data-date_order",
                    "Date order",
                    {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"},
                    **automatic,
                ),
                select("data-decimal", "Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}, **automatic),
                select("data-encoding", "Encoding", _ENCODINGS, **automatic),
                class_name="form",
            ),
            "data-format",
        ),
        fold(
            "Paste a table",
            [
                dmc.Textarea(
                    id="data-paste",
                    label="Cells copied from a spreadsheet, or CSV",
                    minRows=5,
                    autosize=True,
                    maxRows=10,
                    mb=8,
                ),
                button("Read the pasted table", action="paste"),
            ],
        ),
        dcc.Store(id="data-source"),
        dcc.Store(id="data-reading"),
    ]


def _publisher(key: str) -> Publisher:
    if key not in PUBLISHERS:
        raise unknown("publisher", key, PUBLISHERS)
    return PUBLISHERS[key]


def _download(progress: Progress, key: str) -> Result:
    publisher = _publisher(key)
    note = publisher.fetch(progress)
    for address in publisher.addresses:
        share_download(cached(address))
    return Result(props={"data-source": {"data": {"publisher": key, "name": publisher.name, "note": note}}})


def _source(source: dict[str, Any], options: dict[str, Any]) -> File | Publisher:
    if "publisher" in source:
        publisher = _publisher(source["publisher"])
        for address in publisher.addresses:
            ensure_download(cached(address))
        return publisher
    return File(staged(source["token"]), Path(source["name"]).name[:100], Format.from_dict(options))


def _series(reading: dict[str, Any], kind: Kind, first: str, last: str, population: object, smooth: bool) -> Series:
    known = Reading.from_dict(reading).model_copy(update={"population": None})
    return to_series(known, kind, first, last, population if isinstance(population, int | float) else None, smooth)


def _spans(reading: Reading, kind: Kind) -> dict[str, str]:
    """The periods on offer, each under its first and last date."""
    named = [((reading.days[0], reading.days[-1]), "All the data")]
    named += [(ends, f"Wave {k} alone") for k, ends in enumerate(waves(reading, kind), start=1)]
    return {" ".join(map(reading.label, ends)): name for ends, name in named}


def _use(scenario: dict[str, Any], data: object, days: int) -> None:
    """Measures and a fit's draws belong to the old data's days, so they do not carry over."""
    fresh = {
        key: value
        for key, value in scenario.items()
        if key not in ("name", "interventions", "comparison", "uncertainty")
    }
    opened = Scenario.from_dict(fresh | {"data": data, "days": max(days, 7)})
    open_scenario(opened, note=MEASURES_LEFT if scenario.get("interventions") else "")
    set_props({"option": "fit_part"}, {"value": "fit"})


def register(app: Dash) -> None:
    DOWNLOAD.register(app, _download, State("data-publisher", "value"))
    chosen = ["data-region", "data-column", *(f"data-{name}" for name in _FORMAT)]

    @app.callback(
        [Output(name, "value") for name in chosen],
        Input("data-source", "data"),
        [Input(name, "value") for name in chosen],
        State("data-span", "value"),
        State("data-span", "data"),
        running=[(Output("data-busy", "hidden"), False, True)],
        prevent_initial_call=True,
    )
    def read(source: dict[str, Any] | None, region: str | None, column: str | None, *more: Any) -> Any:
        if not source:
            return no_update
        *settings, span, offered = more
        changed = "data-source" if "data-source.data" in ctx.triggered_prop_ids else ctx.triggered_id
        keeps_dates = changed in chosen[:2] and offered and span != offered[0]["value"]
        if changed == "data-source":
            region, column, settings = None, None, [None] * len(_FORMAT)
            set_props("data-smooth", {"checked": False})
            set_props("data-form", {"hidden": True})
        elif changed == "data-sheet":
            settings[_FORMAT.index("date_column")] = None
        try:
            origin = _source(source, dict(zip(_FORMAT, settings, strict=True)))
            regions, columns, sheets, usual, dates = origin.choices()
            region = region if region in regions else usual or next(iter(regions), None)
            column = column if column in columns else next(iter(columns), None)
            set_props("data-region", {"data": regions[:_MOST_REGIONS], "disabled": not regions})
            set_props("data-column", {"data": columns, "disabled": not columns})
            set_props("data-sheet", {"data": list(sheets), "disabled": not sheets})
            set_props("data-date_column", {"data": list(dates), "disabled": len(dates) < 2})
            set_props("data-form", {"hidden": False})
            reading = origin.read(region, column)
        except InputError as error:
            set_props("data-reading", {"data": {"error": f"{source['name']}: {error}"}})
            set_props("data-format", {"open": True})
        else:
            listed = f"Only the first {_MOST_REGIONS:,} of {len(regions):,} regions are listed." * (
                len(regions) > _MOST_REGIONS
            )
            guess = "" if reading.kind else "What the numbers are is a first guess. Please check it above."
            notes = [note for note in (guess, source.get("note"), listed, *reading.notes) if note]
            set_props("data-reading", {"data": reading.replace(notes=notes).to_dict()})
            kind = likely_kind(reading, source["name"])
            if changed != "data-region" or not offered:
                set_props("data-kind", {"value": kind})
            spans = _spans(reading, kind)
            set_props("data-span", {"data": choices(spans), "value": None if keeps_dates else next(iter(spans))})
            set_props("data-population", {"value": reading.population or ""})
        return [region, column, *settings]

    # Choosing a period sets the dates, and typing a date leaves the period.
    span, first, last = (("data-span", "value"), ("data-first", "value"), ("data-last", "value"))
    app.clientside_callback(
        """(span, first, last) => {
            const { no_update: same, callback_context: { triggered } } = dash_clientside;
            const chosen = triggered.some(({ prop_id }) => prop_id === "data-span.value");
            if (chosen) return [same, ...(span?.split(" ") ?? [same, same])];
            return [span === `${first} ${last}` ? same : null, same, same];
        }""",
        [Output(*item) for item in (span, first, last)],
        [Input(*item) for item in (span, first, last)],
        prevent_initial_call=True,
    )

    @app.callback(
        Input("data-reading", "data"),
        Input("theme", "forceColorScheme"),
        [Input(*item) for item in _WINDOW],
        prevent_initial_call=True,
    )
    def preview(reading: dict[str, Any] | None, scheme: str, *window: Any) -> None:
        if not reading:
            return
        try:
            if "error" in reading:
                raise InputError(reading["error"])
            series = _series(reading, *window)
        except InputError as error:
            set_props("data-problem", {"children": str(error)})
            set_props("data-preview", {"hidden": True})
            show({"data-notes": ""})
            return
        set_props("data-problem", {"children": None})
        set_props("data-preview", {"hidden": False})
        set_props("chart-data", {"figure": series_figure(theme_for(scheme == "dark"), series)})
        show({"data-notes": data_html("preview", series, flags(series), reading.get("notes", []))})

    @app.callback(
        Input("data-use", "n_clicks"),
        SCENARIO,
        State("data-reading", "data"),
        [State(*item) for item in _WINDOW],
        prevent_initial_call=True,
    )
    def use(_clicks: int, scenario: dict[str, Any], reading: dict[str, Any], *window: Any) -> None:
        series = _series(reading, *window)
        _use(scenario, series.to_dict(), series.last_day)

    @app.callback(Input("data-germany", "n_clicks"), SCENARIO, prevent_initial_call=True)
    def use_germany(_clicks: int, scenario: dict[str, Any]) -> None:
        _use(scenario, "germany", 60)
