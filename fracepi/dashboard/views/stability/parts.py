"""What each tab of the Stability view shows for a scenario."""

from collections.abc import Callable
from typing import Literal

from fracepi.analysis.bifurcation import bifurcation, long_run_orbits
from fracepi.analysis.outcome_map import caveats_of
from fracepi.analysis.portrait import phase_paths
from fracepi.analysis.sensitivity import elasticities
from fracepi.analysis.stability import has_no_region, orders_in_play
from fracepi.analysis.summary import Analysis, analyze
from fracepi.analysis.sweep import ORDER, axis_title
from fracepi.base.records import Name, Whole
from fracepi.charts import landscape
from fracepi.charts.parts import Json, empty
from fracepi.charts.spectrum import not_for_changing_rates, stability_figure
from fracepi.charts.trajectory import daily_figure
from fracepi.dashboard.shell.live import Options, Update
from fracepi.dashboard.views.stability.gallery import gallery, gallery_html
from fracepi.dashboard.views.stability.maps import cached_map, map_size
from fracepi.papers.figures import figures, first_figure
from fracepi.papers.printed import printed_and_computed
from fracepi.papers.theorems import theorems
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, pgettext
from fracepi.text.rendering import Template
from fracepi.text.wording import quoted

stability_html = Template("dashboard/views/stability/stability.html")
Part = Literal["spectrum", "map", "bifurcation", "portrait", "theorems", "papers"]


class StabilityOptions(Options):
    stability_part: Part = "spectrum"
    close_up: bool = False
    map_x: Name = ""
    map_y: Name = ""
    map_size: Whole | None = None
    branch_by: Name = ""
    figure: str = ""
    papers_open: bool = False


def swept_quantities(scenario: Scenario, *chosen: str) -> list[str]:
    """The chosen quantities where this model has them, then the usual ones."""
    known = (ORDER, *scenario.parameters)
    main = scenario.system.main_parameters
    if not set(chosen) <= set(known):
        routes = scenario.system.own_rates(scenario.system.infections)
        main = [*[name for name in elasticities(scenario) if name in routes][:1], *main]  # the strongest first
    usual = [name for name in dict.fromkeys((*main[:1], ORDER, *main[1:])) if name not in chosen]
    spare = iter(usual)
    return [name if name in known else next(spare, ORDER) for name in chosen]


def _spectrum(scenario: Scenario, analysis: Analysis, options: StabilityOptions) -> Update:
    winds = bool(has_no_region(scenario.rule, orders_in_play(scenario, scenario.orders)))
    chart = stability_figure(options.theme, analysis, options.close_up)
    fragments = {
        "equilibria": stability_html("equilibria", scenario, analysis),
        "spectrum-help": stability_html("spectrum_help", winds, scenario.rule.stays),
        "stability-notes": stability_html("notes", analysis),
    }
    return Update({"chart-spectrum": chart}, fragments, {"close-up": {"hidden": winds}})


def _without_endemic_states(scenario: Scenario, options: StabilityOptions) -> Json | None:
    """The chart that says why there are none to show."""
    if scenario.groups:
        return empty(options.theme, _("This part does not work with groups. Turn off Split by age."))
    return not_for_changing_rates(options.theme) if scenario.system.depends_on_time else None


def _map(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    x, y = swept_quantities(scenario, options.map_x, options.map_y)
    if x == y:
        return Update({"chart-map": empty(options.theme, _("Choose two different quantities."))})
    if refusal := _without_endemic_states(scenario, options):
        return Update({"chart-map": refusal}, {"map-help": ""})
    found = cached_map(scenario, x, y, options.map_size or map_size(scenario, x, y, options.dragging))
    return Update(
        {"chart-map": landscape.map_figure(options.theme, scenario, found)},
        {"map-help": stability_html("map_help", caveats_of(scenario, found))},
    )


def _bifurcation(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    if refusal := _without_endemic_states(scenario, options):
        return Update({"chart-bifurcation": refusal}, {"bifurcation-points": ""})
    (name,) = swept_quantities(scenario, options.branch_by)
    coarse = 40 if scenario.common_order and not scenario.rule.stays else 20
    points = coarse if options.dragging else 240
    diagram = bifurcation(scenario, name, points)
    orbits = long_run_orbits(scenario, diagram, points // 3)
    return Update(
        {"chart-bifurcation": landscape.bifurcation_figure(options.theme, scenario, diagram, orbits)},
        {
            "bifurcation-points": stability_html(
                "points", axis_title(scenario, name), diagram.points, diagram.found.has_endemic
            )
        },
    )


def _portrait(scenario: Scenario, analysis: Analysis, options: StabilityOptions) -> Update:
    theme, slopes = options.theme, elasticities(scenario)
    paths = landscape.portrait_figure(theme, scenario, phase_paths(scenario), analysis.equilibria)
    if slopes:
        bars = landscape.sensitivity_figure(theme, scenario, slopes)
    else:
        bars = empty(theme, _("R₀ is zero or unbounded."))
    return Update({"chart-portrait": paths, "chart-sensitivity": bars})


def _theorems(scenario: Scenario, _analysis: Analysis, options: StabilityOptions) -> Update:
    checks = theorems(scenario)
    charts = {}
    for check in checks:
        if check.curve is not None and abs(check.right.value) < 1e30:
            plain = scenario.with_fixed_rates()
            name, start = pgettext("Lyapunov function", "Value"), pgettext("Lyapunov function on day 0", "start")
            charts["chart-lyapunov"] = daily_figure(options.theme, plain, name, check.curve, check.right.value, start)
    return Update(
        charts,
        {"theorems": stability_html("theorems", scenario, checks)},
        {"lyapunov-box": {"hidden": not charts}},
    )


def _papers(scenario: Scenario, options: StabilityOptions) -> Update:
    """The scenario only decides which paper comes first."""
    asked = figures().get(options.figure)
    figure = asked or first_figure(scenario.model)
    result = gallery(figure, options.theme, quoted(options.figure) if options.figure and not asked else "")
    result.html["stability-lead"] = gallery_html("lead")
    if options.papers_open:
        papers = sorted(printed_and_computed().items(), key=lambda item: item[0] != figure.model)
        result.html["papers"] = stability_html("papers", [paper for _model, paper in papers])
    return result


_PARTS: dict[Part, Callable[[Scenario, Analysis, StabilityOptions], Update]] = {
    "spectrum": _spectrum,
    "map": _map,
    "bifurcation": _bifurcation,
    "portrait": _portrait,
    "theorems": _theorems,
}


def update(scenario: Scenario, options: StabilityOptions) -> Update:
    """Only the part on show is computed."""
    if options.stability_part == "papers":
        return _papers(scenario, options)
    analysis = analyze(scenario)
    result = _PARTS[options.stability_part](scenario, analysis, options)
    result.html["stability-lead"] = stability_html("lead", analysis)
    return result
