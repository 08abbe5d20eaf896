"""NumPy's and pandas' numbers, dates and collections as Python's own."""

from collections.abc import Mapping
from datetime import datetime, time
from typing import Any

import numpy as np

_PLAIN = frozenset({float, int, str, bool, type(None)})
_DEEPEST = 12  # no record is nested so deeply, so validation refuses what lies below


def plain(value: Any, depth: int = 0) -> Any:
    """What it does not know is left as it is."""
    if type(value) in _PLAIN or depth > _DEEPEST:
        return value
    if isinstance(value, Mapping):
        return {key: inner if type(inner) in _PLAIN else plain(inner, depth + 1) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return value if _PLAIN.issuperset(map(type, value)) else [plain(inner, depth + 1) for inner in value]
    if isinstance(value, np.datetime64):
        return plain(value.astype("datetime64[s]").item())
    if isinstance(value, np.generic | np.ndarray):
        return plain(value.tolist(), depth + 1)
    if isinstance(value, datetime):
        is_midnight = value == value and value.time() == time()  # pandas' NaT equals nothing
        return value.date() if is_midnight else value
    if getattr(value, "ndim", None) == 1 and hasattr(value, "tolist"):  # a pandas Series, Index or array
        is_by_name = hasattr(value, "index") and all(isinstance(key, str) for key in value.index)
        return plain(value.to_dict() if is_by_name else value.tolist(), depth + 1)
    return value
