"""A weekly series cut into winters, each laid on the weeks of the latest one."""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.periods import WEEK, YEAR
from fracepi.data.series import Series

_FIRST_WEEK = 40  # of the ISO year, as in RKI's reports
_WEEKS_A_YEAR = YEAR / WEEK


class Season(NamedTuple):
    name: str
    """Such as 2024/25."""
    days: IntArray
    """In the latest season."""
    values: FloatArray


def _first_year(day: date) -> int:
    year, week, _weekday = day.isocalendar()
    return year - (week < _FIRST_WEEK)


def seasons_of(series: Series) -> list[Season]:
    """Oldest first."""
    assert series.start
    days, values = series.points()
    years = np.array([_first_year(series.start + timedelta(days=day)) for day in days.tolist()])
    return [
        Season(
            f"{year}/{(year + 1) % 100:02}",
            days[years == year] + WEEK * round(_WEEKS_A_YEAR * (years[-1] - year)),
            values[years == year],
        )
        for year in np.unique(years).tolist()
    ]


class Standing(NamedTuple):
    """The latest week, beside the same week of earlier years."""

    day: int
    value: float
    earlier: list[float]
    peak_day: int
    peak: float
    """This season's highest week so far."""

    @property
    def usual(self) -> float | None:
        return float(np.median(self.earlier)) if self.earlier else None

    @property
    def higher_than(self) -> int:
        return sum(self.value > other for other in self.earlier)

    @property
    def lower_than(self) -> int:
        return sum(self.value < other for other in self.earlier)


def standing_of(series: Series) -> Standing:
    by_day = dict(zip(*(part.tolist() for part in series.points()), strict=True))
    last = max(by_day)
    then = (last - WEEK * round(_WEEKS_A_YEAR * years) for years in range(1, last // 364 + 1))
    _name, days, values = seasons_of(series)[-1]
    earlier = [by_day[day] for day in then if day in by_day]
    return Standing(last, by_day[last], earlier, int(days[values.argmax()]), float(values.max()))
