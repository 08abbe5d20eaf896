"""Carrying a fit into a scenario that has been edited while the fit ran."""

from typing import Any

from fracepi.base.errors import InputError
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _

VALUES = ("parameters", "initial", "order")


def _with_changes(current: dict[str, Any], before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    changed = {key for key in (*before, *after) if before.get(key) != after.get(key)}
    return {key: value for key, value in current.items() if key not in changed} | {
        key: value for key, value in after.items() if key in changed
    }


def merged(current: Scenario, before: Scenario, after: Scenario) -> Scenario:
    """`current`, with the values, data and uncertainty that differ between `before` and `after`. All else stays."""
    if not current.model == before.model == after.model:
        # Translators: "it" is a fit.
        raise InputError(_("The model has changed since it began."))
    scenarios = current, before, after
    doubts = [scenario.uncertainty.to_dict() if scenario.uncertainty else {} for scenario in scenarios]
    uncertainty = _with_changes(*doubts) | {"ranges": _with_changes(*(doubt.get("ranges", {}) for doubt in doubts))}
    return current.replace(
        parameters=_with_changes(*(scenario.parameters for scenario in scenarios)),
        initial=_with_changes(*(scenario.initial for scenario in scenarios)),
        order=current.order if after.order == before.order else after.order,
        days=current.days if after.days == before.days else max(current.days, after.days),
        data=after.data if current.data == before.data else current.data,
        uncertainty=uncertainty if any(uncertainty.values()) else None,
    )
