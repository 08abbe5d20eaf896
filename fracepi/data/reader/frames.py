"""A pandas object, or a plain sequence of numbers, as rows. The rules for files then apply to it too."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from fracepi.base.errors import InputError
from fracepi.data import names
from fracepi.data.reader.numbers import Cell
from fracepi.data.reader.rows import Row
from fracepi.text.language import _


def _cell(value: Any) -> Cell:
    if isinstance(value, tuple):  # a heading of several levels
        return " ".join(str(_cell(part)) for part in value).strip()
    if pd.isna(value) is True:
        return ""
    if isinstance(value, pd.Period):
        value = value.end_time
    if isinstance(value, date):
        return value.isoformat()[:10]
    is_number = isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value)
    return float(value) if is_number else str(value)


@dataclass(frozen=True)
class Frame:
    """The headings are line 0, so that line 1 is the first row."""

    frame: pd.DataFrame
    notes: tuple[str, ...] = ()

    def rows(self) -> Iterator[Row]:
        yield 0, [_cell(title) for title in self.frame.columns]
        for line, values in enumerate(self.frame.itertuples(index=False, name=None), start=1):
            yield line, [_cell(value) for value in values]


def _has_times(frame: pd.DataFrame) -> bool:
    """Whether the columns can tell the time without the index."""
    is_named = any(not isinstance(title, str) or names.words(title) & names.TIME for title in frame.columns)
    return is_named or (frame.shape[1] > 1 and not all(map(pd.api.types.is_numeric_dtype, frame.dtypes)))


def frame_of(source: object) -> Frame:
    """An index becomes columns, unless it merely counts rows that are dated in another way."""
    if isinstance(source, list | tuple | np.ndarray) and np.ndim(np.asarray(source, dtype=object)) == 1:
        source = pd.Series(source)
    if isinstance(source, pd.Series):
        frame, has_times = source.to_frame("value" if source.name is None else str(source.name)), False
    elif isinstance(source, pd.DataFrame):
        frame, has_times = source, _has_times(source)
    else:
        raise InputError(
            _(
                "Data cannot be read from a value of type {type}. "
                "Give a path, a publisher's id, a pandas Series or DataFrame, or a list of numbers.",
                type=type(source).__name__,
            )
        )
    if frame.empty:
        raise InputError(_("The table is empty."))
    counts_rows = frame.index.names == [None] and pd.api.types.is_integer_dtype(frame.index)
    if counts_rows and has_times:
        return Frame(frame)
    unnamed = "day" if counts_rows else "index"
    titles = [unnamed if name is None else name for name in frame.index.names]
    return Frame(frame.rename_axis(titles).reset_index(allow_duplicates=True))
