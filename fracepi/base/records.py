"""The base of every stored value: frozen, strict about its keys, and plain-spoken about errors."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from fracepi.base.errors import InputError, unknown
from fracepi.base.plain import plain
from fracepi.base.refusals import explain
from fracepi.text.language import N_

LARGEST_NUMBER = 1e15


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-LARGEST_NUMBER, le=LARGEST_NUMBER)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Name = Annotated[str, Field(max_length=120)]
Prose = Annotated[str, Field(max_length=1000)]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", serialize_by_alias=True)
    _subject: ClassVar[str] = N_("The input")
    """What a message calls the record as a whole."""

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
            raise InputError(explain(error.errors()[0], cls._subject)) from None

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON data that `from_dict` turns back into an equal value."""
        return self.model_dump(mode="json", exclude_defaults=True)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some keys changed."""
        return self.from_dict(self.to_dict() | changes)
