"""Data, fits and what is left over."""

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Calendar, Json, band, dots, figure_over_days, line, rule, value_axis
from fracepi.charts.theme import Theme
from fracepi.charts.trajectory import model_name, series_dots
from fracepi.data.series import Series
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _


def series_figure(theme: Theme, series: Series) -> Json:
    calendar = Calendar(series.start)
    return figure_over_days(
        theme,
        [series_dots(theme, series, calendar)],
        calendar.axis(max(series.last_day, 1)),
        value_axis([series.points()[1]]),
    )


def _framing(series: Series, ends: FloatArray | None = None) -> Json:
    """The data set the axis, so that a model far from them does not flatten them."""
    values = series.points()[1]
    return value_axis([1.1 * values, *([] if ends is None else [np.minimum(ends[1], 2 * values.max())])])


def fit_figure(theme: Theme, scenario: Scenario, series: Series, curve: FloatArray, ends: FloatArray | None) -> Json:
    calendar = Calendar(scenario.start)
    traces = [] if ends is None else band(_("95 % band"), ends[0], ends[1], theme.main, **calendar.every())
    traces += [
        line(theme, model_name(scenario), curve, theme.main, 3, **calendar.every()),
        series_dots(theme, series, calendar),
    ]
    return figure_over_days(theme, traces, calendar.axis(max(series.last_day, 1)), _framing(series, ends))


def residual_figure(theme: Theme, scenario: Scenario, series: Series, curve: FloatArray) -> Json:
    calendar = Calendar(scenario.start)
    modelled = curve[series.days[series.days < len(curve)]]
    residuals = np.array(series.values, dtype=float)[: len(modelled)] - modelled
    traces = [dots(theme, _("Data minus model"), residuals, theme.ink, 5, **calendar.of(series))]
    y = value_axis([residuals, -residuals]) | {"zeroline": True}
    return figure_over_days(theme, traces, calendar.axis(max(series.last_day, 1)), y, showlegend=False)


def held_out_rule(theme: Theme, calendar: Calendar, last_seen: int) -> Json:
    return rule(theme, "x", calendar.at(last_seen), _("held out from here"), before=True)


def held_out_figure(theme: Theme, series: Series, curves: list[tuple[str, FloatArray]], last_seen: int) -> Json:
    """The last of `curves` is the trend."""
    calendar = Calendar(series.start)
    looks = [(theme.muted, "solid"), (theme.main, "solid"), (theme.purple, "solid"), (theme.blue, "dash")]
    traces = [
        line(theme, name, values, colour, 2.2, dash, **calendar.every())
        for (name, values), (colour, dash) in zip(curves, looks, strict=False)
    ]
    traces.append(series_dots(theme, series, calendar))
    return figure_over_days(
        theme,
        traces,
        calendar.axis(series.last_day),
        _framing(series),
        shapes=[held_out_rule(theme, calendar, last_seen)],
    )
