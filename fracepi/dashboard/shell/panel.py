"""The control panel that all views share."""

from collections.abc import Sequence
from html import escape
from typing import Any

from dash import ALL, MATCH, Dash, Input, Output, State, ctx, html, no_update
from dash.development.base_component import Component

from fracepi.analysis.herd import coverage_of, herd_of
from fracepi.analysis.stay_lengths import stay_lengths
from fracepi.charts.stays import sketch_of
from fracepi.dashboard.shell import crowd
from fracepi.dashboard.shell.callbacks import Answer, Channel, in_page
from fracepi.dashboard.shell.live import View
from fracepi.dashboard.shell.opening import OPENED, SCENARIO, built_for, opening, replacing, scenario_in
from fracepi.dashboard.shell.widgets import Slider, attributes, button, choices, fold, select, slot
from fracepi.data.series import MAX_DAYS
from fracepi.models.catalogue import catalogue
from fracepi.models.model import Parameter
from fracepi.models.operators import OPERATORS
from fracepi.models.ranges import Range, order_range, range_of
from fracepi.scenario.paths import ties_of
from fracepi.scenario.presets import fitted_parameters, matching_preset, preset, presets, source_of
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.switching import switch_model, switch_operator
from fracepi.text.glossary import glossary
from fracepi.text.language import _, pgettext, translated
from fracepi.text.rendering import Template
from fracepi.text.wording import capitalised, day_name

_OWN_MODEL = "own"
_PICKED, _OPERATOR = Channel("picked"), Channel("operator")
_KIND_OF_MEMORY = "kind-of-memory"
panel_html = Template("dashboard/shell/panel.html")


def layout(views: Sequence[View]) -> Component:
    pickers = [select("model", _("Model")), select("preset", _("Example"), placeholder=_("Your own scenario"))]
    own = [
        html.Div(id=view.panel, className="view own", **attributes(data_shows=view.id)) for view in views if view.panel
    ]
    handle = attributes(data_action="unfoldPanel", aria_expanded="false")
    return html.Aside(
        [
            html.Button(_("Sliders and settings"), className="panel-handle", **handle),
            *own,
            html.Div(pickers, className="pickers"),
            html.Div(id="controls"),
            crowd.layout(),
            _PICKED.store(),
            _OPERATOR.store(),
            html.Div(
                button(_("Edit this model"), action="goto", view="learn", part="editor"), className="pickers last"
            ),
        ],
        className="panel",
        **attributes(aria_label=_("Controls")),
    )


def live_parts(scenario: Scenario) -> dict[str, str]:
    """What the panel shows that changes with the sliders, as HTML by element id."""
    stays, herd = stay_lengths(scenario), herd_of(scenario)
    return crowd.live_parts(scenario) | {
        "herd-immunity": panel_html("herd", herd) if herd else "",
        "operator-help": escape(translated(scenario.rule.help)),
        "stay-lengths": panel_html("stays", stays, sketch_of(stays)) if stays else "",
    }


def controls(scenario: Scenario, focus: object = None) -> list[Component]:
    model, main = scenario.system.model, scenario.system.main_parameters
    memory = Slider(
        "order",
        _("Memory"),
        scenario.common_order or float(scenario.orders.mean()),
        order_range(scenario.rule),
        symbol="α",
        blank=pgettext("orders", "mixed"),
        help=glossary()["stays" if scenario.rule.stays else "memory"].in_brief,
    )
    sliders = {p.name: _parameter(scenario, p).build(_hook(scenario, p.name)) for p in model.parameters}
    marks = {coverage_of(scenario.system): [slot("herd-immunity")]}
    others = [part for name, slider in sliders.items() if name not in main for part in (slider, *marks.get(name, ()))]
    return [
        memory.build("slider-order"),
        slot("stay-lengths"),
        *(part for name in main for part in (sliders[name], *marks.get(name, ()))),
        fold(_("Other rates"), others, hidden=not others),
        fold(_("Start and horizon"), _start_and_horizon(scenario)),
        fold(_("Kind of memory"), _kind_of_memory(scenario), open=focus == _KIND_OF_MEMORY),
    ]


def _start_and_horizon(scenario: Scenario) -> list[Component]:
    span, typed = Range(7, max(730, scenario.days)), _("Type up to {limit:,}.", limit=MAX_DAYS)
    sliders = [Slider("days", _("Days to run"), scenario.days, span, help=typed, whole=True)]
    population = max(*scenario.initial.values(), 1.0)
    for compartment in scenario.system.model.compartments:
        value, unit = scenario.initial[compartment.name], _("units of virus") if compartment.reservoir else _("people")
        span = Range(0, 4 * value or population / 10)
        sliders.append(Slider(f"initial.{compartment.name}", compartment.title, value, span, unit, _("On day 0.")))
    return [slider.build() for slider in sliders]


def _kind_of_memory(scenario: Scenario) -> list[Component]:
    names = {key: translated(operator.name) for key, operator in OPERATORS.items()}
    if scenario.rule.stays:
        own_orders = _("Each timed compartment can have its own order. People are still conserved.")
    else:
        own_orders = _("Each compartment can have its own order. People are then no longer conserved.")
    parts = [
        select({"field": "operator"}, _("Operator"), names, value=scenario.operator),
        slot("operator-help", "help"),
        html.P(own_orders, className="help"),
    ]
    for compartment, order in zip(scenario.system.model.compartments, scenario.orders.tolist(), strict=True):
        if scenario.rule.stays and compartment.name not in scenario.system.named(scenario.system.timed):
            continue
        path, label = f"order.{compartment.name}", _("Memory of {compartment}", compartment=compartment.name)
        ties = ties_of(scenario, path)
        parts.append(
            Slider(
                path, label, order, order_range(scenario.rule), help=translated(compartment.label), ties=ties
            ).build()
        )
    return parts


def _hook(scenario: Scenario, name: str) -> str | None:
    """An id for browser tests. A user's names must not collide with the page's own ids."""
    return f"slider-{name}" if scenario.entry or name in ("transmission", "recovery") else None


def _origin(scenario: Scenario, name: str) -> str:
    """Where the value on the slider came from, in a model of ours."""
    if scenario.entry is None or scenario.entry.paper:
        return ""
    if name in fitted_parameters(scenario):
        today = day_name(scenario.today, scenario.start)
        return _("Estimated for {day}.", day=today) if scenario.tracking else _("It starts from the fit.")
    if source := source_of(scenario, name):
        return _("It starts from {source}.", source=source)
    return _("An assumption.")


def _parameter(scenario: Scenario, parameter: Parameter) -> Slider:
    value, term = scenario.parameters[parameter.name], glossary().get(parameter.name)
    meaning = translated(parameter.help) or (term.meaning if term else "")
    return Slider(
        f"parameters.{parameter.name}",
        capitalised(parameter.title),
        value,
        range_of(parameter, value),
        translated(parameter.unit) + ("ᵅ" if parameter.is_per_day and not scenario.rule.stays else ""),
        f"{meaning} {_origin(scenario, parameter.name)}".strip(),
        parameter.symbol,
    )


def _pickers_for(scenario: Scenario, example: str | None) -> tuple[Any, ...]:
    """The value and the choices of Model, then of Example."""
    models = {key: translated(item.model.name) for key, item in catalogue().items()}
    if scenario.entry is None:
        models[_OWN_MODEL] = translated(scenario.system.model.name)
    examples = {key: translated(item.name) for key, (item, other) in presets().items() if other.model == scenario.model}
    return scenario.model if scenario.entry else _OWN_MODEL, choices(models), example, choices(examples)


def props_for(scenario: Scenario) -> dict[str, dict[str, Any]]:
    """What the callbacks below give the panel when a scenario opens, by element id."""
    model, models, example, examples = _pickers_for(scenario, matching_preset(scenario))
    return {
        "controls": {"children": html.Div(controls(scenario))},
        "model": {"value": model, "data": models},
        "preset": {"value": example, "data": examples},
    }


def register(app: Dash) -> None:
    @app.callback(Output("controls", "children"), OPENED)
    def build_controls(opened: dict[str, Any]) -> Component:
        return built_for(opened, controls(scenario_in(opened), opened.get("focus")))

    @app.callback(_OPERATOR.output(app), Input({"field": "operator"}, "value"), SCENARIO, State("opened", "data"))
    def change_operator(operator: str, given: dict[str, Any], opened: dict[str, Any]) -> Answer:
        """Into `stays` and out of it, the sliders have other ranges and meanings, so they are built anew."""
        if (operator == "stays") == (opened["scenario"]["operator"] == "stays"):
            return {}
        scenario, was_lowered = switch_operator(given, operator)
        note = _("This operator allows no order above 1, so α was set to 1.") if was_lowered else ""
        return opening(scenario, "replace", _KIND_OF_MEMORY, note)

    @app.callback(
        _PICKED.output(app),
        *(Output(picker, prop) for picker in ("model", "preset") for prop in ("value", "data")),
        OPENED,
        Input("model", "value"),
        Input("preset", "value"),
    )
    def pick(opened: dict[str, Any], model_id: str, key: str | None) -> tuple[Any, ...]:
        """It always answers in full, since Dash drops the answer before if that is still on its way."""
        scenario = scenario_in(opened)
        changed = None if "opened.data" in ctx.triggered_prop_ids else ctx.triggered_id
        if changed == "model" and model_id != _OWN_MODEL:
            other = switch_model(scenario, model_id)
            return replacing(scenario, other), *_pickers_for(other, matching_preset(other))
        if changed == "preset" and key:
            return replacing(scenario, preset(key)), *_pickers_for(preset(key), key)
        return no_update, *_pickers_for(scenario, None if changed == "preset" else matching_preset(scenario))

    slider, box, reset = ({"part": part, "path": MATCH} for part in ("slider", "box", "reset"))
    in_page(
        app,
        "sliderChanged",
        [Output(slider, "value"), Output(box, "value")],
        [Input(slider, "value"), Input(box, "value"), Input(reset, "n_clicks")],
        [State(slider, "id")],
    )
    in_page(app, "fieldsChanged", Input({"field": ALL}, "value"))
    in_page(app, "optionsChanged", Input({"option": ALL}, "value"))
    in_page(app, "optionsChanged", Input({"switch": ALL}, "checked"))
