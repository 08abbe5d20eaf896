"""How strong, and how soon? For a scenario that is not tracked; a tracked one says it beside its answer."""

from typing import Literal

from dash import html
from dash.development.base_component import Component

from fracepi.charts.parts import empty
from fracepi.charts.policy import delay_figure
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.shell.widgets import choices, graph, select, slot
from fracepi.policy.inverse import needs
from fracepi.policy.plans import plans_of
from fracepi.reports.telling import tell
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated
from fracepi.text.rendering import Template

needs_html = Template("reports/needs.html")


class NeedsOptions(Options):
    needs_plan: Literal["1", "2", "3", "4"] = "1"


def layout() -> list[Component]:
    about = _("An outcome against the start of the measure")
    charts = [html.Div([html.H2(id=f"delay-title-{k}"), graph(f"chart-delay-{k}", about, "mid")]) for k in (1, 2)]
    return [
        # Translators: it labels a choice among the scenarios.
        select({"option": "needs_plan"}, _("The first measure of"), {"1": _("The first scenario")}, value="1", maw=320),
        slot("policy-needs"),
        html.Div(charts, className="columns"),
    ]


def update(scenario: Scenario, options: NeedsOptions) -> Update:
    plans = plans_of(scenario)
    names = {str(k): translated(plan.name) for k, plan in enumerate(plans, start=1)} or {"1": _("No scenario yet")}
    result = Update(
        dict.fromkeys(("chart-delay-1", "chart-delay-2"), empty(options.theme, _("Add a measure first."))),
        {"policy-lead": tell(scenario, with_uncertainty=not options.dragging).html("lead"), "policy-needs": ""},
        {'{"option":"needs_plan"}': {"data": choices(names)}},
    )
    plan = (plans or [scenario])[min(int(options.needs_plan), len(plans)) - 1]
    if plan.interventions:
        found = needs(plan, 20 if options.dragging else 60)
        result.html["policy-needs"] = needs_html("delay", found)
        for k, key in enumerate((found.gauge.peak, found.total or found.gauge.peak), start=1):
            title = _("{outcome}, by the day of acting", outcome=found.gauge.title(key))
            result.figures[f"chart-delay-{k}"] = delay_figure(options.theme, found, key)
            result.props[f"delay-title-{k}"] = {"children": title}
    return result
