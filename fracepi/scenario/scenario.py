"""The one value that says everything about a run."""

import json
import warnings
from collections.abc import Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, SerializeAsAny, field_validator, model_validator

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError, Sought, unknown
from fracepi.base.plain import plain
from fracepi.base.records import Name, Number, Record, Whole
from fracepi.base.saving import save_bytes
from fracepi.data.germany import GERMANY
from fracepi.data.series import MAX_DAYS, ROLES, Day0, Role, Series, refuse_too_long
from fracepi.models.catalogue import Entry, entry
from fracepi.models.model import Model
from fracepi.models.operators import OPERATORS, Operator
from fracepi.models.system import System, system_of
from fracepi.scenario.chance import Chance
from fracepi.scenario.comparison import Comparison
from fracepi.scenario.dates import dated_measures
from fracepi.scenario.files import FORMAT, check_format, parse_json, read_json
from fracepi.scenario.groups import EVERYONE, Groups
from fracepi.scenario.intervention import MAX_INTERVENTIONS, Intervention, Watched
from fracepi.scenario.limits import check_by_group, check_groups, check_measure, check_rates, check_uncertainty
from fracepi.scenario.orders import checked_order
from fracepi.scenario.schedule import OverTime, Rates, Schedule, schedule_of
from fracepi.scenario.split import Split
from fracepi.scenario.tracking import TRANSMISSION, Tracking
from fracepi.scenario.uncertainty import Uncertainty
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, quoted

_TABLES = ("parameters", "initial", "order", "over_time", "groups", "chance", "uncertainty", "comparison")
CROWD = 50  # with fewer in all, the compartments are taken to hold shares


class Scenario(Record):
    """A model, an operator with its orders, parameter values, an initial state and a horizon.

    Build one with `from_dict` or `load`. What the input omits takes the model's default, so
    `parameters` and `initial` are always complete.
    """

    _subject = N_("The scenario")

    format: Literal[1]
    name: Name = ""
    model: SerializeAsAny[str | Model]
    operator: Name
    order: float | dict[str, float]
    days: Annotated[Whole, Field(ge=1, le=MAX_DAYS)]
    parameters: dict[str, Number]
    initial: dict[str, Number]
    interventions: tuple[Intervention, ...] = Field(default=(), max_length=MAX_INTERVENTIONS)
    over_time: dict[str, OverTime] = Field(default={}, repr=False)
    groups: Groups | None = None
    chance: Chance | None = None
    start_date: Day0 | None = None
    data: SerializeAsAny[Literal["germany"] | Series | None] = None
    more_data: tuple[Series, ...] = Field(default=(), max_length=len(ROLES) - 1, repr=False)
    """Further series, on the same days as `data`."""
    tracking: Tracking | None = None
    uncertainty: Uncertainty | None = None
    comparison: Comparison | None = None

    @model_validator(mode="before")
    @classmethod
    def _fill_defaults(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        check_format(data.get("format", FORMAT))
        if "model" not in data:
            return {"format": FORMAT, **data}
        given = _model_from(data["model"])
        model = entry(given).model if isinstance(given, str) else given
        operator = entry(given).operator if isinstance(given, str) else next(iter(OPERATORS))
        filled = {"format": FORMAT, "operator": operator, "order": 1.0, "days": 120, **data, "model": given}
        rule = OPERATORS.get(filled["operator"]) if isinstance(filled["operator"], str) else None
        filled["order"] = checked_order(filled["order"], model.compartment_names, rule.highest_order if rule else 10)
        filled["parameters"] = _over(
            data.get("parameters", {}), {p.name: p.default for p in model.parameters}, "parameter"
        )
        filled["initial"] = _over(
            data.get("initial", {}), {c.name: c.initial for c in model.compartments}, "compartment"
        )
        return filled | dated_measures(filled)

    @field_validator("data", mode="before")
    @classmethod
    def _read_series(cls, data: Any) -> Any:
        if isinstance(data, str) and data != "germany":
            raise unknown("built-in series", data, ["germany"])
        if data is None or isinstance(data, str) or type(data) is Series:
            return data
        return Series.from_dict(data.to_dict() if isinstance(data, Series) else data)  # as from `read_data`

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.operator not in OPERATORS:
            raise unknown("operator", self.operator, OPERATORS)
        model = self.system.model
        for name, value in self.initial.items():
            if value < 0:
                raise InputError(
                    _("{name} starts at {value:g}, but a compartment cannot start below zero.", name=name, value=value)
                )
        self._check_rates()
        if self.uncertainty:
            check_uncertainty(self.uncertainty, model, self.over_time, self.rule.highest_order)
        for series in filter(None, (self.series, *self.more_data)):
            refuse_too_long(series)
        if any(self.series is None or other.start != self.series.start for other in self.more_data):
            raise InputError(_("more_data must go with data, and have the same start."))
        if self.tracking:
            self._check_tracking(self.tracking)
        if self.capacity_of == "hospital" and not self.system.hospital.any():
            raise InputError(
                _("capacity_of is 'hospital', but this model has no compartment in hospital. Use 'cases'.")
            )
        self.alternatives()
        return self

    def _check_rates(self) -> None:
        system, stays_for = self.system, self.days if self.rule.stays else 0
        for name in self.over_time:
            system.model.parameter(name)
        for name in self.groups.factors if self.groups else ():
            check_by_group(system, name)
        for item in self.interventions:
            check_measure(system, self.groups, item)
        check_rates(
            system, self.values, self.rates if self.rates_change or stays_for else None, self.over_time, stays_for
        )
        if self.groups and (self.groups.factors or any(item.groups for item in self.interventions)):
            split = self.split
            assert split
            rates = split.schedule(self.interventions, self.over_time).rates(self.values)
            check_groups(split, self.values, rates, self.over_time, stays_for)

    def _check_tracking(self, tracking: Tracking) -> None:
        if self.split and not self.rule.stays:
            raise InputError(_("A tracked scenario can have groups or a vaccine only under the operator 'stays'."))
        path = self.over_time.get(TRANSMISSION)
        has_its_factors = path is not None and len(path.days) == len(tracking.spread)
        has_its_data = bool(tracking.miss) and set(tracking.miss) == set(self.tracked_series)
        if not (self.system.reporting and self.entry and has_its_factors and has_its_data):
            raise InputError(
                _("tracking belongs to another model, other data or another over_time. Remove it, or track again.")
            )

    def alternatives(self) -> list["Scenario"]:
        """The comparison's other plans, each as a scenario of its own."""
        found = []
        for position, other in enumerate(self.comparison.alternatives if self.comparison else (), start=2):
            merged = {
                key: getattr(self, key) | value
                if key in ("parameters", "initial") and isinstance(value, dict)
                else value
                for key, value in other.changes.items()
            }
            own = {"name": other.name, "interventions": other.interventions, "comparison": None}
            try:
                found.append(
                    Scenario.from_dict({key: getattr(self, key) for key in Scenario.model_fields} | merged | own)
                )
            except InputError as error:
                raise InputError(
                    _("Scenario {position} of the comparison: {error}", position=position, error=error)
                ) from None
        return found

    def replace(self, **changes: Any) -> Self:
        """A copy in which each given key is replaced whole.

        What a new `parameters` or `initial` leaves out returns to the model's default, with a warning if that
        discards a value. `updated` keeps it instead.
        """
        changes = plain(changes)
        copy = super().replace(**changes)
        for key in ("parameters", "initial"):
            before, after = getattr(self, key), getattr(copy, key)
            if key not in changes or copy.model != self.model:
                continue
            if lost := [name for name in before if name not in changes[key] and after[name] != before[name]]:
                warnings.warn(
                    f"replace({key}=…) resets {listing(lost)} to the model's default. "
                    f"To change only what you name, use updated({key}=…).",
                    stacklevel=2,
                )
        return copy

    def updated(self, **changes: Any) -> Self:
        """A copy in which only what is named changes, such as `updated(parameters={"recovery": 0.2})`.

        Names within `parameters`, `initial`, `order`, `over_time`, `groups`, `chance`, `uncertainty` and `comparison`
        are merged into those there. Other keys, and lists, are replaced.
        """
        current = self.to_dict() | {"order": dict(zip(self.initial, self.orders.tolist(), strict=True))}
        merged = {key: _merged(current.get(key), new) if key in _TABLES else new for key, new in plain(changes).items()}
        return self.replace(**merged)

    def with_fixed_rates(self) -> Self:
        """Without its measures and `over_time`, and without what rests on those."""
        resting = dict.fromkeys(("tracking", "uncertainty", "comparison"))
        return self.model_copy(update={"interventions": (), "over_time": {}, **resting})

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a scenario file."""
        return cls.from_dict(read_json(Path(path)))

    @classmethod
    def from_json(cls, content: bytes) -> Self:
        return cls.from_dict(parse_json(content, _("The scenario")))

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2, ensure_ascii=False) + "\n"

    def save(self, path: str | PathLike[str]) -> None:
        """Write a scenario file. It holds every value, so it does not depend on a model's defaults."""
        save_bytes(path, self.to_json().encode())

    @property
    def entry(self) -> Entry | None:
        """The model's place in the catalogue, unless the scenario brings its own model."""
        return entry(self.model) if isinstance(self.model, str) else None

    @property
    def system(self) -> System:
        return entry(self.model).system if isinstance(self.model, str) else system_of(self.model)

    @property
    def split(self) -> Split | None:
        """How it is run, if it has groups or a vaccine."""
        if not (self.groups or self.has_vaccine):
            return None
        return Split(self.system, self.groups or EVERYONE, self.population, self.rule, self.today)

    @property
    def rule(self) -> Operator:
        return OPERATORS[self.operator]

    @property
    def series(self) -> Series | None:
        return GERMANY if isinstance(self.data, str) else self.data

    @property
    def tracked_series(self) -> dict[Role, Series]:
        """Those of its series that are new cases, people in intensive care and new deaths."""
        by_kind = {series.kind: series for series in (*self.more_data, self.series) if series}
        return {role: by_kind[kind] for role, kind in ROLES.items() if kind in by_kind}

    @property
    def today(self) -> int:
        """The day from which its figures look ahead: the last one tracked, or else day 0."""
        return self.tracking.today if self.tracking else 0

    @property
    def has_plans(self) -> bool:
        """Whether there is anything to compare with doing nothing."""
        return bool(self.interventions or (self.comparison and self.comparison.alternatives))

    @property
    def has_brake(self) -> bool:
        return any(item.brake for item in self.interventions)

    @property
    def has_vaccine(self) -> bool:
        return any(item.vaccine for item in self.interventions)

    @property
    def capacity(self) -> float:
        """0 if it has none."""
        return self.comparison.capacity if self.comparison else 0.0

    @property
    def capacity_of(self) -> Watched:
        """Unless the comparison says, it is about intensive care where that was tracked."""
        usual: Watched = "hospital" if self.tracking and "icu" in self.tracking.miss else "cases"
        return (self.comparison and self.comparison.capacity_of) or usual

    @property
    def start(self) -> date | None:
        """The date of day 0, where there is one."""
        return (self.series.start if self.series else None) or self.start_date

    @property
    def orders(self) -> FloatArray:
        if isinstance(self.order, dict):
            return np.array(list(self.order.values()))
        return np.full(len(self.initial), self.order)

    @property
    def common_order(self) -> float | None:
        """The order, if all compartments share it. Under `stays`, only the timed ones count."""
        if not isinstance(self.order, dict):
            return self.order
        distinct = set(self.orders[self.system.timed if self.rule.stays else slice(None)].tolist()) or {1.0}
        return distinct.pop() if len(distinct) == 1 else None

    @property
    def conserves_people(self) -> bool:
        """Hosts and vectors may have an order each, since no flow runs between them."""
        return self.common_order is not None or self.rule.stays or not self.system.loses_people_under(self.orders)

    @property
    def values(self) -> FloatArray:
        """The parameters, in the model's order and before any intervention."""
        return np.array(list(self.parameters.values()), dtype=float)

    @property
    def state(self) -> FloatArray:
        return np.array(list(self.initial.values()))

    @property
    def population(self) -> float:
        """The living people on day 0."""
        return float(self.state[self.system.living].sum())

    @property
    def counts_people(self) -> bool:
        """Whether its numbers are whole people, and not shares or rates."""
        return bool(self.state.sum() >= CROWD) and not (self.series and self.series.unit)

    @property
    def schedule(self) -> Schedule:
        """With every brake on, since only a run shows when they are, and without what differs between groups."""
        return schedule_of(self.interventions, self.over_time, self.system.model.parameter_names)

    @property
    def rates_change(self) -> bool:
        return bool(self.interventions or self.over_time)

    @property
    def rates(self) -> Rates:
        """The parameters with their measures and their factors over time."""
        return self.schedule.rates(self.values)


def _model_from(given: object) -> str | Model:
    if isinstance(given, str | Model):
        return given
    if not isinstance(given, Mapping):
        raise InputError(_("model is {value}, but it must be a model's id or a model itself.", value=quoted(given)))
    return Model.from_dict(dict(given))


def _over(given: object, defaults: dict[str, float], what: Sought) -> object:
    if not isinstance(given, Mapping):
        return given
    for name in given:
        if name not in defaults:
            raise unknown(what, name, defaults)
    return defaults | dict(given)


def _merged(old: object, new: object) -> object:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: _merged(old.get(key), value) for key, value in new.items()}
