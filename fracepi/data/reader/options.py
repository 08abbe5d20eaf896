"""What a user may say about a file where it cannot speak for itself, and what it offers."""

from typing import Literal, NamedTuple

from fracepi.base.records import Name, Record


class Format(Record):
    sheet: Name | None = None
    date_column: Name | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Name | None = None
    weeks: Literal["iso", "mmwr"] | None = None
    blank: Literal["missing", "zero"] | None = None
    rows: Literal["cases", "counts"] | None = None
    """Whether each row is a case, as in a line list, or holds counts."""


class Choices(NamedTuple):
    """What a source offers to choose from."""

    regions: list[str]
    columns: list[str]
    sheets: tuple[str, ...] = ()
    region: str | None = None
    """The one to show first."""
    date_columns: tuple[str, ...] = ()
    is_line_list: bool = False
