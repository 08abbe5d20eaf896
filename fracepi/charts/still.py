"""A figure over days as plain shapes, for a page whose scripts have not arrived. Places are per cent of the plot.

Nothing is known of the screen, so the ticks come twice: as Plotly sets them on a wide one, and on a phone.
"""

import html
import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from babel.dates import format_date
from numpy.typing import ArrayLike

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Json
from fracepi.charts.theme import LIGHT, LIGHT_OF_DARK, translucent
from fracepi.text.language import language
from fracepi.text.wording import long_date, number

_MONTH = 30.4375
_ROOM_FOR_TICKS = {"many": (10, 8), "few": (5, 5)}  # across and up
_DASHES = {"dash": "9 9", "dot": "3 3", "dashdot": "9 3 3 3", "longdash": "15 15"}


class Stroke(NamedTuple):
    name: str
    """Empty if it is not in the legend."""
    path: str
    colours: tuple[str, str]
    """In the light theme and in the dark."""
    width: float
    dashes: str
    is_dots: bool
    rank: int


class Tick(NamedTuple):
    at: float
    label: str
    room: str


def _in_both_themes(colour: str) -> tuple[str, str]:
    opacity = float(colour.rpartition(",")[2][:-1]) if colour.startswith("rgba") else 1.0
    for dark, light in LIGHT_OF_DARK.items():
        if colour in (light, translucent(light, opacity)):
            return colour, translucent(dark, opacity)
    return colour, colour


def _round_step(rough: float) -> float:
    power = 10 ** math.floor(math.log10(rough))
    return float(next(size * power for size in (2, 5, 10) if size * power > rough))


def _multiples(span: list[float], room: int) -> FloatArray:
    low, high = span
    step = _round_step((high - low) / room)
    return step * np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=float)


def _round_dates(first: date, last: date, room: int) -> list[date]:
    days, rough = [first + timedelta(k) for k in range((last - first).days + 1)], (last - first).days / room
    if rough <= _MONTH / 2:
        step = next((size for size in (1, 2, 3, 7) if size > rough), 14)
        origin = date(2000, 1, 2 if step >= 7 else 1)  # weeks begin on a Sunday
        return [day for day in days if (day - origin).days % step == 0]
    months = next(size for size in (1, 2, 3, 6, 12, 24, 60) if size * _MONTH > rough)
    return [day for day in days if day.day == 1 and (12 * day.year + day.month - 1) % months == 0]


@dataclass(frozen=True)
class Still:
    figure: Json
    """From `figure_over_days`, in the light theme and with a linear value axis."""

    @property
    def _x(self) -> Json:
        return dict(self.figure["layout"]["xaxis"])

    def _across(self, places: ArrayLike, plus: ArrayLike = 0) -> FloatArray:
        """Plotly takes a date as text or as milliseconds."""
        given, ends = (
            (array.astype("M8[ms]") if array.dtype.kind == "U" else array).astype(float)
            for array in map(np.asarray, (places, self._x["range"]))
        )
        return np.asarray(100 * (given + np.asarray(plus) - ends[0]) / (ends[1] - ends[0]))

    def _down(self, values: ArrayLike) -> FloatArray:
        """What lies far outside the frame is drawn a little outside it."""
        low, high = self.figure["layout"]["yaxis"]["range"]
        return np.clip(100 * (high - np.asarray(values, dtype=float)) / (high - low), -1000, 1000)

    def _path(self, trace: Json, is_dots: bool) -> str:
        steps = trace.get("dx", 0) * np.arange(len(trace["y"]))
        across = self._across(trace["x"]) if "x" in trace else self._across(trace["x0"], steps)
        moves, is_joined = [], False
        for x, y in zip(across.tolist(), self._down(trace["y"]).tolist(), strict=True):
            if not math.isnan(y):
                moves.append(f"{'L' if is_joined else 'M'}{x:.2f} {y:.2f}{'h.001' if is_dots else ''}")
            is_joined = not (is_dots or math.isnan(y))
        return "".join(moves)

    @property
    def strokes(self) -> list[Stroke]:
        found = []
        for trace in self.figure["data"]:
            is_dots = trace["mode"] == "markers"
            look = trace["marker" if is_dots else "line"]
            name = html.unescape(trace.get("name", "")).replace("<br>", " ") if trace.get("showlegend", True) else ""
            path, colours = self._path(trace, is_dots), _in_both_themes(look.get("color", LIGHT.ink))
            width, dashes = look["size" if is_dots else "width"], _DASHES.get(look.get("dash"), "")
            found.append(Stroke(name, path, colours, width, dashes, is_dots, trace.get("legendrank", 1000)))
        return found

    @property
    def spans(self) -> list[tuple[float, float, tuple[str, str]]]:
        """Where measures act."""
        boxes = [shape for shape in self.figure["layout"].get("shapes", ()) if shape["type"] == "rect"]
        ends = [self._across([box["x0"], box["x1"]]).round(2) for box in boxes]
        return [(a, b - a, _in_both_themes(box["fillcolor"])) for (a, b), box in zip(ends, boxes, strict=True)]

    @property
    def levels(self) -> Iterator[Tick]:
        for room, (_across, up) in _ROOM_FOR_TICKS.items():
            for value in _multiples(self.figure["layout"]["yaxis"]["range"], up):
                yield Tick(round(float(self._down(value)), 2), number(value), room)

    @property
    def days(self) -> Iterator[Tick]:
        for room, (across, _up) in _ROOM_FOR_TICKS.items():
            if self._x["type"] != "date":
                for day in _multiples(self._x["range"], across):
                    yield Tick(round(float(self._across(day)), 2), number(day), room)
                continue
            year, (first, last) = 0, map(date.fromisoformat, self._x["range"])
            for when in _round_dates(first, last, across):
                has_day = "d" in self._x["tickformat"]
                name = long_date(when, with_year=False) if has_day else format_date(when, "MMM", language())
                label, year = name if when.year == year else f"{name}\n{when.year}", when.year
                yield Tick(round(float(self._across(when.isoformat())), 2), label, room)
