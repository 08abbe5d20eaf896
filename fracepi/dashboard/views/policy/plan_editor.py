"""The Policy view's controls: plans, their measures, the capacity and the uncertainty."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, html
from dash.development.base_component import Component

from fracepi.base.errors import InputError
from fracepi.dashboard.shell.opening import OPENED, SCENARIO, built_for, open_scenario, scenario_in
from fracepi.dashboard.shell.widgets import Slider, button, fold, row, select, text_field
from fracepi.data.reader.numbers import proven_mark, to_number
from fracepi.models.ranges import Range
from fracepi.policy.following import days_to_compare
from fracepi.policy.measures import CONTACTS, postponed, ready_measures, with_measure
from fracepi.policy.outcomes import Gauge
from fracepi.policy.plans import baseline_of, combined, plans_of
from fracepi.scenario.comparison import MAX_PLANS, Comparison
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.presets import presets
from fracepi.scenario.scenario import Scenario
from fracepi.solver.outlook import Peak
from fracepi.solver.runner import Runner
from fracepi.text.wording import number, quoted

_DELAY = 14


def _action(label: str, does: str, plan: int = 0, what: str | int = "", primary: bool = False) -> Component:
    return button(label, {"does": does, "plan": plan, "what": what}, primary)


def _measure(scenario: Scenario, path: str, item: Intervention, remove: Component) -> Component:
    model, days, day_0 = scenario.system.model, scenario.days, str(scenario.start or "")
    value = scenario.parameters[item.parameter]
    strongest = 1 / value if model.parameter(item.parameter).share and value > 0.25 else 4 if item.factor > 1 else 2
    return html.Div(
        [
            row(
                text_field(f"{path}.name", "Measure", item.name),
                select(
                    {"field": f"{path}.parameter"},
                    "Acts on",
                    {p.name: p.title for p in model.parameters},
                    value=item.parameter,
                    size="xs",
                ),
                class_name="pair",
            ),
            Slider(
                f"{path}.factor",
                "Rate, × usual",
                item.factor,
                Range(0, max(strongest, item.factor)),
                help="1 changes nothing; 0.6 is 40 % less.",
            ).build(),
            Slider(
                f"{path}.start_day",
                "Starts on day",
                item.start_day,
                Range(0, days),
                day_0=day_0,
                whole=True,
            ).build(),
            Slider(
                f"{path}.end_day", "Ends on day", item.end_day, Range(0, days), whole=True, blank="never", day_0=day_0
            ).build(),
            remove,
        ],
        className="measure",
    )


def _plan(scenario: Scenario, position: int, plan: Scenario, opened: bool) -> Component:
    prefix = f"comparison.alternatives.{position - 1}." if position else ""
    body = [
        text_field(f"{prefix}name", "Scenario name", plan.name),
        *(
            _measure(
                plan, f"{prefix}interventions.{k}", item, _action("Remove this measure", "drop-measure", position, k)
            )
            for k, item in enumerate(plan.interventions)
        ),
        html.Div("Add a measure", className="help"),
        row(*(_action(name, "add-measure", position, name) for name in ready_measures(scenario)), class_name="small"),
        row(_action("Remove this scenario", "drop-plan", position), class_name="small"),
    ]
    return html.Details(
        [html.Summary(html.Span(plan.name, id=f"plan-title-{position}")), html.Div(body, className="fold-body")],
        className="fold",
        open=opened,
    )


def _uncertain(scenario: Scenario) -> dict[str, str]:
    model = scenario.system.model
    return (
        {f"parameters.{p.name}": p.title for p in model.parameters}
        | {"order": "Memory α"}
        | {f"initial.{c.name}": f"{c.name} on day 0" for c in model.compartments}
    )


def _uncertainty(scenario: Scenario) -> list[Component]:
    unsure, titles = scenario.uncertainty, _uncertain(scenario)
    given = [("Draws from the fit", "fitted")] if unsure and unsure.fitted else []
    given += [
        (f"{titles.get(path, path)}: {number(low)} to {number(high)}", path)
        for path, (low, high) in (unsure.ranges if unsure else {}).items()
    ]
    return [
        *(
            row(html.Span(text, className="help"), _action("Remove", "drop-range", what=path), class_name="small ends")
            for text, path in given
        ),
        html.P("Give a range for any value that you are unsure of, or fit the model first.", className="help"),
        select({"range": "path"}, "Uncertain value", titles, value=next(iter(titles)), size="xs"),
        row(
            *(dmc.TextInput(id={"range": end}, label=end.capitalize(), size="xs") for end in ("lowest", "highest")),
            class_name="pair",
        ),
        row(_action("Add this range", "add-range"), class_name="small"),
    ]


def editor(scenario: Scenario, focus: object) -> list[Component]:
    plans, settings, gauge = plans_of(scenario), scenario.comparison or Comparison(), Gauge(scenario)
    states = Runner(baseline_of(scenario)).run().states
    peak = min(float(gauge.watched(states).max()), float(states[0].sum()) * 2)
    parts = [
        Slider(
            "comparison.capacity",
            "Capacity",
            settings.capacity,
            Range(0, max(float(f"{1.2 * peak:.2g}"), settings.capacity) or 1),
            help="A line to stay under; 0 draws none.",
            whole=peak > 200,
        ).build("slider-capacity")
    ]
    if scenario.system.hospital.any():
        parts.append(
            select(
                {"field": "comparison.capacity_of"},
                "Capacity is about",
                {"cases": "Active cases", "hospital": "People in hospital"},
                value=settings.capacity_of,
                size="xs",
                mb=10,
            )
        )
    parts += [_plan(scenario, k, plan, opened=k == (focus if focus is not None else 0)) for k, plan in enumerate(plans)]
    if not plans:
        over = Peak.of(gauge.watched(states)).shape == "start"  # acting then changes little
        starts = [
            _action("Compare acting now and in two weeks", "start", primary=not over),
            _action("Open a made-up example", "example", primary=over),
        ]
        parts.append(
            row(
                *(reversed(starts) if over else starts),
                *(_action(name, "add-measure", 0, name) for name in ready_measures(scenario)),
                class_name="small",
            )
        )
    elif len(plans) < MAX_PLANS:
        parts.append(row(_action("Add a scenario, two weeks later", "add-plan"), class_name="small"))
    return [*parts, fold("Uncertainty", _uncertainty(scenario), open=focus == "uncertainty")]


def _changed_plans(scenario: Scenario, does: str, position: int, what: Any) -> list[Scenario]:
    plans = plans_of(scenario) or [scenario]
    plan = plans[position]
    if does == "start":
        now = with_measure(plan.replace(name="Act now", days=days_to_compare(scenario)), CONTACTS)
        return [
            now,
            now.model_copy(update={"name": "Act in two weeks", "interventions": postponed(now.interventions, _DELAY)}),
        ]
    if does == "add-plan":
        later = postponed(plans[-1].interventions, _DELAY)
        return [
            *plans,
            plan.model_copy(
                update={"name": f"From day {min((i.start_day for i in later), default=0)}", "interventions": later}
            ),
        ]
    if does == "drop-plan":
        return plans[:position] + plans[position + 1 :] or [plan.replace(name="", interventions=[])]
    if does == "add-measure":
        plans[position] = with_measure(plan, what)
    else:
        plans[position] = plan.model_copy(
            update={"interventions": plan.interventions[:what] + plan.interventions[what + 1 :]}
        )
    return plans


def _typed_number(text: str) -> float:
    value = to_number(text.strip(), proven_mark([text.strip()]) or ".")
    if value is None:
        raise InputError(f"{quoted(text)} is not a number.")
    return value


def _changed_ranges(scenario: Scenario, does: str, what: str, typed: list[str]) -> Scenario:
    unsure = scenario.uncertainty.to_dict() if scenario.uncertainty else {}
    if does == "add-range":
        if not all(typed):
            raise InputError("A range needs its lowest and its highest value.")
        unsure.setdefault("ranges", {})[typed[0]] = [_typed_number(text) for text in typed[1:]]
    else:
        (unsure if what == "fitted" else unsure.get("ranges", {})).pop(what, None)  # a fit's caveats stay
    return scenario.replace(uncertainty=unsure if any(unsure.values()) else None)


def register(app: Dash) -> None:
    @app.callback(Output("plan-editor", "children"), OPENED, prevent_initial_call=True)
    def build(opened: dict[str, Any]) -> Component:
        return built_for(opened, editor(scenario_in(opened), opened.get("focus")))

    @app.callback(
        Input({"does": ALL, "plan": ALL, "what": ALL}, "n_clicks"),
        SCENARIO,
        State({"range": ALL}, "value"),
        prevent_initial_call=True,
    )
    def act(clicks: list[int | None], given: dict[str, Any], typed: list[str]) -> None:
        if not any(clicks) or not ctx.triggered_id:
            return
        scenario, does, position, what = (
            Scenario.from_dict(given),
            *(ctx.triggered_id[key] for key in ("does", "plan", "what")),
        )
        if does == "example":
            open_scenario(next(example for _, example in presets().values() if example.comparison))
        elif does.endswith("-range"):
            open_scenario(_changed_ranges(scenario, does, what, typed), focus="uncertainty")
        else:
            plans = _changed_plans(scenario, does, position, what)
            open_scenario(
                combined(plans), focus=len(plans) - 1 if does == "add-plan" else min(position, len(plans) - 1)
            )
