"""`forecast` and `backtest`."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, get_args

from fracepi.api.arguments import Day, day_text
from fracepi.api.data import series_of
from fracepi.api.display import Readable, Summary, frame_of, plotted
from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress, part, silent
from fracepi.charts.backtest import backtest_figure
from fracepi.charts.forecast import fan_figure
from fracepi.charts.theme import LIGHT
from fracepi.data.meaning import questions_first
from fracepi.inference.forecast import backtest as testing
from fracepi.inference.forecast import captions
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.outlook import Outlooks
from fracepi.inference.forecast.scores import MEDIAN, band_of
from fracepi.reports.forecasts import Layout, forecast_rows, hubverse_rows
from fracepi.reports.tables import Cell, to_csv
from fracepi.text.language import _, translated, with_local_marks
from fracepi.text.wording import capitalised, day_name, in_sentence, number, quoted, rough

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure


class _Quantiles(Readable):
    def __init__(self, history: History, origins: Sequence[int], quantiles: FloatArray, notes: Sequence[str]) -> None:
        self._history, self._origins, self._quantiles, self._notes = history, origins, quantiles, notes

    @property
    def notes(self) -> tuple[str, ...]:
        """How the data were read, if this call read them, and what limits the forecast."""
        return questions_first(*self._notes, *captions.caveats(self._history), *captions.on_week_ends(self._history))

    @property
    def unit(self) -> str:
        """What a horizon counts: "week", "day" or "month", or "period" for reports that are some weeks apart."""
        return self._history.cadence.unit

    def _rows(self, format: Layout, location: str | None, target: str | None) -> list[list[Cell]]:
        if format not in get_args(Layout):
            raise unknown("format", format, get_args(Layout))
        if format == "hubverse":
            return hubverse_rows(self._history, self._origins, self._quantiles, location, target)
        if location or target:
            raise InputError(_("A location and a target belong to the format 'hubverse'."))
        return forecast_rows(self._history, self._origins, self._quantiles)

    def to_csv(self, format: Layout = "fracepi", location: str | None = None, target: str | None = None) -> str:
        """What the command prints: 23 quantiles for each origin and horizon.

        The format "hubverse" has the columns of a hub's model output, with its names for `location` and `target`.
        """
        return to_csv(self._rows(format, location, target))

    def to_frame(
        self, format: Layout = "fracepi", location: str | None = None, target: str | None = None
    ) -> "DataFrame":
        """The rows of `to_csv`, with dates as timestamps."""
        frame = frame_of(self._rows(format, location, target))
        times = frame.columns.intersection(["origin", "origin_date", "target_end_date"])
        return frame.astype(dict.fromkeys(times, "datetime64[s]" if self._history.series.start else int))

    def _plotted(self, chart: dict[str, Any]) -> "Figure":
        return plotted(chart, captions.quantity(self._history), translated(self._history.series.credit))


class Forecast(_Quantiles):
    """Quantiles for the four weeks after one origin, for 14 days after a short daily series, or for 3 months."""

    def plot(self) -> "Figure":
        """The forecast as a fan, over what came before, and over what then happened if that is known."""
        return self._plotted(fan_figure(LIGHT, self._history, self._origins[0], self._quantiles[0]))

    def _summary(self) -> Summary:
        history, (origin,), (quantiles,) = self._history, self._origins, self._quantiles
        start, bands = history.series.start, (band_of(quantiles, 0.5), band_of(quantiles, 0.95))
        rows = [
            [
                day_name(end, start),
                rough(quantiles[k, MEDIAN]),
                *(_("{low} to {high}", low=rough(low[k]), high=rough(high[k])) for low, high in bands),
            ]
            for k, end in enumerate(history.targets(origin))
        ]
        headline = _(
            "{name}: {quantity}, forecast from the data up to {day}.",
            name=capitalised(translated(history.series.name)),
            quantity=in_sentence(captions.quantity(history)),
            day=day_name(origin, start),
        )
        headings = [captions.end_heading(history), _("Forecast"), _("50 % band"), _("95 % band")]
        return Summary(headline, [headings, *rows], self.notes)


class Backtest(_Quantiles):
    """The forecasts from past origins, scored against what happened and against simpler methods."""

    def __init__(self, test: testing.Backtest, notes: Sequence[str]) -> None:
        super().__init__(test.history, test.origins, test.quantiles, notes)
        self._test = test

    @property
    def notes(self) -> tuple[str, ...]:
        """How the data were read, if this call read them, and what limits the forecasts and their scores."""
        return (*super().notes, translated(testing.FINAL_FIGURES))

    @property
    def verdict(self) -> str:
        """How the method did, in one sentence."""
        return self._test.verdict

    @property
    def scores(self) -> "DataFrame":
        """A row for each `method` and `horizon`: the mean `wis`, that `relative` to no change, and the bands' cover."""
        rows = ([method, ahead, *score] for method, by in self._test.scores.items() for ahead, score in by.items())
        return frame_of([["method", "horizon", *testing.Score._fields], *rows])

    def plot(self, horizon: int = 1) -> "Figure":
        """Each origin's forecast for one `horizon`, over what happened."""
        if horizon not in (horizons := self._history.horizons.tolist()):
            raise InputError(
                _("horizon is {value}, but it must be from 1 to {most}.", value=quoted(horizon), most=horizons[-1])
            )
        return self._plotted(backtest_figure(LIGHT, self._test, int(horizon)))

    def _summary(self) -> Summary:
        overall = {translated(method): by_horizon["all"] for method, by_horizon in self._test.scores.items()}
        rows = [
            [method, number(s.wis), with_local_marks(f"×{s.relative:.2f}"), f"{100 * s.cover_95:.0f}\xa0%"]
            for method, s in overall.items()
        ]
        headings = [_("Method"), _("Mean score (WIS)"), _("Against no change"), _("In the 95 % band")]
        return Summary(self.verdict, [headings, *rows] if rows else [], self.notes)


def _day(history: History, day: Day | None) -> int | None:
    text, start = day_text(day), history.series.start
    try:
        return None if text is None else (date.fromisoformat(text) - start).days if start else int(text)
    except ValueError:
        if start:
            raise InputError(_("{value} is not a date such as 2021-03-06.", value=quoted(text))) from None
        raise InputError(_("{value} is not a day number.", value=quoted(text))) from None


def forecast(data: object, *, origin: Day | None = None, progress: Progress | None = None, **options: Any) -> Forecast:
    """Forecast the next four weeks of `data`: a Series, or anything that `read_data` takes, with its `options`.

    With `origin`, it forecasts as if the data ended there. `progress` gets the share done and what is being done.
    """
    progress = progress or silent
    series, notes = series_of(data, origin, part(progress, 0, 0), options)
    history = History(series)
    last = _day(history, origin)
    origins = [day for day in history.origins if last is None or day <= last][-1:]
    if not origins:
        raise InputError(_("The first possible origin is {day}.", day=history.label(history.origins[0])))
    progress(0, _("Forecasting from {day}", day=history.label(origins[0])))
    outlooks = Outlooks(history, origins[0])
    progress(0.8, _("Scoring past forecasts"))
    found = outlooks.at(origins[0])
    progress(1, "")
    warnings = [found.lately.in_words()] if found.lately and found.lately.is_worse else []
    return Forecast(history, origins, found.quantiles[None], [*warnings, *notes])


def backtest(
    data: object, first: Day | None = None, last: Day | None = None, *, progress: Progress | None = None, **options: Any
) -> Backtest:
    """Forecast `data` from every origin from `first` to `last`, and score whatever has become known.

    `data`, `options` and `progress` are as for `forecast`.
    """
    progress = progress or silent
    series, notes = series_of(data, first, part(progress, 0, 0), options)
    history = History(series)
    test = testing.backtest(history, _day(history, first), _day(history, last), progress)
    progress(1, "")
    return Backtest(test, notes)
