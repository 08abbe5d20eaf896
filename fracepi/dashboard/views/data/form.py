"""The controls for bringing data."""

from collections.abc import Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from fracepi.dashboard.shell.callbacks import Channel
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.widgets import button, choices, fold, graph, population_box, row, select, slot
from fracepi.dashboard.views.data.choosing import MOST_REGIONS
from fracepi.data.meaning import title_of
from fracepi.data.names import shown
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.data.reader.line_list import EVERYONE, ROWS
from fracepi.data.reader.opening import ALL_SHEETS
from fracepi.data.reader.options import Choices
from fracepi.data.series import STATED, Stated
from fracepi.text.language import N_, _, pgettext, translated

DOWNLOAD = Job("data-download", N_("Download"), primary=False)
READ, PREVIEW, USE, USE_GERMANY = CHANNELS = [Channel(f"data-{name}") for name in ("read", "preview", "use", "germany")]


def _sources() -> Component:
    publishers = {key: translated(publisher.name) for key, publisher in PUBLISHERS.items()}
    return row(
        button(_("Upload a file"), primary=True, action="choose", input="data-file"),
        DOWNLOAD.layout(select("data-publisher", _("Or download public data"), publishers, value="jhu")),
        button(_("Germany's 28 days"), "data-germany"),
        class_name="form",
    )


def kind_select(element_id: str, label: str, kinds: Iterable[Stated]) -> Component:
    """It is left empty where the page asks."""
    return select(element_id, label, {kind: title_of(kind) for kind in kinds}, placeholder=_("Please choose"))


def _which_series() -> Component:
    return row(
        select("data-region", _("Region"), searchable=True, limit=300),
        select("data-column", _("Column"), searchable=True),
        kind_select("data-kind", _("The numbers are"), STATED),
        class_name="form",
    )


def _window() -> Component:
    return row(
        select("data-span", _("Period"), placeholder=pgettext("period", "Your own")),
        dmc.TextInput(id="data-first", label=pgettext("date", "From"), debounce=True, w=118),
        dmc.TextInput(id="data-last", label=pgettext("date", "To"), debounce=True, w=118),
        population_box("data-population", placeholder=_("if known"), debounce=True),
        class_name="form",
    )


def _preview() -> Component:
    actions = row(
        dmc.Switch(id="data-smooth", label=_("7-day mean (not for forecasts)"), checked=False),
        button(_("Use these data"), "data-use", primary=True),
        class_name="ends",
    )
    description = _("A preview of the chosen series. The table below lists its first and last values.")
    return html.Div([actions, graph("chart-data", description, "mid")], id="data-preview")


def file_format(form: str) -> Component:
    """Its ids begin with `form`."""
    automatic: dict[str, Any] = {"placeholder": _("Automatic"), "allowDeselect": True}
    orders = {"dmy": _("Day, month, year"), "mdy": _("Month, day, year"), "ymd": _("Year, month, day")}
    marks = {".": _("Point: 1,234.5"), ",": _("Comma: 1.234,5")}
    encodings = {
        "utf-8": "UTF-8",
        "cp1252": _("Western European"),
        "cp1250": _("Central European"),
        "cp1251": _("Cyrillic"),
        "mac_roman": _("Old Mac"),
        "gb18030": _("Chinese"),
        "cp932": _("Japanese"),
        "cp949": _("Korean"),
    }
    settings = row(
        select(f"{form}-sheet", _("Sheet"), **automatic),
        select(f"{form}-date_column", _("Date column"), **automatic),
        select(f"{form}-blank", _("A blank means"), {"missing": _("Not known"), "zero": _("Zero")}, **automatic),
        select(f"{form}-rows", _("Each row is"), {"cases": _("One case"), "counts": _("A count")}, **automatic),
        select(f"{form}-weeks", _("Weeks"), {"iso": _("ISO, to Sunday"), "mmwr": _("MMWR, to Saturday")}, **automatic),
        select(f"{form}-date_order", _("Date order"), orders, **automatic),
        select(f"{form}-decimal", _("Decimal mark"), marks, **automatic),
        select(f"{form}-encoding", _("Encoding"), encodings, **automatic),
        class_name="form",
    )
    return fold(_("File format"), settings, f"{form}-format")


def _labelled(values: Iterable[str], ours: Mapping[str, str]) -> list[Any]:
    """The reader's own words are in the user's language, and the file's stay as they are."""
    return choices({value: ours.get(value) or shown(value) for value in values})


def column_choices(offered: Choices) -> list[Any]:
    each_row = dict(zip(ROWS, (_("One case a row"), _("One death a row")), strict=True))
    return _labelled(offered.columns, each_row if offered.is_line_list else {})


def offering(form: str, offered: Choices) -> dict[str, dict[str, Any]]:
    """The props with which a form lists a source's regions, sheets and columns of dates."""
    everyone = {EVERYONE: _("Everyone")} if offered.is_line_list else {}
    return {
        f"{form}-region": {
            "data": _labelled(offered.regions[:MOST_REGIONS], everyone),
            "disabled": not offered.regions,
            "label": _("Cases to count") if offered.is_line_list else _("Region"),
        },
        f"{form}-sheet": {
            "data": _labelled(offered.sheets, {ALL_SHEETS: _("All sheets")}),
            "disabled": not offered.sheets,
        },
        f"{form}-date_column": {"data": _labelled(offered.date_columns, {}), "disabled": len(offered.date_columns) < 2},
    }


def _pasting() -> Component:
    label = _("Cells copied from a spreadsheet, or CSV")
    box = dmc.Textarea(id="data-paste", label=label, minRows=5, autosize=True, maxRows=10, mb=8)
    return fold(_("Paste a table"), [box, button(_("Read the pasted table"), action="paste")])


def layout() -> list[Component]:
    how = _(
        "CSV or a workbook up to {limit} MB, zipped or not: counts by day, week or month, or a row for each case. "
        "A download is saved, and the saved copy serves while you are offline.",
        limit=MAX_FILE_BYTES // 10**6,
    )
    return [
        _sources(),
        html.P(how, className="help"),
        slot("upload-status", "help", role="status"),
        html.Div(_("Reading the file…"), id="data-busy", className="help", hidden=True),
        html.Div(id="data-problem", className="notice", role="alert"),
        html.Div(
            [_which_series(), slot("data-question"), _window(), _preview(), slot("data-notes")],
            id="data-form",
            hidden=True,
        ),
        file_format("data"),
        _pasting(),
        *(dcc.Store(id=f"data-{name}") for name in ("source", "chosen", "reading")),
        *(channel.store() for channel in CHANNELS),
    ]
