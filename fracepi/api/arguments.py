"""Arguments in the forms that a notebook has at hand."""

from collections.abc import Mapping
from datetime import date
from os import PathLike
from typing import Any

from fracepi.base.plain import plain
from fracepi.scenario.scenario import Scenario

ScenarioLike = Scenario | Mapping[str, Any] | str | PathLike[str]
"""A scenario, its dict, or the path of its file."""
Day = date | str | int
"""A date, its ISO text, or a day number where the data have no dates. NumPy's and pandas' will do."""


def scenario_of(given: ScenarioLike) -> Scenario:
    if isinstance(given, Scenario):
        return given
    return Scenario.load(given) if isinstance(given, str | PathLike) else Scenario.from_dict(given)


def day_text(day: Day | None) -> str | None:
    day = plain(day)
    return None if day is None else day.isoformat()[:10] if isinstance(day, date) else str(day)
