"""A forecast's fan over what came before, and over what then happened."""

from collections.abc import Sequence

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.charts.parts import Calendar, Json, band, dots, figure_over_days, line, rule, value_axis
from fracepi.charts.theme import Theme
from fracepi.charts.trajectory import reported_name
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import MEDIAN, band_of
from fracepi.text.language import _, pgettext

_PERIODS_BEFORE = 22


def fan_of(theme: Theme, history: History, origin: int, quantiles: FloatArray) -> list[Json]:
    fan = np.vstack([np.full(quantiles.shape[1], history.level(origin)), quantiles])
    ahead = Calendar(history.series.start).on([origin, *history.targets(origin)])
    return [
        *band(_("95 % band"), *band_of(fan, 0.95), theme.main, 0.14, **ahead),
        *band(_("50 % band"), *band_of(fan, 0.5), theme.main, 0.28, **ahead),
        line(theme, pgettext("curve", "Forecast"), fan[:, MEDIAN], theme.main, 3, **ahead),
    ]


def framed(data: Sequence[FloatArray], quantiles: FloatArray) -> FloatArray:
    """As much of the outer band as the axis holds. It can be many times the data, and must not flatten them."""
    highest = np.fmax.reduce(np.concatenate([*data, band_of(quantiles, 0.5)[1]]))
    return np.asarray(np.minimum(band_of(quantiles, 0.95)[1], 2 * highest + 5))


def fan_figure(theme: Theme, history: History, origin: int, quantiles: FloatArray) -> Json:
    calendar, step = Calendar(history.series.start), history.step
    past = [day for day in history.ends if day <= origin][-1 - _PERIODS_BEFORE * (2 if history.in_days else 1) :]
    targets = history.targets(origin)
    before, after = (np.array([history.truth(day) for day in days]) for days in (past, targets))
    traces = [
        *fan_of(theme, history, origin, quantiles),
        line(
            theme,
            reported_name(history.series),
            before,
            theme.ink,
            1.5,
            mode="lines+markers",
            **calendar.on(past),
        ),
    ]
    if not np.isnan(after).all():
        traces.append(dots(theme, _("What happened"), after, theme.blue, 10, "diamond", **calendar.on(targets)))
    y = value_axis([before, after, framed([before, after], quantiles)])
    return figure_over_days(
        theme,
        traces,
        calendar.axis(targets[-1] + (step + 1) // 2, past[0]),
        y,
        shapes=[rule(theme, "x", calendar.at(origin), _("forecast made"), before=True)],
    )
