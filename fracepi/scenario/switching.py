"""What stays of a scenario when it is given another model of the catalogue, or other data."""

from fracepi.data.series import Series
from fracepi.models.catalogue import entry
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario

_GERMANY_DAYS = 60
_LEAST_DAYS = 7


def switch_model(current: Scenario, model_id: str) -> Scenario:
    """The model's first example. Data that the user brought stay; Germany's table stays with its own examples."""
    first = preset(f"{model_id}/{entry(model_id).presets[0].id}")
    if current.series is None or isinstance(current.data, str):
        return first
    return first.replace(data=current.series, days=current.days)


def switch_data(current: Scenario, series: Series | None) -> Scenario:
    """None is Germany's table. Measures and a fit's draws belong to the old data's days, so they do not carry over."""
    days = max(series.last_day, _LEAST_DAYS) if series else _GERMANY_DAYS
    return current.replace(
        data=series or "germany", days=days, name="", interventions=[], comparison=None, uncertainty=None
    )
