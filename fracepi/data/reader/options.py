"""What a user may say about a file where it cannot speak for itself."""

from typing import Literal

from fracepi.base.records import Name, Record


class Format(Record):
    sheet: Name | None = None
    date_column: Name | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: Name | None = None
