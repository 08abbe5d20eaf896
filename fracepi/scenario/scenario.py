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
from fracepi.data.germany import GERMANY
from fracepi.data.series import MAX_DAYS, Day0, Series
from fracepi.models.catalogue import Entry, entry
from fracepi.models.model import Model, Parameter
from fracepi.models.operators import OPERATORS, Operator
from fracepi.models.system import System, system_of
from fracepi.scenario.comparison import Comparison
from fracepi.scenario.files import FORMAT, check_format, parse_json, read_json
from fracepi.scenario.intervention import MAX_INTERVENTIONS, Intervention, Schedule, schedule_of
from fracepi.scenario.orders import MIN_ORDER, checked_order
from fracepi.scenario.uncertainty import Uncertainty
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, quoted

_TABLES = ("parameters", "initial", "order", "uncertainty", "comparison")
_CROWD = 50  # with fewer in all, the compartments are taken to hold shares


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
    start_date: Day0 | None = None
    data: SerializeAsAny[Literal["germany"] | Series | None] = None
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
        filled["order"] = checked_order(filled["order"], model.compartment_names)
        filled["parameters"] = _over(
            data.get("parameters", {}), {p.name: p.default for p in model.parameters}, "parameter"
        )
        filled["initial"] = _over(
            data.get("initial", {}), {c.name: c.initial for c in model.compartments}, "compartment"
        )
        return filled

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
        for intervention in self.interventions:
            model.parameter(intervention.parameter)
        strongest = self.schedule.factors.max(axis=0) if self.interventions else np.ones(len(self.parameters))
        for parameter, value, factor in zip(model.parameters, self.parameters.values(), strongest, strict=True):
            _check_parameter(parameter, value, factor)
        if self.uncertainty:
            self._check_uncertainty(self.uncertainty)
        if self.comparison and self.comparison.capacity_of == "hospital" and not self.system.hospital.any():
            raise InputError(
                _("capacity_of is 'hospital', but this model has no compartment in hospital. Use 'cases'.")
            )
        self.alternatives()
        return self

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

    def _check_uncertainty(self, uncertainty: Uncertainty) -> None:
        highest = (
            {"order": 1.0}
            | {f"order.{name}": 1.0 for name in self.initial}
            | {f"initial.{name}": np.inf for name in self.initial}
        )
        highest |= {f"parameters.{p.name}": 1.0 if p.share else np.inf for p in self.system.model.parameters}
        for path in (*uncertainty.fitted, *uncertainty.ranges):
            if path not in highest:
                raise unknown("uncertain quantity", path, highest)
        for path, (low, high) in uncertainty.ranges.items():
            name = path.rpartition(".")[2]
            if path.startswith("order") and (low < MIN_ORDER or high > 1):
                raise InputError(
                    _(
                        "The range of {name} is {low:g} to {high:g}, but it must lie above 0 and up to 1.",
                        name=name,
                        low=low,
                        high=high,
                    )
                )
            if high > highest[path]:
                raise InputError(
                    _(
                        "The range of {name} is {low:g} to {high:g}, but it must lie between 0 and 1.",
                        name=name,
                        low=low,
                        high=high,
                    )
                )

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

        Names within `parameters`, `initial`, `order`, `uncertainty` and `comparison` are merged into those there.
        Other keys, and lists, are replaced.
        """
        current = self.to_dict() | {"order": dict(zip(self.initial, self.orders.tolist(), strict=True))}
        merged = {key: _merged(current.get(key), new) if key in _TABLES else new for key, new in plain(changes).items()}
        return self.replace(**merged)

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
        Path(path).write_text(self.to_json(), encoding="utf-8")

    @property
    def entry(self) -> Entry | None:
        """The model's place in the catalogue, unless the scenario brings its own model."""
        return entry(self.model) if isinstance(self.model, str) else None

    @property
    def system(self) -> System:
        return entry(self.model).system if isinstance(self.model, str) else system_of(self.model)

    @property
    def rule(self) -> Operator:
        return OPERATORS[self.operator]

    @property
    def series(self) -> Series | None:
        return GERMANY if isinstance(self.data, str) else self.data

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
        """The order, if all compartments share it."""
        distinct = set(self.order.values()) if isinstance(self.order, dict) else {self.order}
        return distinct.pop() if len(distinct) == 1 else None

    @property
    def values(self) -> FloatArray:
        """The parameters, in the model's order and before any intervention."""
        return np.array(list(self.parameters.values()), dtype=float)

    @property
    def state(self) -> FloatArray:
        return np.array(list(self.initial.values()))

    @property
    def counts_people(self) -> bool:
        """Whether its numbers are whole people, and not shares or rates."""
        return bool(self.state.sum() >= _CROWD) and not (self.series and self.series.unit)

    @property
    def schedule(self) -> Schedule:
        return schedule_of(self.interventions, self.system.model.parameter_names)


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


def _check_parameter(parameter: Parameter, value: float, strongest_factor: float) -> None:
    if value < 0 and parameter.share:
        refusal = N_("{name} is {value:g}, but a share cannot be negative.")
    elif value < 0:
        refusal = N_("{name} is {value:g}, but a rate cannot be negative.")
    elif parameter.share and value > 1:
        refusal = N_("{name} is {value:g}, but a share cannot exceed 1.")
    elif parameter.share and value * strongest_factor > 1:
        refusal = N_("{name} is raised by an intervention to {value:g}, but a share cannot exceed 1.")
        value *= strongest_factor
    else:
        return
    raise InputError(_(refusal, name=parameter.name, value=value))


def _merged(old: object, new: object) -> object:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    return old | {key: _merged(old.get(key), value) for key, value in new.items()}
