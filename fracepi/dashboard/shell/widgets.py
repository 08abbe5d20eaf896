"""The controls that all views share. Their ids tell assets/sliders.js and assets/inputs.js what each one changes."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date, timedelta
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fracepi.data.typed import to_type
from fracepi.models.ranges import Range
from fracepi.scenario.paths import Ties
from fracepi.text.language import _, with_local_marks


def attributes(**named: object) -> dict[str, Any]:
    """data-* and aria-* attributes, written with underscores."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def _identified(element_id: object) -> dict[str, Any]:
    return {"id": element_id} if element_id else {}


@dataclass(frozen=True)
class Slider:
    path: str
    """The value's place in the scenario, such as "parameters.recovery"."""
    label: str
    value: float | None
    range: Range
    unit: str = ""
    help: str = ""
    symbol: str = ""
    whole: bool = False
    blank: str = ""
    """What the box says when the path has no single value."""
    day_0: str = ""
    """For a day number: the ISO date that it counts from, so that its own date can stand beside it, or be typed."""
    as_date: bool = False
    """Whether its box shows that date, and takes nothing else, nor one before the range."""
    optional: bool = False
    """Whether an empty box takes the value away."""
    ties: Ties = field(default_factory=Ties)

    @property
    def _text(self) -> str:
        if self.value is None:
            return self.blank
        if self.as_date:
            return to_type(date.fromisoformat(self.day_0) + timedelta(self.value))
        digits = 15 if self.value % 1 == 0 else 4 if self.value < 1e-4 else 6  # an exponent must fit into the box
        return with_local_marks(f"{self.value:.{digits}g}".replace("e-0", "e-"))

    def build(self, element_id: str | None = None) -> Component:
        """A slider with a typed value and a reset to the value that it was built with."""
        low, high, log = self.range
        place = math.log10 if log else float
        step = 1 if self.whole else 0.005 if log else 10 ** math.floor(math.log10((high - low) / 100)) / 2
        position = place(high if self.value is None else min(max(self.value, low), high))
        unit = " " + _("Unit: {unit}", unit=self.unit) if self.unit else ""
        name = [html.Span(self.label), html.I(self.symbol)] if self.symbol else self.label
        return html.Div(
            [
                html.Div(name, className="slider-name"),
                dmc.TextInput(
                    id={"part": "box", "path": self.path},
                    value=self._text,
                    debounce=True,
                    size="xs",
                    className="slider-box",
                    **attributes(aria_label=_("{label}, typed value", label=self.label)),
                ),
                html.Button(
                    "↺",
                    id={"part": "reset", "path": self.path},
                    className="reset",
                    title=_("Reset"),
                    **attributes(aria_label=_("Reset {label}", label=self.label)),
                ),
                html.Div(
                    dmc.Slider(
                        id={"part": "slider", "path": self.path},
                        min=place(low),
                        max=place(high),
                        step=step,
                        value=position,
                        updatemode="mouseup",
                        label=None,
                        thumbLabel=self.label,
                        thumbSize=18,
                        size="sm",
                        precision=12,
                    ),
                    className="slider-track",
                    **_identified(element_id),
                ),
                html.Div([html.Span(self.help), html.Span(unit, className="unit")], className="slider-help"),
            ],
            className="slider dated" if self.as_date else "slider",
            **attributes(data_path=self.path, data_spec=json.dumps(asdict(self))),
        )


def choices(options: Mapping[str, str]) -> list[Any]:
    return [{"value": value, "label": label} for value, label in options.items()]


def select(
    element_id: str | dict[str, Any], label: str, options: Mapping[str, str] | None = None, **more: Any
) -> Component:
    settings: dict[str, Any] = {
        "allowDeselect": False,
        "maxDropdownHeight": 340,
        "comboboxProps": {"keepMounted": False},
        **more,
    }
    return dmc.Select(id=element_id, label=label, data=choices(options or {}), **settings)


def text_field(path: str, label: str, value: str, **more: Any) -> Component:
    """Edits a text in the scenario."""
    settings: dict[str, Any] = {"size": "xs", "debounce": 250, "inputProps": {"maxLength": 120}, **more}
    return dmc.TextInput(id={"field": path}, label=label, value=value, **settings)


def population_box(element_id: str, **more: Any) -> Component:
    """Text, since a box for numbers would make 89 of "8.9 million"."""
    settings: dict[str, Any] = {"value": "", "w": 130, **more}
    return dmc.TextInput(id=element_id, label=_("Population"), **settings)


def switch(option: str, label: str) -> Component:
    """Turns one of the live options on and off."""
    return dmc.Switch(id={"switch": option}, label=label, checked=False, size="sm")


def button(
    label: str, element_id: str | dict[str, Any] | None = None, primary: bool = False, **data: object
) -> Component:
    """With an id it feeds a callback; with `action=…` it runs that action in the browser (assets/events.js)."""
    extra = attributes(**{f"data_{name}": value for name, value in data.items()}) | _identified(element_id)
    return html.Button(label, className="button primary" if primary else "button", **extra)


def this_winter(primary: bool = False) -> Component:
    """Opens that part of Track, and downloads its tables."""
    where = {"job": "winter-run", "request": "saved", "view": "track", "part": "winter"}
    return button(_("This winter in Germany"), None, primary, action="start", **where)


def slot(element_id: str, class_name: str = "", **named: object) -> Component:
    """An empty element that live updates fill. React must own nothing inside it."""
    reachable: dict[str, Any] = {"tabIndex": 0} if "scrolls" in class_name else {}  # so that keys can scroll it
    return html.Div(id=element_id, className=class_name, **attributes(**named), **reachable)


def timeline(option: str, caption_id: str, label: str, low: int = -1, high: int = 0, value: int = 0) -> Component:
    """A slider for a live option that counts days from 0, under its caption. A callback may set its `min`."""
    slider = dmc.Slider(
        id={"option": option},
        min=low,
        max=high,
        value=value,
        step=1,
        updatemode="drag",
        label=None,
        thumbLabel=label,
        thumbSize=18,
        size="sm",
    )
    return html.Div([slot(caption_id, "slider-name"), html.Div(slider, id=f"slider-{option}", className="timeline")])


def graph(element_id: str, description: str, class_name: str = "") -> Component:
    """A frame, in which assets/plots.js draws the figure with this id. chart.html has the same for templates."""
    chart = html.Div(id=element_id, role="img", **attributes(aria_label=description))
    return html.Div(chart, id=f"{element_id}-frame", className=f"chart {class_name}")


def fold(
    title: str, children: Sequence[Component] | Component, element_id: str | None = None, **more: Any
) -> Component:
    """Folded away until asked for. Live updates learn that it is open from the option named after its id."""
    body = html.Div(children, className="fold-body")
    return html.Details([html.Summary(title), body], className="fold", **_identified(element_id), **more)


def row(*children: Component, class_name: str = "") -> Component:
    return html.Div(list(children), className=f"row {class_name}")


def tabs(option: str, label: str, parts: Mapping[str, tuple[str, Sequence[Component]]]) -> Component:
    """The parts of a view, each with its title, of which one shows. The choice is a live option."""
    first = next(iter(parts))
    titles = choices({name: title for name, (title, _children) in parts.items()})
    control = dmc.SegmentedControl(id={"option": option}, data=titles, value=first, **attributes(aria_label=label))
    bodies = (
        html.Div(
            list(children),
            className="part shown" if name == first else "part",
            **attributes(data_of=option, data_part=name),
        )
        for name, (_title, children) in parts.items()
    )
    return html.Div([html.Div(control, className="tabs"), *bodies])
