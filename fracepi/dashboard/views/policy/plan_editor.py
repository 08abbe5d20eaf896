"""The Policy view's controls: plans, their measures, the capacity and the uncertainty."""

import json
from enum import Enum
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.opening import SCENARIO, built_for, opened_in, opening, replacing, scenario_in
from fracepi.dashboard.shell.widgets import Slider, button, fold, row, select, text_field
from fracepi.dashboard.views.policy.measure_editor import measure_editor, watchable
from fracepi.inference.track.method import usual_assumptions
from fracepi.models.ranges import Range
from fracepi.policy import edits
from fracepi.policy.following import finished_peak
from fracepi.policy.group_measures import SCHOOLS, VACCINATION
from fracepi.policy.measures import BRAKE, ready_measures, ready_names
from fracepi.policy.outcomes import Gauge
from fracepi.policy.plans import baseline_of, plans_of
from fracepi.policy.whom_first import vaccinating
from fracepi.scenario.comparison import MAX_PLANS
from fracepi.scenario.naming import tells_the_start
from fracepi.scenario.presets import presets
from fracepi.scenario.scenario import Scenario
from fracepi.solver.outlook import Peak
from fracepi.solver.runner import Runner
from fracepi.text.language import _, translated
from fracepi.text.wording import number

_CHANGED = Channel("plan")
_UNCERTAINTY = "uncertainty"
_QUESTIONS = {"schools": SCHOOLS, "vaccination": VACCINATION}


class Action(Enum):
    """What a button does. The value is part of its id."""

    START = "start"
    EXAMPLE = "example"
    ADD_PLAN = "add-plan"
    ADD_BRAKE = "add-brake"
    DROP_PLAN = "drop-plan"
    ADD_MEASURE = "add-measure"
    DROP_MEASURE = "drop-measure"
    ADD_RANGE = "add-range"
    DROP_RANGE = "drop-range"
    ASK = "ask"
    ASK_OF_TOWN = "ask-of-town"
    ORDER = "order"


def _request(action: Action, plan: int = 0, what: str | int = "") -> str:
    return json.dumps({"does": action.value, "plan": plan, "what": what})


def _start_label(scenario: Scenario) -> str:
    return _("Compare acting early and late") if finished_peak(scenario) else _("Compare acting now and in two weeks")


def first_steps(scenario: Scenario) -> tuple[tuple[str, str], tuple[str, str]]:
    """The label and the request of two buttons: for this scenario, and for an example."""
    return (_start_label(scenario), _request(Action.START)), (_("Open a made-up comparison"), _request(Action.EXAMPLE))


def is_a_question(scenario: Scenario) -> bool:
    """Until it is, the view shows the ways to one, and has no controls."""
    return bool(scenario.tracking or scenario.has_plans or scenario.capacity or scenario.groups)


def stores() -> list[Component]:
    return [dcc.Store(id="plan-request"), _CHANGED.store()]


def _button(label: str, action: Action, plan: int = 0, what: str | int = "", primary: bool = False) -> Component:
    return button(label, primary=primary, action="send", store="plan-request", request=_request(action, plan, what))


def _measure_buttons(scenario: Scenario, position: int) -> list[Component]:
    return [_button(translated(name), Action.ADD_MEASURE, position, name) for name in ready_names(scenario)]


def _plan(scenario: Scenario, position: int, plan: Scenario, opened: bool) -> Component:
    prefix = f"comparison.alternatives.{position - 1}." if position else ""
    own_name = "" if tells_the_start(plan.name) else translated(plan.name)  # the other kind follows the sliders
    body = [
        text_field(f"{prefix}name", _("Scenario name"), own_name, placeholder=_("Type a name of your own")),
        *(
            measure_editor(
                plan,
                f"{prefix}interventions.{k}",
                item,
                _button(_("Remove this measure"), Action.DROP_MEASURE, position, k),
            )
            for k, item in enumerate(plan.interventions)
        ),
        html.Div(_("Add a measure"), className="help"),
        row(*_measure_buttons(scenario, position), class_name="small"),
        row(_button(_("Remove this scenario"), Action.DROP_PLAN, position), class_name="small"),
    ]
    return html.Details(
        [
            html.Summary(html.Span(translated(plan.name), id=f"plan-title-{position}")),
            html.Div(body, className="fold-body"),
        ],
        className="fold",
        open=opened,
    )


def _uncertain(scenario: Scenario) -> dict[str, str]:
    model = scenario.system.model
    return (
        {f"parameters.{p.name}": p.title for p in model.parameters}
        | {"order": _("Memory α")}
        | {f"initial.{c.name}": _("{compartment} on day 0", compartment=c.name) for c in model.compartments}
    )


def _uncertainty(scenario: Scenario) -> list[Component]:
    unsure, titles = scenario.uncertainty, _uncertain(scenario)
    given = [(_("Draws from the fit"), edits.FITTED_DRAWS)] if unsure and unsure.fitted else []
    given += [
        (_("{quantity}: {low} to {high}", quantity=titles.get(path, path), low=number(low), high=number(high)), path)
        for path, (low, high) in (unsure.ranges if unsure else {}).items()
    ]
    return [
        *(
            row(
                html.Span(text, className="help"),
                _button(_("Remove"), Action.DROP_RANGE, what=path),
                class_name="small ends",
            )
            for text, path in given
        ),
        html.P(_("Give a range for any value that you are unsure of, or fit the model first."), className="help"),
        select({"range": "path"}, _("Uncertain value"), titles, value=next(iter(titles)), size="xs"),
        row(
            dmc.TextInput(id={"range": "lowest"}, label=_("Lowest"), size="xs"),
            dmc.TextInput(id={"range": "highest"}, label=_("Highest"), size="xs"),
            class_name="pair",
        ),
        row(_button(_("Add this range"), Action.ADD_RANGE), class_name="small"),
    ]


def _capacity(scenario: Scenario, peak: float) -> Component:
    return Slider(
        "comparison.capacity",
        _("Capacity"),
        scenario.capacity,
        Range(0, max(float(f"{1.2 * peak:.2g}"), scenario.capacity) or 1),
        help=_("A line to stay under; 0 draws none."),
        whole=peak > 200,
    ).build("slider-capacity")


def _subject(scenario: Scenario) -> list[Component]:
    titles, field = watchable(scenario), {"field": "comparison.capacity_of"}
    choice = select(field, _("Capacity is about"), titles, value=scenario.capacity_of, size="xs", mb=10)
    return [choice] if len(titles) > 1 else []


def _untracked_start(scenario: Scenario) -> list[Component]:
    """Where the curve only falls, acting changes little, so the example comes first."""
    states = Runner(baseline_of(scenario)).run().states
    untouched = Gauge(scenario).watched(states)
    parts = [_capacity(scenario, min(float(untouched.max()), float(states[0].sum()) * 2)), *_subject(scenario)]
    if scenario.has_plans:
        return parts
    start = _button(_start_label(scenario), Action.START)
    example = _button(_("Open a made-up comparison"), Action.EXAMPLE)
    offers = (example, start) if Peak.of(untouched).shape == "start" else (start, example)
    return [*parts, row(*offers, *_measure_buttons(scenario, 0), class_name="small")]


def _tracked_start(scenario: Scenario) -> list[Component]:
    """Its capacity is asked for beside the briefing's button."""
    usual = html.P(_("The two plans shown are a start. Their strength is an assumption."), className="help")
    change = row(_button(_("Change these plans"), Action.START, primary=True), class_name="small")
    other = button(_("Other data, or another day"), action="errand", view="track", part="data", job="track-run")
    questions = row(
        _button(_("What if schools close?"), Action.ASK, what="schools"),
        _button(_("Whom to vaccinate first?"), Action.ASK, what="vaccination"),
        class_name="small",
    )
    first_plans = [] if scenario.has_plans else [usual, change]
    return [row(other, class_name="small"), *_subject(scenario), *first_plans, questions]


def editor(scenario: Scenario, focus: object) -> list[Component]:
    if not is_a_question(scenario):
        return []
    plans, parts = plans_of(scenario), _tracked_start(scenario) if scenario.tracking else _untracked_start(scenario)
    parts += [_plan(scenario, k, plan, opened=k == (focus or 0)) for k, plan in enumerate(plans)]
    if len(plans) < MAX_PLANS and (plans or scenario.tracking):
        later = _button(_("Add a scenario, two weeks later"), Action.ADD_PLAN)
        brake = (
            [_button(_("Add a scenario with a brake"), Action.ADD_BRAKE)] if BRAKE in ready_measures(scenario) else []
        )
        parts.append(row(later, *brake, class_name="small"))
    return [*parts, fold(_("Uncertainty"), _uncertainty(scenario), open=focus == _UNCERTAINTY)]


def _with_ages(before: Scenario, changed: Scenario, focus: int) -> Answer:
    note = _(
        "That needs ages, so a made-up town's were taken. For a real country's, open Ages and chance in the panel."
    )
    return opening(changed, focus=focus, note=note if changed.groups and not before.groups else "")


def _carry_out(scenario: Scenario, action: Action, position: int, what: Any, typed: list[str]) -> Answer:
    """Opens the changed scenario, with the part of the editor unfolded that the action was about."""
    match action:
        case Action.EXAMPLE:
            return replacing(scenario, next(example for _item, example in presets().values() if example.comparison))
        case Action.START:
            return opening(edits.compare_now_with_later(scenario), focus=0)
        case Action.ADD_PLAN | Action.ADD_BRAKE:
            add = edits.add_later_plan if action is Action.ADD_PLAN else edits.add_brake_plan
            changed = add(edits.with_usual_plans(scenario) if scenario.tracking else scenario)
            return opening(changed, focus=len(changed.alternatives()))
        case Action.DROP_PLAN:
            changed = edits.drop_plan(scenario, position)
            return opening(changed, focus=min(position, len(changed.alternatives())))
        case Action.ADD_MEASURE:
            return _with_ages(scenario, edits.add_measure(scenario, position, what), position)
        case Action.ASK | Action.ASK_OF_TOWN:
            scenario = edits.with_ages(usual_assumptions()) if action is Action.ASK_OF_TOWN else scenario
            changed = edits.add_plan_with(scenario, _QUESTIONS[what])
            answer = _with_ages(scenario, changed, len(changed.alternatives()))
            answer["props"]['{"option":"policy_part"}'] = {"value": "whom" if what == "vaccination" else "compare"}
            return answer
        case Action.ORDER:
            return opening(edits.vaccinate_in_order(scenario, what), focus=vaccinating(scenario)[0])
        case Action.DROP_MEASURE:
            return opening(edits.drop_measure(scenario, position, what), focus=position)
        case Action.ADD_RANGE:
            return opening(edits.add_range(scenario, *typed), focus=_UNCERTAINTY)
        case Action.DROP_RANGE:
            return opening(edits.drop_range(scenario, what), focus=_UNCERTAINTY)


def register(app: Dash) -> None:
    @app.callback(Output("plan-editor", "children"), opened_in("policy"))
    def build(opened: dict[str, Any]) -> Component:
        return built_for(opened, editor(scenario_in(opened), opened.get("focus")))

    @app.callback(_CHANGED.output(app), Input("plan-request", "data"), SCENARIO, State({"range": ALL}, "value"))
    def act(asked: dict[str, Any], given: dict[str, Any], typed: list[str]) -> Answer:
        return _carry_out(Scenario.from_dict(given), Action(asked["does"]), asked["plan"], asked["what"], typed)
