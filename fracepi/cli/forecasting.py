"""`fracepi forecast` and `fracepi backtest`."""

from datetime import date
from typing import Any

import click

from fracepi.base.errors import InputError
from fracepi.cli.data import KIND, READING, Request
from fracepi.cli.output import note, progress
from fracepi.data.series import Kind
from fracepi.inference.forecast import backtest as testing
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.method import forecasts
from fracepi.reports.tables import forecast_csv
from fracepi.text.wording import number, quoted

SOURCE = click.argument("source", metavar="FILE")


def _history(kind: Kind | None, origin: str | None, request: dict[str, Any]) -> History:
    history = History(Request(**request).series(kind, "new", origin))
    for text in history.caveats:
        note(text)
    return history


def _day(history: History, text: str | None) -> int | None:
    start = history.series.start
    try:
        return None if text is None else (date.fromisoformat(text) - start).days if start else int(text)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a {'date such as 2021-03-06' if start else 'day number'}.") from None


@click.command()
@SOURCE
@READING
@KIND
@click.option("--origin", metavar="DATE", help="Forecast as if the data ended here. Default: their end.")
def forecast(kind: Kind | None, origin: str | None, **request: Any) -> None:
    """Print 23 quantiles for each of the next four weeks, as CSV.

    FILE is read as by `fracepi data`. A daily series shorter than eight weeks is forecast in days.
    """
    history = _history(kind, origin, request)
    last = _day(history, origin)
    origins = [day for day in history.origins if last is None or day <= last][-1:]
    if not origins:
        raise InputError(f"The first possible origin is {history.label(history.origins[0])}.")
    print(forecast_csv(history, origins, forecasts(history, origins)), end="")


@click.command()
@SOURCE
@READING
@KIND
@click.option("--from", "first", metavar="DATE", help="The first origin. Default: the first possible.")
@click.option("--to", "last", metavar="DATE", help="The last origin. Default: the last possible.")
def backtest(kind: Kind | None, first: str | None, last: str | None, **request: Any) -> None:
    """Print the forecast from every past origin as CSV, and its scores on stderr."""
    history = _history(kind, first, request)
    test = testing.backtest(history, _day(history, first), _day(history, last), progress)
    progress(1, "")
    print(forecast_csv(history, test.origins, test.quantiles), end="")
    note(f"{'method':<22}{history.unit + 's ahead':>12}{'mean WIS':>12}{'relative':>10}  50 % band  95 % band")
    for method, scores in test.scores.items():
        for horizon, score in scores.items():
            note(
                f"{method:<22}{horizon:>12}{number(score.wis):>12}{score.relative:>10.3f}{score.cover_50:>11.1%}{score.cover_95:>11.1%}"
            )
    note(f"{test.verdict}\n{testing.FINAL_FIGURES}")
