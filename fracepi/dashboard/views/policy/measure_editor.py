"""The controls of one measure."""

from dataclasses import replace
from datetime import timedelta
from typing import get_args

from dash import html
from dash.development.base_component import Component

from fracepi.dashboard.shell.widgets import Slider, row, select, text_field
from fracepi.models.ranges import Range, range_of
from fracepi.policy.tracked.frame import horizon_of
from fracepi.scenario.intervention import Brake, Intervention, Watched
from fracepi.scenario.paths import ties_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.levels import level_name
from fracepi.text.language import _, pgettext
from fracepi.text.wording import capitalised


def watchable(scenario: Scenario) -> dict[str, str]:
    """What a capacity or a brake can be about, with its title. In a tracked scenario, that is what has data."""
    tracked = set(scenario.tracked_series) if scenario.tracking else None
    has_beds = "icu" in tracked if tracked else scenario.system.hospital.any()
    offered = {"cases": tracked != {"icu"}, "hospital": has_beds}
    return {
        key: capitalised(level_name(scenario, key))
        for key in get_args(Watched)
        if offered[key] or key == scenario.capacity_of
    }


def _strength(scenario: Scenario, path: str, item: Intervention) -> Slider:
    """A share cannot be raised beyond 1."""
    usual, parameter = scenario.parameters[item.parameter], scenario.system.model.parameter(item.parameter)
    if item.value is not None:
        span = Range(0, range_of(parameter, item.value).high)
        meaning = _("It takes the place of the usual value.")
        if item.parameter in scenario.over_time:
            meaning = _(
                "It takes the place of the slider's value. Changes over time, and their doubt, still multiply it."
            )
        return Slider(f"{path}.value", _("Set to"), item.value, span, help=meaning)
    strongest = 1 / usual if parameter.share and usual > 0.25 else 4 if item.amount > 1 else 2
    span, meaning = Range(0, max(strongest, item.amount)), _("1 changes nothing; 0.6 is 40 % less.")
    return Slider(f"{path}.factor", _("Rate, × usual"), item.amount, span, help=meaning)


def _days(scenario: Scenario, path: str, item: Intervention) -> list[Slider]:
    """In a tracked scenario they are dates, from the last day tracked on."""
    as_date, last = (
        bool(scenario.tracking and scenario.start),
        horizon_of(scenario) if scenario.tracking else scenario.days,
    )
    typed = scenario.start and _("You can type {date}.", date=scenario.start + timedelta(item.start_day))
    start = Slider(
        f"{path}.start_day",
        _("Starts on") if as_date else _("Starts on day"),
        item.start_day,
        Range(min(scenario.today, last - 1), last),
        help=typed if typed and not as_date else "",
        day_0=str(scenario.start or ""),
        as_date=as_date,
        whole=True,
        ties=ties_of(scenario, f"{path}.start_day"),
    )
    end = replace(start, path=f"{path}.end_day", label=_("Ends on") if as_date else _("Ends on day"), help="")
    return [start, replace(end, value=item.end_day, blank=_("never"), optional=True, ties=ties_of(scenario, end.path))]


def _brake(scenario: Scenario, path: str, brake: Brake) -> list[Component]:
    span = Range(0, 4 * brake.on_above or 1)
    is_whole, titles = span.high > 200, watchable(scenario)
    titles.setdefault(brake.watches, capitalised(level_name(scenario, brake.watches)))
    return [
        select({"field": f"{path}.watches"}, _("The brake watches"), titles, value=brake.watches, size="xs", mb=8),
        Slider(f"{path}.on_above", _("On above"), brake.on_above, span, whole=is_whole).build(),
        Slider(f"{path}.off_below", _("Off below"), brake.off_below, span, whole=is_whole).build(),
    ]


def measure_editor(scenario: Scenario, path: str, item: Intervention, remove: Component) -> Component:
    titles = {parameter.name: parameter.title for parameter in scenario.system.model.parameters}
    naming = row(
        text_field(f"{path}.name", pgettext("against an epidemic", "Measure"), item.name),
        select({"field": f"{path}.parameter"}, _("Acts on"), titles, value=item.parameter, size="xs"),
        class_name="pair",
    )
    brake = _brake(scenario, f"{path}.brake", item.brake) if item.brake else []
    days = (slider.build() for slider in _days(scenario, path, item))
    return html.Div([naming, _strength(scenario, path, item).build(), *brake, *days, remove], className="measure")
