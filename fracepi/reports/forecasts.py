"""Forecasts as long tables: a row for each origin, horizon and quantile."""

from collections.abc import Sequence
from typing import Literal

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.inference.forecast.history import History
from fracepi.inference.forecast.scores import QUANTILES
from fracepi.reports.tables import Cell
from fracepi.text.language import _

Layout = Literal["fracepi", "hubverse"]
_COUNTED = {
    "new": ("inc", "case"),
    "cumulative": ("inc", "case"),
    "new-deaths": ("inc", "death"),
    "deaths": ("inc", "death"),
    "active": ("prev", "case"),
    "hospital": ("prev", "hosp"),
    "admissions": ("inc", "hosp"),
    "level": ("mean", "level"),
}


def forecast_rows(history: History, origins: Sequence[int], quantiles: FloatArray) -> list[list[Cell]]:
    rows: list[list[Cell]] = [["origin", "horizon", "target_end_date", "quantile", "value"]]
    for origin, table in zip(origins, quantiles.tolist(), strict=True):
        for ahead, (end, values) in enumerate(zip(history.targets(origin), table, strict=True), start=1):
            task: list[Cell] = [history.label(origin), ahead, history.label(end)]
            rows += [[*task, level, round(value, 3)] for level, value in zip(QUANTILES.tolist(), values, strict=True)]
    return rows


def hubverse_rows(
    history: History, origins: Sequence[int], quantiles: FloatArray, location: str | None, target: str | None
) -> list[list[Cell]]:
    """The hubverse's model output, under its standard task ids. Each hub names its own locations and targets."""
    series = history.series
    if series.start is None:
        raise InputError(_("The hubverse's format needs dates, and these data have only day numbers."))
    location = location or series.name
    target = target or " ".join([history.cadence.unit.replace("week", "wk"), *_COUNTED[series.kind]])
    tasks: list[Cell] = ["origin_date", "target", "horizon", "location", "target_end_date"]
    return [
        [*tasks, "output_type", "output_type_id", "value"],
        *(
            [origin, target, ahead, location, end, "quantile", level, value]
            for origin, ahead, end, level, value in forecast_rows(history, origins, quantiles)[1:]
        ),
    ]
