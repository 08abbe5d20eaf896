"""A forecast's fan over what came before, and over what then happened."""

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Calendar, Json, band, dots, figure_over_days, line, rule, value_axis
from fracepi.charts.theme import Theme
from fracepi.charts.trajectory import reported_name
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import MEDIAN, band_of
from fracepi.text.language import _, pgettext

_PERIODS_BEFORE = 22


def fan_figure(theme: Theme, history: History, origin: int, quantiles: FloatArray) -> Json:
    calendar, step = Calendar(history.series.start), history.step
    first = next(day for day in history.ends if day >= origin - _PERIODS_BEFORE * step * (2 if history.in_days else 1))
    last = origin + step * int(history.horizons[-1])
    before = np.array([history.truth(day) for day in range(first, origin + 1, step)])
    after = np.array([history.truth(day) for day in range(origin + step, last + 1, step)])
    fan = np.vstack([np.full(quantiles.shape[1], history.level(origin)), quantiles])
    ahead = calendar.every(origin, step)
    traces = [
        *band(_("95 % band"), *band_of(fan, 0.95), theme.main, 0.14, **ahead),
        *band(_("50 % band"), *band_of(fan, 0.5), theme.main, 0.28, **ahead),
        line(theme, pgettext("curve", "Forecast"), fan[:, MEDIAN], theme.main, 3, **ahead),
        line(
            theme,
            reported_name(history.series),
            before,
            theme.ink,
            1.5,
            mode="lines+markers",
            **calendar.every(first, step),
        ),
    ]
    if not np.isnan(after).all():
        traces.append(
            dots(theme, _("What happened"), after, theme.blue, 10, "diamond", **calendar.every(origin + step, step))
        )
    # The outer band can be many times the data, and must not flatten them.
    highest = np.fmax.reduce([*before, *after, *band_of(fan, 0.5)[1]])
    y = value_axis([before, after, np.minimum(band_of(fan, 0.95)[1], 2 * highest + 5)])
    return figure_over_days(
        theme,
        traces,
        calendar.axis(last + (step + 1) // 2, first),
        y,
        shapes=[rule(theme, "x", calendar.at(origin), _("forecast made"))],
    )
