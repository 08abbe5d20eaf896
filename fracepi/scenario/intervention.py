"""Measures that change a parameter for a time, and the schedule of values that they make."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.errors import InputError
from fracepi.base.records import Name, Number, Record, Whole
from fracepi.text.language import _, translated, with_local_marks

MAX_INTERVENTIONS = 20
_LATEST_DAY = 100_000


class Intervention(Record):
    """Multiplies `parameter` by `factor` while start_day ≤ t < end_day. Without an end it stays."""

    name: Name = ""
    parameter: Name
    factor: Annotated[Number, Field(ge=0, le=1000)]
    start_day: Whole = Field(default=0, ge=0, le=_LATEST_DAY)
    end_day: Whole | None = Field(default=None, le=_LATEST_DAY)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.end_day is not None and self.end_day <= self.start_day:
            raise InputError(
                _(
                    "end_day is {end}, but it must come after start_day, {start}.",
                    end=self.end_day,
                    start=self.start_day,
                )
            )
        return self

    @property
    def title(self) -> str:
        factor = with_local_marks(f"{self.factor:g}")
        return translated(self.name) or f"{self.parameter} × {factor}"

    def acts_on(self, day: int) -> bool:
        return self.start_day <= day and (self.end_day is None or day < self.end_day)


class Schedule(NamedTuple):
    """From `days[k]` until the next entry, the parameters are multiplied by `factors[k]`."""

    days: IntArray
    factors: FloatArray

    def on(self, days: IntArray) -> FloatArray:
        return self.factors[np.searchsorted(self.days, days, side="right") - 1]


def schedule_of(interventions: Sequence[Intervention], parameters: Sequence[str]) -> Schedule:
    days = sorted({0, *(day for i in interventions for day in (i.start_day, i.end_day) if day is not None)})
    factors = np.ones((len(days), len(parameters)))
    for intervention in interventions:
        acting = [intervention.acts_on(day) for day in days]
        factors[acting, parameters.index(intervention.parameter)] *= intervention.factor
    return Schedule(np.array(days, dtype=np.int64), factors)
