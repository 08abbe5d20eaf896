"""The base of every stored value: frozen, strict about its keys, and plain-spoken about errors."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from fracepi.base.errors import InputError, unknown
from fracepi.base.plain import plain
from fracepi.text.wording import quoted

LARGEST_NUMBER = 1e15


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Name = Annotated[str, Field(max_length=120)]
Prose = Annotated[str, Field(max_length=1000)]

_EXPECTED = {
    "float_type": "must be a number",
    "int_type": "must be a whole number",
    "finite_number": "must be a finite number",
    "string_type": "must be text",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "dict_type": "must be an object of names and values",
    "model_type": "must be an object of names and values",
    "tuple_type": "must be a list",
    "greater_than": "must be above {gt}",
    "greater_than_equal": "must be at least {ge}",
    "less_than_equal": "must be at most {le}",
    "string_too_long": "may have at most {max_length} characters",
    "literal_error": "must be {expected}",
}


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", serialize_by_alias=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            keys = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in keys:
                    raise unknown("key", key, keys)
        return data

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Validate plain data, or NumPy's and pandas'. Raises InputError, naming the first thing that is wrong."""
        try:
            return cls.model_validate(plain(data))
        except ValidationError as error:
            raise InputError(_explain(error.errors()[0], cls.__name__)) from None

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data that `from_dict` turns back into an equal value."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some keys changed."""
        return self.from_dict(self.to_dict() | changes)


def _explain(error: ErrorDetails, owner: str) -> str:
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in error["loc"])
    where = "".join(steps).lstrip(".")
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return f"In {where}: {context['error']}" if where else str(context["error"])
    where = where or f"The {owner.lower()}"
    if kind == "missing":
        return f"{where} is missing."
    if kind == "too_long":
        return f"{where} has too many entries: the limit is {context['max_length']:,}."
    if kind == "too_short":
        return f"{where} has too few entries: it needs at least {context['min_length']}."
    value = "empty" if error["input"] is None else quoted(error["input"])
    if kind in _EXPECTED:
        plain = {key: f"{bound:g}" if isinstance(bound, float) else bound for key, bound in context.items()}
        return f"{where} is {value}, but it {_EXPECTED[kind].format(**plain)}."
    return f"{where} is {value}. {error['msg']}."
