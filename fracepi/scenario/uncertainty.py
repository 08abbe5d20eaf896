"""How unsure a scenario's numbers are."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from fracepi.base.errors import InputError
from fracepi.base.records import Number, Prose, Record, Whole
from fracepi.models.model import Amount
from fracepi.text.language import _

MAX_DRAWS = 1000
Factors = Annotated[tuple[Annotated[Number, Field(ge=0)], ...], Field(min_length=2, max_length=MAX_DRAWS)]


class Uncertainty(Record):
    """Keys are paths such as "parameters.recovery", "initial.I", "order" or "order.S"."""

    fitted: dict[str, Factors] = Field(default={}, max_length=80, repr=False)
    """Joint draws from a fit, as factors on the scenario's own values, so that they follow a moved slider."""
    ranges: dict[str, tuple[Amount, Amount]] = Field(default={}, max_length=80)
    """Bounds that a user gives. Values are drawn evenly between them, and replace a fit's draws for that path."""
    caveats: tuple[Prose, ...] = Field(default=(), max_length=30)
    """The fit's warnings, so that they reach whoever reads a comparison built on it."""
    draws: Whole = Field(default=200, ge=2, le=MAX_DRAWS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len({len(factors) for factors in self.fitted.values()}) > 1:
            raise InputError(_("The fitted draws must all have the same length."))
        for path, (low, high) in self.ranges.items():
            if low > high:
                raise InputError(
                    _(
                        "The range of {name} runs from {low:g} down to {high:g}. Put the lower end first.",
                        name=path.rpartition(".")[2],
                        low=low,
                        high=high,
                    )
                )
        return self
