"""This season over the earlier ones, and where it is heading."""

import numpy as np

from fracepi.charts.forecast import fan_of, framed
from fracepi.charts.parts import Calendar, Json, figure_over_days, line, value_axis
from fracepi.charts.theme import Theme, translucent
from fracepi.data.seasons import seasons_of
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.outlook import Outlook
from fracepi.text.language import _

_SEASON_DAYS = 357  # from its first week's end to its last's


def seasons_figure(theme: Theme, history: History, outlook: Outlook) -> Json:
    calendar, (*earlier, now) = Calendar(history.series.start), seasons_of(history.series)
    grey = translucent(theme.muted, 0.4)
    traces = [
        line(theme, one.name, one.values, grey, 1.1, showlegend=False, legendgroup="earlier", **calendar.on(one.days))
        for one in earlier[:-1]
    ]
    if traces:  # the legend's one entry for them all
        name = _("{first} to {last}", first=earlier[0].name, last=earlier[-2].name) if traces[1:] else earlier[0].name
        traces.append(line(theme, name, [np.nan], grey, 1.1, legendgroup="earlier", **calendar.on(now.days[:1])))
    traces += [line(theme, one.name, one.values, theme.blue, 1.8, **calendar.on(one.days)) for one in earlier[-1:]]
    traces.append(line(theme, now.name, now.values, theme.ink, 2.8, **calendar.on(now.days)))
    traces += fan_of(theme, history, outlook.origin, outlook.quantiles)
    seen = [one.values for one in (*earlier, now)]
    first = min(int(one.days[0]) for one in (*earlier, now))
    last = max(first + _SEASON_DAYS, history.targets(outlook.origin)[-1])
    x = calendar.axis(last, first) | {"tickformat": "%b", "dtick": "M2" if theme.scale < 1 else "M1"}
    return figure_over_days(theme, traces, x, value_axis([*seen, framed(seen, outlook.quantiles)]))
