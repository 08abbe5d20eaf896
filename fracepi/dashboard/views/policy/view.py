"""Policy: what measures would change, and the briefing."""

from datetime import timedelta
from typing import Any, Literal

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, html
from dash.development.base_component import Component
from flask import request

from fracepi.base.english import in_english
from fracepi.charts.policy import comparison_figure, course_colours
from fracepi.dashboard.shell.live import Live, Update, View
from fracepi.dashboard.shell.opening import SCENARIO, offer, opened_in, scenario_in
from fracepi.dashboard.shell.widgets import button, choices, graph, row, slot, tabs, text_field
from fracepi.dashboard.views.policy import looking_back, needs, plan_editor, whom
from fracepi.data.flags import is_stale
from fracepi.policy.plans import plans_of
from fracepi.reports.briefing import briefing
from fracepi.reports.tables import table_file
from fracepi.reports.telling import tell
from fracepi.scenario.scenario import Scenario
from fracepi.solver.levels import level_name
from fracepi.text.language import N_, _, translated, with_local_marks
from fracepi.text.rendering import Template

view_html = Template("dashboard/views/policy/view.html")
_TITLE, _CAPACITY = {"field": "comparison.title"}, {"field": "comparison.capacity"}
_PARTS = {
    "compare": N_("Compare"),
    "needs": N_("How strong, how soon?"),
    "back": N_("Looking back"),
    "whom": N_("Whom first?"),
}


class PolicyOptions(needs.NeedsOptions, looking_back.BackOptions):
    policy_part: Literal["compare", "needs", "back", "whom"] = "compare"


def _capacity_box() -> Component:
    marks: dict[str, Any] = {"thousandSeparator": with_local_marks(","), "decimalSeparator": with_local_marks(".")}
    looks: dict[str, Any] = {
        "w": 185,
        "hideControls": True,
        "placeholder": _("type a number"),
        "className": "asked-for",
    }
    return dmc.NumberInput(id=_CAPACITY, label=_("Capacity"), min=0, allowDecimal=False, **marks, **looks)


def layout() -> list[Component]:
    comparing = [
        graph(
            "chart-policy", _("Each scenario's curve against no action. The table below gives the outcomes."), "policy"
        ),
        slot("policy-caption", "source caption"),
        slot("policy-table", "scrolls"),
        slot("policy-finding"),
        slot("policy-groups", "scrolls"),
        slot("policy-more"),
    ]
    tools = row(
        _capacity_box(),
        button(_("Download the briefing"), "download-briefing", primary=True),
        button(_("Copy the sentence"), action="copySentence", source="policy-lead"),
        button(_("Copy the chart"), action="copyChart", view="view-policy"),
        class_name="form",
    )
    files = row(
        text_field("comparison.title", _("Title of the briefing"), "", className="grows", size="sm", debounce=False),
        button(_("Table as CSV"), "download-table-csv"),
        button(_("Table as xlsx"), "download-table-xlsx"),
        class_name="form",
    )
    bodies = {"compare": comparing, "needs": needs.layout(), "back": looking_back.layout(), "whom": whom.layout()}
    parts = {name: (translated(title), bodies[name]) for name, title in _PARTS.items()}
    body = [tools, tabs("policy_part", _("Part of the policy analysis"), parts), files]
    return [
        slot("policy-lead", "lead short"),
        slot("policy-ways", "cards"),
        html.Div(body, id="policy-body", hidden=True),
        *plan_editor.stores(),
    ]


def _comparing(scenario: Scenario, options: PolicyOptions) -> Update:
    """Bands, ranges and what needs them follow when the slider is let go."""
    told, colours = tell(scenario, with_uncertainty=not options.dragging), course_colours(options.theme)
    picture = told.picture
    fragments = {"policy-table": told.html("table", colours), "policy-finding": told.html("finding")}
    if not options.dragging:
        more = told.html("more", colours) if scenario.tracking else ""
        fragments |= {"policy-caption": view_html("caption", picture), "policy-more": more}
        fragments["policy-groups"] = whom.by_group(told.scenario, colours)
    if not (scenario.tracking and "interventions" in options.dragging):  # no plan changes its first sentence
        fragments["policy-lead"] = told.html("lead")
        if scenario.tracking and scenario.start and is_stale(last := scenario.start + timedelta(scenario.today)):
            fragments["policy-lead"] += view_html("stale", last)
    return Update({"chart-policy": comparison_figure(options.theme, picture)}, fragments)


def update(scenario: Scenario, options: PolicyOptions) -> Update:
    if not plan_editor.is_a_question(scenario):
        fragments = {
            "policy-lead": view_html("asking"),
            "policy-ways": view_html("ways", scenario, *plan_editor.first_steps(scenario)),
        }
        return Update(html=fragments, props={"policy-body": {"hidden": True}})
    offered = ["compare", "back" if scenario.tracking else "needs", *["whom"] * whom.has_orders(scenario)]
    parts = {name: translated(_PARTS[name]) for name in offered}
    part = options.policy_part if options.policy_part in parts else "compare"
    updates = {"compare": _comparing, "needs": needs.update, "back": looking_back.update, "whom": whom.update}
    result = updates[part](scenario, options)
    is_beds = scenario.capacity_of == "hospital"
    quantity = level_name(scenario, scenario.capacity_of)
    result.html["policy-ways"] = ""
    result.props |= {f"plan-title-{k}": {"children": translated(p.name)} for k, p in enumerate(plans_of(scenario))}
    result.props |= {
        "policy-body": {"hidden": False, "className": f"part-{part} {'tracked' if scenario.tracking else ''}"},
        '{"option":"policy_part"}': {"data": choices(parts)} | ({} if part == options.policy_part else {"value": part}),
        '{"field":"comparison.capacity"}': {
            "label": _("Beds in intensive care") if is_beds else _("Capacity, in {quantity}", quantity=quantity)
        },
    }
    return result


def _as_typed(scenario: Scenario, title: str, capacity: float) -> Scenario:
    """A title that was only shown in another language stays as it is stored."""
    stored = scenario.comparison.title if scenario.comparison else ""
    typed: dict[str, object] = {"title": stored if title == translated(stored) else title}
    return scenario.updated(comparison=typed | ({"capacity": capacity} if scenario.tracking else {}))


@in_english
def _table(scenario: Scenario, name: str) -> bytes:
    return table_file(tell(scenario).rows, name)


def register(app: Dash) -> None:
    plan_editor.register(app)

    @app.callback(Output(_TITLE, "value"), Output(_CAPACITY, "value"), opened_in("policy"))
    def show_settings(opened: dict[str, Any]) -> tuple[str, float | str]:
        scenario = scenario_in(opened)
        return translated(scenario.comparison.title) if scenario.comparison else "", scenario.capacity or ""

    @app.callback(
        [Input(f"download-{name}", "n_clicks") for name in ("briefing", "table-csv", "table-xlsx")],
        SCENARIO,
        State(_TITLE, "value"),
        State(_CAPACITY, "value"),
        running=[(Output("download-briefing", "disabled"), True, False)],
    )
    def download(*values: Any) -> None:
        """The boxes are read as they are, since the click may come before their last key has reached the scenario."""
        given, title, capacity = values[-3:]
        scenario = _as_typed(Scenario.from_dict(given), title or "", capacity or 0)
        if ctx.triggered_id == "download-briefing":
            offer(briefing(tell(scenario), request.referrer or request.url_root).encode(), "briefing.html")
        else:
            name = "comparison.csv" if ctx.triggered_id == "download-table-csv" else "comparison.xlsx"
            offer(_table(scenario, name), name)


VIEW = View("policy", N_("Policy"), layout, update=Live(PolicyOptions, update), register=register, panel="plan-editor")
