"""What looks wrong in a series."""

from datetime import date, timedelta
from itertools import groupby

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.data.periods import as_reported
from fracepi.data.series import Series
from fracepi.text.language import _, ngettext
from fracepi.text.wording import day_name, number

_FROZEN_POINTS = 7
_MANY = 5
_JUMP = 6  # times the usual change of the days around


def flags(series: Series) -> list[str]:
    """Nothing is changed."""
    return [flag for check in (_negative, _falling, _jumping, _frozen, _gaps) if (flag := check(series))]


def _negative(series: Series) -> str:
    days, values = series.points()
    below = days[values < 0]
    if not len(below):
        return ""
    return ngettext(
        "Negative on {count:,} day, first on {day}: probably corrections.",
        "Negative on {count:,} days, first on {day}: probably corrections.",
        len(below),
        day=day_name(below[0], series.start),
    )


def _falling(series: Series) -> str:
    days, values = series.points()
    falls = days[1:][np.diff(values) < 0]
    if not (series.is_running_total and len(falls)):
        return ""
    return ngettext(
        "The total falls on {count:,} day, first on {day}: probably corrections.",
        "The total falls on {count:,} days, first on {day}: probably corrections.",
        len(falls),
        day=day_name(falls[0], series.start),
    )


def _usual_around(moves: FloatArray, k: int) -> float:
    """The upper quartile of the ten moves on either side."""
    return float(np.quantile(np.delete(moves[max(k - 10, 0) : k + 11], min(k, 10)), 0.75))


def _jumping(series: Series) -> str:
    series = as_reported(series)[0]  # a weekly report among zeros is no jump
    days, values = series.points()
    in_usual_span = values * series.usual_span / series.reported_covers
    moves = np.abs(in_usual_span[1:] if series.counts_events else np.diff(values) / np.diff(days))
    if len(moves) <= 7:
        return ""
    jumps = [k for k, move in enumerate(moves) if move > 20 + _JUMP * _usual_around(moves, k)]
    if not jumps:
        return ""
    largest = max(jumps, key=lambda k: moves[k])
    return ngettext(
        "{count:,} sudden jump, the largest by {size} on {day}: probably a backlog or a new definition.",
        "{count:,} sudden jumps, the largest by {size} on {day}: probably a backlog or a new definition.",
        len(jumps),
        size=number(moves[largest]),
        day=day_name(days[largest + 1], series.start),
    )


def _frozen(series: Series) -> str:
    days, values = series.points()
    runs = [list(run) for _value, run in groupby(range(len(values)), key=values.__getitem__)]
    runs = [run for run in runs if len(run) >= _FROZEN_POINTS and values[: run[0] + 1].max() > 0.02 * values.max()]
    if series.counts_events:  # few cases are often none
        runs = [run for run in runs if values[max(run[0] - _FROZEN_POINTS, 0) : run[0] + 1].mean() >= _MANY]
    longest = max(runs, key=len, default=[])
    if not longest:
        return ""
    return _(
        "Frozen at {value} from {first} to {last}: reporting may have stopped.",
        value=number(values[longest[0]]),
        first=day_name(days[longest[0]], series.start),
        last=day_name(days[longest[-1]], series.start),
    )


def _gaps(series: Series) -> str:
    if series.kind == "level" or not (gaps := series.values.count(None)):  # a level is sampled now and then
        return ""
    return ngettext(
        "{count:,} gap in the series. It stays empty.", "{count:,} gaps in the series. They stay empty.", gaps
    )


def is_stale(last: date) -> bool:
    """Whether data that end on this day are too old to speak of the present."""
    return date.today() - last > timedelta(weeks=5)
