"""Plans side by side, the cost of delay, and a look back."""

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import (
    Calendar,
    Json,
    band,
    dots,
    drawn,
    figure_over_days,
    line,
    rule,
    stretch,
    text,
    value_axis,
)
from fracepi.charts.plans import Picture
from fracepi.charts.theme import Theme, translucent
from fracepi.charts.tracking import points_name, reported_points
from fracepi.charts.trajectory import shading
from fracepi.data.periods import WEEK
from fracepi.inference.track.estimates import Estimates
from fracepi.policy.inverse import Needs
from fracepi.policy.tracked.earlier import Account
from fracepi.text.language import _, pgettext
from fracepi.text.wording import capitalised, day_name

_STRIP = 0.055  # the height of one plan's strip of measures, as a share of the chart


def course_colours(theme: Theme) -> tuple[str, ...]:
    """The baseline's, then each plan's."""
    return theme.muted, theme.blue, theme.main, theme.green, theme.purple


def _capacity_rule(theme: Theme, capacity: float) -> Json:
    return rule(theme, "y", capacity, pgettext("line in a chart", "capacity"), theme.ink)


def _as_strip(theme: Theme, spans: list[Json], position: int, colour: str, title: str) -> list[Json]:
    """Shaded spans, narrowed to the strip at `position` from the top. The earliest carries the title."""
    strip = {
        "y0": 1 - position * _STRIP + 0.005,
        "y1": 1 - (position - 1) * _STRIP,
        "fillcolor": translucent(colour, 0.2),
        "layer": "between",
    }
    label = {"text": text(title), "textposition": "middle left", "font": {"size": 11 * theme.scale, "color": theme.ink}}
    in_order = sorted(spans, key=lambda span: span["x0"])
    return [span | strip | {"label": {} if k else label} for k, span in enumerate(in_order)]


def _note(theme: Theme, words: str, x: object, y: float, colour: str, before: bool) -> Json:
    side = {"xanchor": "right" if before else "left", "xshift": -12 if before else 12}
    font = {"color": colour, "size": 12 * theme.scale}
    return {"text": text(words), "x": x, "y": y, "showarrow": False, "font": font, **side}


def _marks(theme: Theme, picture: Picture) -> tuple[list[Json], list[Json]]:
    """The dots and notes for curves that leave the chart, and for the day on which capacity is reached."""
    calendar, traces, notes = Calendar(picture.start), [], []
    quiet: Json = {"showlegend": False, "hoverinfo": "skip"}

    def is_late(day: int) -> bool:
        return day - picture.first > (picture.last - picture.first) / 4

    leaving = [
        (picture.leaves(path), colour) for path, colour in zip(picture.paths, course_colours(theme), strict=False)
    ]
    exits = [(day, colour) for day, colour in leaving if day is not None]
    for day, colour in exits:
        traces.append(dots(theme, "", [picture.top], colour, 11, "triangle-up", x=[calendar.at(day + 1)], **quiet))
    if exits:
        earliest = min(exits)[0]
        day = earliest if is_late(earliest) else max(exits)[0]
        notes.append(
            _note(theme, _("off the chart"), calendar.at(day + 1), 0.97 * picture.top, theme.muted, is_late(earliest))
        )
    if picture.reached:
        at, date = calendar.at(picture.reached), day_name(picture.reached, picture.start, with_year=False)
        traces.append(dots(theme, "", [picture.capacity], theme.ink, 9, x=[at], **quiet))
        notes.append(_note(theme, date, at, picture.capacity, theme.ink, before=True) | {"yanchor": "bottom"})
    return traces, notes


def _uncut(picture: Picture, values: FloatArray) -> Json:
    """A curve that leaves the chart is cut there, but downloads whole."""
    shown = values[picture.today : picture.last + 1]
    return {"meta": {"uncut": drawn(shown)}} if (shown > picture.top).any() else {}


def comparison_figure(theme: Theme, picture: Picture) -> Json:
    """One plan's measures shade the whole chart. Several plans each get a strip along its top."""
    calendar, daily = Calendar(picture.start), Calendar(picture.start).every(picture.today)
    bands, lines, shapes = [], [], []
    for position, (path, colour) in enumerate(zip(picture.paths, course_colours(theme), strict=False)):
        if (ends := picture.band_of(path)) is not None and path.band is not None:
            edges = band("", ends[0], ends[1], colour, 0.11, showlegend=False, **daily)
            bands += [edge | _uncut(picture, whole) for edge, whole in zip(edges, path.band, strict=True)]
        curve = line(theme, path.name, picture.within(path.curve), colour, 2.8 if position else 2.2, **daily)
        lines.append(curve | _uncut(picture, path.curve))
        spans = shading(theme, path.plan, path.measures, picture.last, colour)
        label = path.short_label if theme.scale < 1 else path.label
        has_strips = len(picture.paths) > 2 or picture.today
        shapes += _as_strip(theme, spans, position, colour, label) if has_strips else spans
    if picture.forecast is not None:
        name = pgettext("curve", "Forecast")
        lines.append(line(theme, name, picture.within(picture.forecast), theme.ink, 1.5, "dot", **daily))
    if picture.reports:
        days, values = picture.reports
        lines.append(dots(theme, picture.reported_as, values, theme.ink, 4.5, x=list(map(calendar.at, days))))
    if picture.capacity:
        shapes.append(_capacity_rule(theme, picture.capacity))
    if picture.today:
        shapes.append(rule(theme, "x", calendar.at(picture.today), _("today"), before=True))
    marks, notes = _marks(theme, picture)
    y = value_axis([np.array([picture.top])]) | ({} if picture.bottom else {"tickvals": picture.ticks})
    y["title"] = {"text": text(picture.quantity), "standoff": 10, "font": {"size": 12.5 * theme.scale}}
    y["range"] = [picture.bottom, 1.03 * picture.top / (1 - _STRIP * max(len(picture.paths) - 1, 0))]
    x = calendar.axis(picture.last, picture.first)
    return figure_over_days(theme, bands + lines + marks, x, y, shapes=shapes, annotations=notes)


def account_figure(theme: Theme, account: Account, found: Estimates) -> Json:
    """The tracked past, and the model's account of it with the fall moved."""
    calendar, first = Calendar(found.scenario.start), max(account.since - 2 * WEEK, 1)
    (days, means), daily = (
        reported_points(found.data[account.frame.role], False, first, account.until),
        calendar.every(first),
    )
    moved = account.moved[account.since :]
    traces = [
        dots(theme, points_name(False), means, theme.ink, 6, x=list(map(calendar.at, days))),
        line(theme, _("As tracked"), account.curve[first:], theme.muted, 2.2, **daily),
        line(theme, _("The model's account"), moved, theme.blue, 2.8, "dash", **calendar.every(account.since)),
    ]
    shapes = [stretch(theme, _("Transmission fell"), *map(calendar.at, account.fall[:2]))]
    framed = [means, account.curve[first:], np.minimum(moved, account.ceiling)]
    y = value_axis(framed, title=capitalised(account.frame.quantity))
    return figure_over_days(theme, traces, calendar.axis(account.until, first), y, shapes=shapes)


def delay_figure(theme: Theme, found: Needs, key: str) -> Json:
    """One outcome against the day on which the measure starts."""
    calendar, values = Calendar(found.plan.start), found.by_start[key]
    late = bool(2 * found.measure.start_day > found.starts[0] + found.starts[-1])
    capacity = found.gauge.capacity if key == found.gauge.peak else 0
    planned = pgettext("day on which a measure starts", "planned")
    shapes = [rule(theme, "x", calendar.at(found.measure.start_day), planned, before=late)]
    if capacity:
        shapes.append(_capacity_rule(theme, capacity))
    trace = line(theme, "", values, theme.blue, 2.8, x=[calendar.at(day) for day in found.starts])
    x = calendar.axis(max(int(found.starts[-1]), 1)) | {
        "title": {"text": _("When the measure starts") if found.plan.start else _("Day on which the measure starts")}
    }
    return figure_over_days(
        theme, [trace], x, value_axis([values, np.array([capacity])]), shapes=shapes, showlegend=False
    )
