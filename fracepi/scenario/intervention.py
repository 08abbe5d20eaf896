"""Measures that change a parameter for a time."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fracepi.base.errors import InputError
from fracepi.base.records import Name, Number, Record, Whole
from fracepi.models.model import Amount
from fracepi.text.language import _, translated, with_local_marks
from fracepi.text.wording import number

MAX_INTERVENTIONS = 20
LATEST_DAY = 100_000
Watched = Literal["cases", "hospital"]


class Brake(Record):
    """Makes a measure act by itself: from when a level is above `on_above` until it is below `off_below`."""

    watches: Watched = "cases"
    on_above: Amount
    off_below: Amount

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.off_below > self.on_above:
            raise InputError(
                _(
                    "The brake starts above {on}, so it must end at that level or a lower one, not at {off}.",
                    on=number(self.on_above),
                    off=number(self.off_below),
                )
            )
        return self


class Intervention(Record):
    """Multiplies `parameter` by `factor`, or sets it to `value`, while start_day ≤ t < end_day. It may have no end."""

    name: Name = ""
    parameter: Name
    factor: Annotated[Number, Field(ge=0, le=1000)] | None = None
    value: Amount | None = None
    start_day: Whole = Field(default=0, ge=0, le=LATEST_DAY)
    end_day: Whole | None = Field(default=None, le=LATEST_DAY)
    brake: Brake | None = None
    """With one, it acts between those days only while the brake is on."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.factor is None) == (self.value is None):
            raise InputError(_("A measure needs either a factor or a value."))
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
    def kind(self) -> Literal["factor", "value"]:
        return "factor" if self.value is None else "value"

    @property
    def amount(self) -> float:
        """Its factor, or its value."""
        return self.factor or self.value or 0.0

    @property
    def effect(self) -> str:
        """Such as "× 0.6" or "= 0.01"."""
        return with_local_marks(f"{'×' if self.value is None else '='} {self.amount:g}")

    @property
    def title(self) -> str:
        return translated(self.name) or f"{self.parameter} {self.effect}"
