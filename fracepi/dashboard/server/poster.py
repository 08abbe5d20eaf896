"""The first screen as plain HTML, which shows until assets/poster.js puts the live page in its place.

It is the live page's own layout with its first update applied, so the two cannot drift apart. Ids become data-id, so
that scripts find only the live page; `also_for_poster` lets the styles find both.
"""

import re
from collections.abc import Mapping
from typing import Any

from dash.development.base_component import Component
from markupsafe import Markup, escape

from fracepi.charts.still import Still
from fracepi.dashboard.shell import panel
from fracepi.dashboard.shell.live import Update, View
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

poster_html = Template("dashboard/server/poster.html")
_ID_IN_A_TAG = re.compile(r'(?<= )id="(?=[^<>]*>)')
_ID_IN_A_SELECTOR = re.compile(r"#([a-z][\w-]*)(?=[^{};]*\{)")
_NAMES = {"className": "class", "id": "data-id", "role": "role"}


def also_for_poster(styles: str) -> str:
    return _ID_IN_A_SELECTOR.sub(r':is(#\1, [data-id="\1"])', styles)


def _control(kind: str, props: Mapping[str, Any]) -> str:
    if kind == "Select":
        labels = {choice["value"]: choice["label"] for choice in props["data"]}
        return poster_html("select", props["label"], labels.get(props.get("value"), props.get("placeholder", "")))
    if kind == "TextInput":
        return poster_html("box", props["value"], props.get("className", ""))
    if kind == "Slider":
        return poster_html("slider", (props["value"] - props["min"]) / (props["max"] - props["min"]))
    return ""


def _inside(kind: str, props: Mapping[str, Any], name: str, update: Update) -> str:
    if name in update.html:
        return _ID_IN_A_TAG.sub('data-id="', update.html[name]).replace("<button ", "<button disabled ")
    if name == "chart-trajectory":
        return poster_html("chart", Still(update.figures[name]))
    return _as_html(props["children"][0] if kind == "Details" else props.get("children"), update)


def _as_html(part: object, update: Update) -> str:
    """What is hidden or folded away is left out."""
    if isinstance(part, list | tuple):
        return "".join(_as_html(item, update) for item in part)
    if not isinstance(part, Component):
        return "" if part is None else str(escape(part))
    described = part.to_plotly_json()
    kind, name = described["type"], element_id if isinstance(element_id := getattr(part, "id", ""), str) else ""
    props = described["props"] | update.props.get(name, {}) | {"id": name}
    if props.get("hidden") or "projector-bar" in props.get("className", ""):
        return ""
    if described["namespace"] != "dash_html_components":
        return _as_html(props["children"], update) if kind == "MantineProvider" else _control(kind, props)
    named = {_NAMES.get(key, key): value for key, value in props.items() if key in _NAMES or key.startswith("aria-")}
    named |= {key: props.get(key) for key in ("data-action", "data-shows")} | {"disabled": kind == "Button"}
    named["aria-disabled"] = kind in ("Aside", "Summary") and "true"
    attributes = "".join(Markup(' {}="{}"').format(key, value) for key, value in named.items() if value)
    return f"<{kind.lower()}{attributes}>{_inside(kind, props, name, update)}</{kind.lower()}>"


def poster(layout: Component, view: View, scenario: Scenario, options: Mapping[str, str]) -> str:
    """`view` is the one that `layout` holds."""
    update = view.update(scenario, options)
    update.html |= panel.live_parts(scenario)
    update.props |= panel.props_for(scenario)
    update.props |= {f"view-{view.id}": {"className": "view shown"}, f"tab-{view.id}": {"aria-current": "page"}}
    return _as_html(layout, update)
