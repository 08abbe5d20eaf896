"""Past forecasts over what then happened."""

from fracepi.charts.parts import Calendar, Json, band, dots, figure, line, value_axis
from fracepi.charts.theme import Theme
from fracepi.inference.forecast.backtest import Backtest
from fracepi.inference.forecast.cadence import MONTHS
from fracepi.inference.forecast.method import truths
from fracepi.inference.forecast.scores import MEDIAN, band_of
from fracepi.text.language import _, ngettext


def backtest_figure(theme: Theme, test: Backtest, ahead: int) -> Json:
    """Each origin's forecast `ahead` weeks or days on, at the day that it was about."""
    history, calendar = test.history, Calendar(test.history.series.start)
    days = [history.later(origin, ahead) for origin in test.origins]
    quantiles, truth = test.quantiles[:, ahead - 1], truths(history, test.origins)[:, ahead - 1]
    x = [calendar.at(day) for day in days]
    name = ngettext("Forecast, {count} day ahead", "Forecast, {count} days ahead", ahead * history.step)
    if history.cadence is MONTHS:
        name = ngettext("Forecast, {count} month ahead", "Forecast, {count} months ahead", ahead)
    traces = [
        *band(_("95 % band"), *band_of(quantiles, 0.95), theme.main, 0.14, x=x),
        line(theme, name, quantiles[:, MEDIAN], theme.main, 2.5, mode="lines+markers", x=x),
        dots(theme, _("What happened"), truth, theme.ink, 6, x=x),
    ]
    y = value_axis([truth, band_of(quantiles, 0.5)[1]])
    return figure(theme, traces, calendar.axis(days[-1] + history.step, days[0] - history.step), y)
