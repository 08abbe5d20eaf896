"""Measures: for a time they change a parameter or the contacts in a setting, or they vaccinate."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fracepi.base.arrays import BoolArray, IntArray
from fracepi.base.errors import InputError
from fracepi.base.records import Name, Number, Record, Whole
from fracepi.data.contacts.table import setting_title
from fracepi.models.model import Amount, Model
from fracepi.scenario.groups import MAX_GROUPS
from fracepi.text.language import _, translated, with_local_marks
from fracepi.text.wording import in_sentence, number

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


class Vaccine(Record):
    doses: Amount
    """A day. One is enough for a person, and works at once."""
    effectiveness: Annotated[Amount, Field(le=1)] = 1.0
    """The share of the doses that protect, wholly. The others do nothing."""
    uptake: Annotated[Amount, Field(le=1)] = 1.0
    """The share of each group that comes."""


class Intervention(Record):
    """Multiplies `parameter` by `factor`, or sets it to `value`, while start_day ≤ t < end_day. It may have no end."""

    name: Name = ""
    parameter: Name = ""
    setting: Name = ""
    """In place of a parameter, the contacts there."""
    vaccine: Vaccine | None = None
    groups: tuple[Name, ...] = Field(default=(), max_length=MAX_GROUPS)
    """Those that it acts on, if not all. A vaccine goes to them in this order."""
    factor: Annotated[Number, Field(ge=0, le=1000)] | None = None
    value: Amount | None = None
    start_day: Whole = Field(default=0, ge=0, le=LATEST_DAY)
    end_day: Whole | None = Field(default=None, le=LATEST_DAY)
    brake: Brake | None = None
    """With one, it acts between those days only while the brake is on."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if sum(map(bool, (self.parameter, self.setting, self.vaccine))) != 1:
            raise InputError(_("A measure needs one of these: a parameter, a setting or a vaccine."))
        if self.vaccine and (self.factor, self.value, self.brake) != (None, None, None):
            raise InputError(_("A vaccine takes no factor, value or brake. Give its doses a day."))
        if self.setting and self.factor is None:
            raise InputError(_("A measure on a setting needs a factor."))
        if not self.vaccine and (self.factor is None) == (self.value is None):
            raise InputError(_("A measure needs either a factor or a value."))
        if len(set(self.groups)) < len(self.groups):
            raise InputError(_("A measure names a group twice."))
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
    def kind(self) -> Literal["factor", "value", "doses"]:
        return "doses" if self.vaccine else "factor" if self.value is None else "value"

    @property
    def amount(self) -> float:
        """Its factor, its value or its doses."""
        return self.vaccine.doses if self.vaccine else self.factor or self.value or 0.0

    def with_amount(self, amount: float) -> Self:
        if self.vaccine:
            return self.model_copy(update={"vaccine": self.vaccine.model_copy(update={"doses": amount})})
        return self.model_copy(update={self.kind: amount})

    def acts_on(self, days: IntArray) -> BoolArray:
        return (days >= self.start_day) & (days < (self.end_day or float("inf")))

    @property
    def effect(self) -> str:
        """Such as "× 0.6" or "= 0.01"."""
        if self.vaccine:
            return _("{doses} doses a day", doses=number(self.amount))
        return with_local_marks(f"{'×' if self.value is None else '='} {self.amount:g}")

    @property
    def title(self) -> str:
        where = self.setting and _("contacts {where}", where=setting_title(self.setting))
        return translated(self.name) or f"{self.parameter or where} {self.effect}".strip()

    def title_in(self, model: Model) -> str:
        """Without a name of its own, it goes by its parameter's label."""
        if self.name or not self.parameter:
            return self.title
        return f"{in_sentence(model.parameter(self.parameter).title)} {self.effect}"
