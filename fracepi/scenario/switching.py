"""What stays of a scenario when it is given another model of the catalogue, or other data."""

from typing import Any

from fracepi.data.series import MAX_DAYS, Series
from fracepi.models.catalogue import entry
from fracepi.models.operators import OPERATORS
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario

_GERMANY_DAYS = 60
_LEAST_DAYS = 7


def with_own_data_of(current: Scenario, other: Scenario) -> Scenario:
    """Data that the user brought stay; Germany's table stays with its own examples."""
    if current.series is None or isinstance(current.data, str):
        return other
    return other.replace(data=current.series, days=current.days)


def switch_model(current: Scenario, model_id: str) -> Scenario:
    """The model's first example."""
    return with_own_data_of(current, preset(f"{model_id}/{entry(model_id).presets[0].id}"))


def switch_data(current: Scenario, series: Series | None) -> Scenario:
    """None is Germany's table. Measures, moving rates and draws belong to the old data's days, and are left behind."""
    days = min(max(series.last_day, _LEAST_DAYS), MAX_DAYS) if series else _GERMANY_DAYS
    return current.with_fixed_rates().replace(data=series or "germany", more_data=[], days=days, name="")


def switch_operator(given: dict[str, Any], operator: str) -> tuple[Scenario, bool]:
    """Orders that the operator does not allow come down to its highest. Also returns whether any had to."""
    highest, order = OPERATORS[operator].highest_order if operator in OPERATORS else 1.0, given.get("order", 1.0)
    lowered = (
        {name: min(own, highest) for name, own in order.items()} if isinstance(order, dict) else min(order, highest)
    )
    return Scenario.from_dict(given | {"operator": operator, "order": lowered}), lowered != order
