"""The pieces that every figure is made of. Figures are plain dicts: they serialise three times as fast."""

import html
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fracepi.base.arrays import FloatArray
from fracepi.charts.theme import DARK, FONT, LIGHT_OF_DARK, Theme, translucent
from fracepi.data.series import Series
from fracepi.text.language import pgettext

Json = dict[str, Any]
_DAY_IN_MS = 86_400_000
_LARGEST_DRAWN = 1e30
_FEW_DAYS = 7


def text(value: str) -> str:
    """Plotly renders tags in names and labels, and fills in %{…}; users' text must stay text."""
    return html.escape(value, quote=False).replace("%{", "%&#123;")


def drawn(values: ArrayLike) -> np.ndarray:
    """Single precision halves the response. What it cannot hold lies far off the chart, and is left out."""
    array = np.asarray(values, dtype=float)
    return np.where(np.abs(array) < _LARGEST_DRAWN, array, np.nan).astype(np.float32, order="C")


@dataclass(frozen=True)
class Calendar:
    """Places day numbers on an axis of dates, or of days where there is no date."""

    start: date | None

    def at(self, day: float) -> str | float:
        return (self.start + timedelta(days=int(day))).isoformat() if self.start else float(day)

    def every(self, first: int = 0, step: int = 1) -> Json:
        return {"x0": self.at(first), "dx": step * _DAY_IN_MS if self.start else step}

    def on(self, days: Iterable[int]) -> Json:
        return {"x": [self.at(day) for day in days]}

    def of(self, series: Series) -> Json:
        return self.on(series.days) if series.spans else self.every(series.first_day, series.step)

    def axis(self, last: int, first: int = 0) -> Json:
        limits = {"range": [self.at(first), self.at(last)], "showgrid": False, "ticks": "outside"}
        if self.start:
            # Translators: a day and a month on an axis. %-d is the day, and %b the month.
            day = pgettext("format of a date", "%-d %b")
            ticks = f"{day}\n%Y" if last - first < 240 else "%b\n%Y"
            limits |= {"dtick": _DAY_IN_MS} if last - first <= _FEW_DAYS else {}  # or ticks fall on hours, and repeat
            return limits | {"type": "date", "hoverformat": f"{day} %Y", "tickformat": ticks}
        return limits | {"type": "linear", "title": {"text": pgettext("axis", "Day")}}


def line(
    theme: Theme, name: str, y: ArrayLike, colour: str, width: float = 2, dash: str = "solid", **more: Any
) -> Json:
    style = {"color": colour, "width": width * theme.scale, "dash": dash}
    return {"type": "scatter", "mode": "lines", "name": text(name), "y": drawn(y), "line": style, **more}


def dots(
    theme: Theme, name: str, y: ArrayLike, colour: str, size: float = 6, symbol: str = "circle", **more: Any
) -> Json:
    style = {"color": colour, "size": size * theme.scale, "symbol": symbol}
    return {"type": "scatter", "mode": "markers", "name": text(name), "y": drawn(y), "marker": style, **more}


def band(name: str, low: ArrayLike, high: ArrayLike, colour: str, opacity: float = 0.18, **place: Any) -> list[Json]:
    edge = {"type": "scatter", "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip", **place}
    return [
        edge | {"y": drawn(low), "showlegend": False},
        edge | {"y": drawn(high), "name": text(name), "fill": "tonexty", "fillcolor": translucent(colour, opacity)},
    ]


def rule(theme: Theme, axis: str, at: object, label: str = "", colour: str = "", before: bool = False) -> Json:
    """A dotted line across the chart, at a value of `axis` ("x" or "y"). Its label may stand `before` it."""
    across = "y" if axis == "x" else "x"
    return {
        "type": "line",
        f"{axis}0": at,
        f"{axis}1": at,
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": colour or theme.muted, "width": 1.2 * theme.scale, "dash": "dot"},
        "label": {
            "text": text(f" {label} ") if label else "",
            "textposition": "end",
            "textangle": 0,
            "xanchor": "left" if axis == "x" and not before else "right",
            "yanchor": "top" if axis == "x" else "bottom",
            "font": {"color": colour or theme.muted, "size": 12 * theme.scale},
        },
    }


def stretch(theme: Theme, name: str, first: object, last: object) -> Json:
    """A tinted stretch of the x axis, with its name in the legend."""
    look = {"line": {"width": 0}, "fillcolor": translucent(theme.amber, 0.25), "layer": "below", "showlegend": True}
    return {"type": "rect", "name": text(name), "x0": first, "x1": last, "yref": "paper", "y0": 0, "y1": 1, **look}


def value_axis(curves: Iterable[FloatArray], log: bool = False, title: str = "") -> Json:
    """An axis that holds all the curves, with its range stated so that a drag can hold it still."""
    values = np.concatenate([np.ravel(curve) for curve in curves])
    values = values[np.abs(values) < _LARGEST_DRAWN]
    top = float(values.max(initial=0)) or 1.0
    if log:
        bottom = max(float(values[values > 0].min(initial=top)), top * 1e-7)
        span, ticks = [math.log10(bottom) - 0.15, math.log10(top) + 0.15], {"type": "log"}
    else:
        span, ticks = [1.08 * float(values.min(initial=0)), 1.08 * top], {"type": "linear"}
    hover = ",.0f" if 1000 <= top < 1e12 else ".4~g"
    numbers = (
        {"tickformat": ",~r"} if 1e-3 < top < 1e7 and not log else {"exponentformat": "SI" if top > 1 else "power"}
    )
    heading = {"title": {"text": text(title)}} if title else {}
    return {"range": span, "hoverformat": hover, **ticks, **numbers, **heading}


def figure(theme: Theme, traces: Sequence[Json], x: Json, y: Json, **layout: Any) -> Json:
    """A dark one carries its colours' light counterparts, with which assets/pictures.js saves it on white."""
    if theme.paper == DARK.paper:
        layout["meta"] = layout.get("meta", {}) | {"light": LIGHT_OF_DARK}
    axis = {
        "gridcolor": theme.grid,
        "linecolor": theme.muted,
        "tickcolor": theme.muted,
        "zerolinecolor": theme.muted,
        "zeroline": False,
        "automargin": True,
    }
    return {
        "data": list(traces),
        "layout": {
            "paper_bgcolor": theme.paper,
            "plot_bgcolor": theme.paper,
            "font": {"family": FONT, "size": 12.5 * theme.scale, "color": theme.muted},
            "margin": {"l": 58 * theme.scale, "r": 14, "t": 32 * theme.scale, "b": 42 * theme.scale},
            "xaxis": axis | {"showline": True} | x,
            "yaxis": axis | {"showline": False, "ticks": ""} | y,
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": -0.17 if theme.scale < 1 else 0,
                "y": 1.0,
                "yanchor": "bottom",
                "traceorder": "normal",
                "bgcolor": "rgba(0,0,0,0)",
                "font": {"color": theme.ink},
            },
            "hovermode": "x unified",
            "hoverlabel": {
                "bgcolor": theme.paper,
                "bordercolor": theme.grid,
                "font": {"color": theme.ink},
                "namelength": -1,
            },
            "dragmode": False,
            "uirevision": "kept",
            **layout,
        },
    }


def figure_over_days(theme: Theme, traces: Sequence[Json], x: Json, y: Json, **layout: Any) -> Json:
    """A figure whose `x` is a Calendar's axis. Scripts know it by `layout.meta.days`."""
    x = {"nticks": 7} | x if theme.scale > 1 else x  # more dates would have to tilt
    return figure(theme, traces, x, y, meta={"days": True}, **layout)


def empty(theme: Theme, message: str) -> Json:
    """A chart that says why it has nothing to show."""
    note = {"text": text(message), "showarrow": False, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0.5}
    return figure(theme, [], {"visible": False}, {"visible": False}, annotations=[note])
