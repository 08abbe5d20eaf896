"""The controls of one measure."""

from dataclasses import replace
from datetime import timedelta
from typing import Any, get_args

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from fracepi.dashboard.shell.widgets import Slider, row, select, text_field
from fracepi.data.contacts.table import setting_title
from fracepi.data.typed import to_type
from fracepi.models.ranges import Range, range_of
from fracepi.policy.measures import changeable
from fracepi.policy.tracked.frame import horizon_of
from fracepi.scenario.intervention import Brake, Intervention, Vaccine, Watched
from fracepi.scenario.paths import ties_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.levels import level_name
from fracepi.text.language import _, pgettext, translated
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


def _vaccine(scenario: Scenario, path: str, vaccine: Vaccine) -> list[Slider]:
    doses = Range(0, max(float(f"{0.03 * scenario.population:.2g}"), vaccine.doses) or 1)
    return [
        Slider(f"{path}.doses", _("Doses a day"), vaccine.doses, doses, whole=doses.high > 200),
        Slider(f"{path}.effectiveness", _("Share protected"), vaccine.effectiveness, Range(0, 1)),
        Slider(f"{path}.uptake", _("Share who come"), vaccine.uptake, Range(0, 1)),
    ]


def _strength(scenario: Scenario, path: str, item: Intervention) -> Slider:
    """A share cannot be raised beyond 1."""
    meaning = _("1 changes nothing; 0.6 is 40 % less.")
    if item.setting:
        span = Range(0, max(2, item.amount))
        return Slider(f"{path}.factor", _("Contacts, × usual"), item.amount, span, help=meaning)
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
    span = Range(0, max(strongest, item.amount))
    return Slider(f"{path}.factor", _("Rate, × usual"), item.amount, span, help=meaning)


def _days(scenario: Scenario, path: str, item: Intervention) -> list[Slider]:
    """In a tracked scenario they are dates, from the last day tracked on."""
    as_date, last = (
        bool(scenario.tracking and scenario.start),
        horizon_of(scenario) if scenario.tracking else scenario.days,
    )
    typed = scenario.start and _("You can type {date}.", date=to_type(scenario.start + timedelta(item.start_day)))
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


def _target(scenario: Scenario, path: str, item: Intervention) -> list[Component]:
    if item.setting and scenario.groups:
        titles = {setting: capitalised(setting_title(setting)) for setting in scenario.groups.contacts}
        return [select({"field": f"{path}.setting"}, _("Contacts"), titles, value=item.setting, size="xs")]
    if not item.parameter:
        return []
    titles = {name: scenario.system.model.parameter(name).title for name in (*changeable(scenario), item.parameter)}
    return [select({"field": f"{path}.parameter"}, _("Acts on"), titles, value=item.parameter, size="xs")]


def _whom(scenario: Scenario, path: str, item: Intervention) -> list[Component]:
    if not (groups := scenario.groups):
        return []
    label = _("Groups, in the order chosen") if item.vaccine else _("Only these groups")
    chosen: Any = [groups.names[groups.position(name)] for name in item.groups]
    more: dict[str, Any] = {"placeholder": "" if chosen else _("everyone"), "comboboxProps": {"keepMounted": False}}
    return [
        dmc.MultiSelect(
            id={"field": f"{path}.groups"}, label=label, data=groups.names, value=chosen, size="xs", mb=8, **more
        )
    ]


def measure_editor(scenario: Scenario, path: str, item: Intervention, remove: Component) -> Component:
    name = text_field(f"{path}.name", pgettext("against an epidemic", "Measure"), translated(item.name))
    naming = row(name, *_target(scenario, path, item), class_name="pair")
    sliders = _vaccine(scenario, f"{path}.vaccine", item.vaccine) if item.vaccine else [_strength(scenario, path, item)]
    amounts = [*(slider.build() for slider in sliders), *_whom(scenario, path, item)]
    brake = _brake(scenario, f"{path}.brake", item.brake) if item.brake else []
    days = (slider.build() for slider in _days(scenario, path, item))
    return html.Div([naming, *amounts, *brake, *days, remove], className="measure")
