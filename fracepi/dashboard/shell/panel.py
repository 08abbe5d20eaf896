"""The control panel that all views share."""

from collections.abc import Sequence
from typing import Any

from dash import ALL, MATCH, Dash, Input, Output, State, ctx, html
from dash.development.base_component import Component

from fracepi.dashboard.shell.live import View
from fracepi.dashboard.shell.opening import MEASURES_LEFT, OPENED, built_for, open_scenario, scenario_in
from fracepi.dashboard.shell.widgets import Slider, attributes, button, choices, fold, select, slot
from fracepi.data.series import MAX_DAYS
from fracepi.models.catalogue import catalogue, entry
from fracepi.models.model import Parameter
from fracepi.models.operators import OPERATORS
from fracepi.models.ranges import ORDER_RANGE, Range, range_of
from fracepi.scenario.presets import matching_preset, preset, presets
from fracepi.scenario.scenario import Scenario
from fracepi.text.glossary import glossary

_OWN_MODEL = "own"
_MODEL_LEFT = "Your own model was left behind. The browser's Back button returns to it."


def layout(views: Sequence[View]) -> Component:
    pickers = [select("model", "Model"), select("preset", "Example", placeholder="Your own scenario")]
    own = [
        html.Div(id=view.panel, className="view own", **attributes(data_shows=view.id)) for view in views if view.panel
    ]
    return html.Aside(
        [
            *own,
            html.Div(pickers, className="pickers"),
            html.Div(id="controls"),
            html.Div(button("Edit this model", action="goto", view="learn", part="editor"), className="pickers last"),
        ],
        className="panel",
        **attributes(aria_label="Controls"),
    )


def controls(scenario: Scenario) -> list[Component]:
    model, main = scenario.system.model, scenario.system.main_parameters
    memory = Slider(
        "order",
        "Memory",
        float(scenario.orders.mean()) if scenario.common_order is None else scenario.common_order,
        ORDER_RANGE,
        symbol="α",
        blank="mixed",
        help=glossary()["memory"].in_brief,
    )
    population = max(*scenario.initial.values(), 1.0)
    return [
        memory.build("slider-order"),
        *(_parameter(scenario, model.parameter(name)).build(_hook(scenario, name)) for name in main),
        fold(
            "Other rates",
            [_parameter(scenario, p).build(_hook(scenario, p.name)) for p in model.parameters if p.name not in main],
            hidden=len(main) == len(model.parameters),
        ),
        fold(
            "Start and horizon",
            [
                Slider(
                    "days",
                    "Days to run",
                    scenario.days,
                    Range(7, max(730, scenario.days)),
                    help=f"Type up to {MAX_DAYS:,}.",
                    whole=True,
                ).build(),
                *(
                    Slider(
                        f"initial.{c.name}",
                        c.title,
                        scenario.initial[c.name],
                        Range(0, 4 * scenario.initial[c.name] or population / 10),
                        unit="units of virus" if c.reservoir else "people",
                        help="On day 0.",
                    ).build()
                    for c in model.compartments
                ),
            ],
        ),
        fold(
            "Kind of memory",
            [
                select(
                    {"field": "operator"},
                    "Operator",
                    {key: o.name for key, o in OPERATORS.items()},
                    value=scenario.operator,
                ),
                slot("operator-help", "help"),
                html.P(
                    "Each compartment can have its own order. People are then no longer conserved.", className="help"
                ),
                *(
                    Slider(f"order.{c.name}", f"Memory of {c.name}", float(order), ORDER_RANGE, help=c.label).build()
                    for c, order in zip(model.compartments, scenario.orders, strict=True)
                ),
            ],
        ),
    ]


def _hook(scenario: Scenario, name: str) -> str | None:
    """An id for browser tests. A user's names must not collide with the page's own ids."""
    return f"slider-{name}" if scenario.entry or name in ("transmission", "recovery") else None


def _parameter(scenario: Scenario, parameter: Parameter) -> Slider:
    value = scenario.parameters[parameter.name]
    unit = parameter.unit + "ᵅ" * parameter.unit.endswith("day")
    label = parameter.title[0].upper() + parameter.title[1:]
    return Slider(
        f"parameters.{parameter.name}",
        label,
        value,
        range_of(parameter, value),
        unit,
        parameter.help or getattr(glossary().get(parameter.name), "meaning", ""),
        parameter.symbol,
    )


def switch_model(current: Scenario, model_id: str) -> Scenario:
    """The model's first example. Data that the user brought stay; Germany's table stays with its own examples."""
    first = preset(f"{model_id}/{entry(model_id).presets[0].id}")
    if current.series is None or isinstance(current.data, str):
        return first
    return first.replace(data=current.series.to_dict(), days=current.days)


def register(app: Dash) -> None:
    @app.callback(Output("controls", "children"), OPENED, prevent_initial_call=True)
    def build_controls(opened: dict[str, Any]) -> Component:
        return built_for(opened, controls(scenario_in(opened)))

    @app.callback(
        Output("model", "value"),
        Output("model", "data"),
        Output("preset", "value"),
        Output("preset", "data"),
        OPENED,
        Input("model", "value"),
        Input("preset", "value"),
        prevent_initial_call=True,
    )
    def pick(opened: dict[str, Any], model_id: str, key: str | None) -> Any:
        """It always answers in full, since Dash drops the answer before if that is still on its way."""
        scenario = scenario_in(opened)
        changed = None if "opened.data" in ctx.triggered_prop_ids else ctx.triggered_id
        if changed == "model" and model_id != _OWN_MODEL:
            left = _MODEL_LEFT if scenario.entry is None else MEASURES_LEFT if scenario.interventions else ""
            open_scenario(scenario := switch_model(scenario, model_id), note=left)
        elif changed == "preset" and key:
            open_scenario(scenario := preset(key))
        models = {name: item.model.name for name, item in catalogue().items()}
        if scenario.entry is None:
            models[_OWN_MODEL] = scenario.system.model.name
        examples = {name: item.name for name, (item, example) in presets().items() if example.model == scenario.model}
        return (
            scenario.model if scenario.entry else _OWN_MODEL,
            choices(models),
            key if changed == "preset" else matching_preset(scenario),
            choices(examples),
        )

    slider, box = ({"part": "slider", "path": MATCH}, "value"), ({"part": "box", "path": MATCH}, "value")
    app.clientside_callback(
        "(position, typed, resets, id) => fracepi.sliderChanged(id.path, position, typed)",
        Output(*slider),
        Output(*box),
        Input(*slider),
        Input(*box),
        Input({"part": "reset", "path": MATCH}, "n_clicks"),
        State({"part": "slider", "path": MATCH}, "id"),
        prevent_initial_call=True,
    )
    for kind, prop in (("field", "value"), ("option", "value"), ("switch", "checked")):
        app.clientside_callback(
            "() => { fracepi.inputsChanged(); }", Input({kind: ALL}, prop), prevent_initial_call=True
        )
