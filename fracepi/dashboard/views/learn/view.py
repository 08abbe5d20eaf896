"""Learn: guided lessons on the real controls, the model editor and the glossary."""

from typing import Any, Literal

from dash import Dash, Input, dcc, html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.analysis.asides import asides_of
from fracepi.analysis.luck import luck_of
from fracepi.analysis.story import story_of
from fracepi.analysis.summary import Analysis, analyze
from fracepi.base.records import Name, Whole
from fracepi.charts.diagram import flow_diagram
from fracepi.charts.equations import equations, numbers_in_paper
from fracepi.charts.fitting import held_out_rule
from fracepi.charts.groups import orders_figure
from fracepi.charts.luck import LINES
from fracepi.charts.parts import Calendar, Json, empty
from fracepi.charts.policy import comparison_figure
from fracepi.charts.spectrum import eigenvalue_figure
from fracepi.charts.theme import Theme
from fracepi.charts.trajectory import Curve, daily_figure, trajectory_figure
from fracepi.charts.weights import weights_figure
from fracepi.dashboard.shell.callbacks import Answer, Channel
from fracepi.dashboard.shell.live import Live, Options, Update, View
from fracepi.dashboard.shell.opening import opening
from fracepi.dashboard.shell.widgets import graph, slot, tabs
from fracepi.dashboard.views.learn import model_editor
from fracepi.learning.lesson import Step
from fracepi.learning.library import find_step, library
from fracepi.learning.progress import readout_of, stage_of
from fracepi.policy.whom_first import ranking_of
from fracepi.reports.telling import tell
from fracepi.scenario.scenario import Scenario
from fracepi.solver.chance import obstacle_in
from fracepi.solver.observation import observed_curve
from fracepi.solver.simulate import simulate
from fracepi.text.language import N_, _
from fracepi.text.rendering import Template

learn_html = Template("dashboard/views/learn/learn.html")
editor_html = Template("dashboard/views/learn/editor.html")
model_html = Template("dashboard/views/model.html")
_STEP = Channel("lesson-step")


class LearnOptions(Options):
    learn_part: Literal["lessons", "editor", "glossary"] = "lessons"
    lesson: Name = ""
    step: Name = "1"
    prediction: Whole | None = Field(default=None, ge=0)


def layout() -> list[Component]:
    lessons = [
        slot("lesson", "lesson"),
        html.Div(
            [
                slot("lesson-figures", "readout"),
                graph("chart-lesson", _("The lesson's chart. The figures above it give its result."), "lesson-chart"),
            ],
            id="lesson-box",
            hidden=True,
        ),
        dcc.Store(id="lesson-step"),
        _STEP.store(),
    ]
    parts = {
        "lessons": (_("Lessons"), lessons),
        "editor": (_("Build a model"), model_editor.layout()),
        "glossary": (_("Glossary"), [slot("glossary")]),
    }
    return [slot("learn-lead", "lead flat"), tabs("learn_part", _("Part of Learn"), parts)]


def _chart(theme: Theme, step: Step, scenario: Scenario, analysis: Analysis) -> Json:
    order = float(scenario.orders.mean())
    if step.chart == "weights":
        return weights_figure(theme, order)
    if step.chart == "policy":
        return comparison_figure(theme, tell(scenario, with_uncertainty=False).picture)
    if step.chart == "spectrum":
        if scenario.common_order and analysis.equilibria and not scenario.rule.stays:
            return eigenvalue_figure(theme, scenario, order, analysis.equilibria, close=False)
        return empty(theme, _("This chart needs one order and an equilibrium."))
    if step.chart == "orders" and scenario.groups and scenario.has_vaccine:
        return orders_figure(theme, ranking_of(scenario, search=False))
    if step.chart == "dead":
        dead = simulate(scenario).states @ scenario.system.dead
        return daily_figure(theme, scenario, _("The dead"), dead, float(dead.max()), _("the most dead"))
    classical = None if order == 1 or step.held_out or scenario.chance else observed_curve(scenario, order=1.0)
    is_plain = not (scenario.series or scenario.chance or step.slider == "order")
    has_moved = is_plain and scenario.model == step.scenario.model and scenario != step.scenario
    before, runs = [Curve(_("Before"), observed_curve(step.scenario))] if has_moved else [], None
    if scenario.chance and not obstacle_in(scenario):
        runs = luck_of(scenario, scenario.chance.replace(runs=min(scenario.chance.runs, LINES))).curves(LINES)
    chart = trajectory_figure(theme, simulate(scenario), observed_curve(scenario), classical, before, runs=runs)
    if step.held_out and scenario.series:
        last_seen = scenario.series.last_day - step.held_out * scenario.series.usual_span
        chart["layout"]["shapes"].append(held_out_rule(theme, Calendar(scenario.start), last_seen))
    return chart


def _lessons(scenario: Scenario, options: LearnOptions) -> Update:
    lessons, problems = library()
    if not options.lesson:
        fragments = {"learn-lead": learn_html("welcome"), "lesson": learn_html("contents", lessons, problems)}
        return Update(html=fragments, props={"lesson-box": {"hidden": True}})
    lesson, step = find_step(options.lesson, options.step)
    places = [(key, str(number)) for key, other in lessons.items() for number in range(1, len(other.steps) + 1)]
    here = places.index((options.lesson, options.step))
    neighbours = [("", "1"), *places, ("", "1")][here : here + 3]
    check, analysis = step.check(scenario), analyze(scenario)
    prediction = (
        options.prediction if options.prediction is not None and options.prediction < len(step.choices) else None
    )
    return Update(
        {"chart-lesson": _chart(options.theme, step, scenario, analysis)},
        {
            "learn-lead": learn_html("heading", lesson, step, options.step),
            "lesson": learn_html("card", step, check, stage_of(step, check, prediction), prediction, neighbours),
            "lesson-figures": learn_html("readout", readout_of(step, check)),
        },
        {"lesson-box": {"hidden": False}},
    )


def update(scenario: Scenario, options: LearnOptions) -> Update:
    if options.learn_part == "lessons":
        return _lessons(scenario, options)
    if options.learn_part == "glossary":
        return Update(html={"learn-lead": learn_html("words"), "glossary": learn_html("terms")})
    theme, plain = options.theme, scenario.model_copy(update={"data": None, "start_date": scenario.start})
    trajectory, analysis = simulate(plain), analyze(plain)
    story = story_of(trajectory)
    asides = asides_of(trajectory, analysis, story)
    return Update(
        {"chart-editor": trajectory_figure(theme, trajectory, observed_curve(plain), compartments=True)},
        {
            "learn-lead": editor_html("lead", analysis, story, asides, trajectory.notices),
            "editor-description": model_html(
                "describe",
                scenario,
                flow_diagram(theme, scenario.system),
                equations(scenario),
                numbers_in_paper(scenario),
            ),
        },
    )


def register(app: Dash) -> None:
    model_editor.register(app)

    @app.callback(_STEP.output(app), Input("lesson-step", "data"))
    def open_step(place: dict[str, Any]) -> Answer:
        return opening(find_step(place["lesson"], place["step"])[1].scenario, focus="lesson")


VIEW = View("learn", N_("Learn"), layout, Live(LearnOptions, update), register)
