"""The other courses of action that a scenario is compared with."""

from typing import Any, Literal

from pydantic import Field

from fracepi.base.records import Name, Record
from fracepi.models.model import Amount
from fracepi.scenario.intervention import MAX_INTERVENTIONS, Intervention, Watched

MAX_PLANS = 4


class Alternative(Record):
    name: Name = ""
    interventions: tuple[Intervention, ...] = Field(default=(), max_length=MAX_INTERVENTIONS)
    changes: dict[Literal["operator", "order", "parameters", "initial"], Any] = Field(default={})
    """Keys of the scenario that this alternative replaces."""


class Comparison(Record):
    """The scenario's own name and interventions are the first of up to four plans."""

    title: Name = ""
    capacity: Amount = 0.0
    """0 draws no line."""
    capacity_of: Watched | None = None
    alternatives: tuple[Alternative, ...] = Field(default=(), max_length=MAX_PLANS - 1)
