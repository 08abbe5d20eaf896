"""A tracked epidemic: Rₜ with its band, and each series with the model through it."""

from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Calendar, Json, band, dots, figure_over_days, line, rule, stretch, value_axis
from fracepi.charts.theme import Theme, translucent
from fracepi.data.periods import WEEK
from fracepi.data.series import Role
from fracepi.inference.track.cleaning import Cleaned, on_days
from fracepi.inference.track.estimates import Estimates
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, pgettext
from fracepi.text.wording import number

_COMPARTMENTS: dict[Role, str] = {"cases": "I", "icu": "ICU", "deaths": "D"}
_RT_ROOM = 1.3  # for the band
_DAILY_DOTS = 250  # days; over more, single reports are a haze


class Span(NamedTuple):
    first: int
    last: int


class Hindsight(NamedTuple):
    """The whole of the data, for a look at an earlier day. Their days are `shift` ahead of that look's."""

    estimates: Estimates
    shift: int

    def beds_on(self, day: int) -> float | None:
        beds = self.estimates.data["icu"].daily[day + self.shift :][:1]
        return None if np.isnan(beds).all() else float(beds[0])


def role_heading(role: Role) -> str:
    return {"cases": _("Reported cases a day"), "icu": _("Patients in intensive care"), "deaths": _("Deaths a day")}[
        role
    ]


def curve_figure(theme: Theme, scenario: Scenario, role: Role, curve: FloatArray) -> Json:
    """One of the three series as the model has it, without data."""
    calendar, colour = Calendar(scenario.start), theme.compartment(_COMPARTMENTS[role], scenario.system.names)
    traces = [line(theme, role_heading(role), curve, colour, 2.4, **calendar.every())]
    return figure_over_days(theme, traces, calendar.axis(scenario.days), value_axis([curve]), showlegend=False)


def whole_span(found: Estimates) -> Span:
    return Span(found.first_day, len(found.rt.middle) - 1)


def _frame(theme: Theme, found: Estimates, span: Span, traces: list[Json], y: Json, shapes: list[Json]) -> Json:
    x = Calendar(found.scenario.start).axis(span.last, span.first)
    return figure_over_days(theme, traces, x, y, shapes=shapes)


def rt_figure(theme: Theme, found: Estimates, span: Span, later: Hindsight | None = None) -> Json:
    first, seen, today = max(span.first, found.first_day), found.unseen_from, found.today
    calendar, (middle, low, high) = Calendar(found.scenario.start), found.rt
    shown, daily = slice(first, today + 1), calendar.every(first)
    traces = [
        line(theme, "Rₜ", middle[first : seen + 1], theme.blue, 2.6, **daily),
        line(theme, "Rₜ", middle[seen : today + 1], theme.blue, 2, "dot", showlegend=False, **calendar.every(seen)),
    ]
    framed = [middle[shown] / _RT_ROOM, middle[shown] * _RT_ROOM, np.array([0.68, 1.55])]
    if found.follows_the_data:
        traces = [*band(_("95 % band"), low[shown], high[shown], theme.blue, **daily), *traces]
    if later:
        days = np.arange(max(first, -later.shift), min(span.last, later.estimates.today - later.shift) + 1)
        framed.append(values := later.estimates.rt.middle[days + later.shift])
        traces.append(line(theme, _("With hindsight"), values, theme.ink, 1.3, "dash", **calendar.every(int(days[0]))))
    ends = np.log10(np.clip(np.nan_to_num(np.concatenate(framed), nan=1), 0.1, 20))
    ticks = [0.25, 0.5, 1, 2, 4, 8] if np.ptp(ends) > 0.7 else [0.5, 0.7, 1, 1.5, 2, 3]
    y = {
        "type": "log",
        "range": [float(ends.min()), float(ends.max())],
        "tickvals": ticks,
        "ticktext": [number(tick) for tick in ticks],
        "hoverformat": ".2f",
    }
    unseen = stretch(theme, _("Too recent to tell"), calendar.at(seen), calendar.at(today))
    return _frame(theme, found, span, traces, y, [unseen, rule(theme, "y", 1, "", theme.ink)])


def reported_points(data: Cleaned, by_day: bool, first: int, last: int) -> tuple[FloatArray, FloatArray]:
    """Otherwise they are the means of weeks."""
    if by_day:
        days, values = data.weeks.days.astype(float), data.daily[data.weeks.days]
    else:
        days, values = data.weeks.middles, data.weeks.means
    inside = (days >= first) & (days <= last)
    return days[inside], values[inside]


def points_name(by_day: bool) -> str:
    return _("Reported") if by_day else _("Reported, mean of a week")


def _places(calendar: Calendar, days: FloatArray) -> list[str] | list[float]:
    places = (np.datetime64(calendar.start) + days.round().astype(int)).astype(str) if calendar.start else days
    return list(places.tolist())


def series_figure(theme: Theme, found: Estimates, role: Role, span: Span, later: Hindsight | None = None) -> Json:
    """The band is drawn only ahead. It may be many times the data, and must not flatten them."""
    scenario, today = found.scenario, found.today
    calendar, first, (middle, low, high) = Calendar(scenario.start), max(span.first, found.first_day), found.bands[role]
    colour = theme.compartment(_COMPARTMENTS[role], scenario.system.names)
    is_long = span.last - span.first >= _DAILY_DOTS
    by_day = role == "icu" and not is_long
    days, values = reported_points(found.data[role], by_day, first, today)
    traces, framed, shapes = [], [values, middle[first : today + 1]], []
    if role != "icu" and not is_long and scenario.tracked_series[role].period == "day":
        single = on_days(scenario.tracked_series[role])[first:]
        traces.append(
            dots(theme, _("Single days"), single, translucent(theme.muted, 0.35), 3.5, **calendar.every(first))
        )
    if span.last > today and found.follows_the_data and found.is_current(role):
        ahead, onward = slice(today + 1, span.last + 1), calendar.every(today + 1)
        traces += band(_("95 % band"), low[ahead], high[ahead], colour, **onward)
        traces.append(line(theme, pgettext("curve", "Forecast"), middle[ahead], colour, 2.4, "dash", **onward))
        framed += [middle[ahead], np.minimum(high[ahead], (3 if role == "icu" else 2) * np.nanmax(middle[ahead]) + 10)]
        shapes.append(rule(theme, "x", calendar.at(today)))
    end = today if found.is_current(role) else min(len(found.data[role].daily) + WEEK, today)
    name = points_name(by_day)
    ink, size = (translucent(theme.ink, 0.45), 4) if is_long else (theme.ink, 3.5 if role == "icu" else 6)
    reports = dots(theme, name, values, ink, size, x=_places(calendar, days))
    curve = middle[first : end + 1]
    model = line(theme, pgettext("curve", "Model"), curve, colour, 1.6 if is_long else 2.4, **calendar.every(first))
    traces += [reports, model] if is_long else [model, reports]
    if later and role in later.estimates.data:
        days, values = reported_points(
            later.estimates.data[role], by_day, today + later.shift + 1, span.last + later.shift
        )
        place = _places(calendar, days - later.shift)
        traces.append(
            dots(theme, _("What followed"), values, theme.blue, 5 if role == "icu" else 8, "diamond", x=place)
        )
        framed.append(values)
    if not found.follows_the_data:
        framed = [np.minimum(curve, 3 * framed[0].max(initial=1)) for curve in framed]
    return _frame(theme, found, span, traces, value_axis(framed), shapes)
