"""What a comparison takes for granted, sorted for the briefing. assumptions.html has the words."""

from enum import Enum, auto
from typing import NamedTuple

from fracepi.analysis.summary import analyze
from fracepi.data.series import role_title
from fracepi.inference.ensemble import r0_interval
from fracepi.models.model import Parameter
from fracepi.policy.measures import effect_in_words
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.presets import fitted_parameters, source_of
from fracepi.scenario.scenario import Scenario
from fracepi.solver.levels import level_name
from fracepi.text.language import pgettext
from fracepi.text.wording import in_sentence

_MOST_MEASURES = 12  # of all plans together, so that the briefing keeps to its page


class Source(Enum):
    FIT = auto()
    PAPER = auto()
    MADE_UP = auto()
    PUBLISHED = auto()
    ASSUMED = auto()
    USER = auto()


class Departure(NamedTuple):
    """A value that a plan does not share with the baseline."""

    title: str
    value: float
    usual: float


class Measure(NamedTuple):
    item: Intervention
    effect: str
    watching: str
    """What its brake watches, if it has one."""


class PlanAssumptions(NamedTuple):
    plan: Scenario
    measures: list[Measure]
    unlisted: int
    """How many more measures it has."""
    parameters: list[Departure]
    initial: list[Departure]
    has_own_order: bool
    has_own_operator: bool


class GivenRange(NamedTuple):
    title: str
    low: float
    high: float


class Assumptions(NamedTuple):
    plans: list[PlanAssumptions]
    r0: float
    r0_ends: tuple[float, ...]
    by_source: dict[Source, list[Parameter]]
    has_fitted_draws: bool
    ranges: list[GivenRange]
    moving: list[str]
    literature: list[str]
    counted: list[str]
    """What each series counts."""


def _by_source(scenario: Scenario) -> dict[Source, list[Parameter]]:
    fitted, entry = fitted_parameters(scenario), scenario.entry
    groups: dict[Source, list[Parameter]] = {source: [] for source in Source}
    for parameter in scenario.system.model.parameters:
        if parameter.name in fitted:
            source = Source.FIT
        elif entry and not entry.paper:
            source = Source.PUBLISHED if source_of(scenario, parameter.name) else Source.ASSUMED
        elif entry and scenario.parameters[parameter.name] == parameter.default:
            source = Source.MADE_UP if entry.made_up else Source.PAPER
        else:
            source = Source.USER
        groups[source].append(parameter)
    return {source: parameters for source, parameters in groups.items() if parameters}


def _of_plan(plan: Scenario, scenario: Scenario, listed: int) -> PlanAssumptions:
    parameters = (
        Departure(p.title, plan.parameters[p.name], scenario.parameters[p.name]) for p in plan.system.model.parameters
    )
    initial = (Departure(name, value, scenario.initial[name]) for name, value in plan.initial.items())
    return PlanAssumptions(
        plan,
        measures=[
            Measure(i, effect_in_words(plan, i, i.amount), level_name(plan, i.brake.watches) if i.brake else "")
            for i in plan.interventions[:listed]
        ],
        unlisted=len(plan.interventions[listed:]),
        parameters=[item for item in parameters if item.value != item.usual],
        initial=[item for item in initial if item.value != item.usual],
        has_own_order=plan.order != scenario.order,
        has_own_operator=plan.operator != scenario.operator,
    )


def _title_of(path: str, scenario: Scenario) -> str:
    group, _dot, name = path.partition(".")
    if group == "parameters":
        return in_sentence(scenario.system.model.parameter(name).title)
    return name or pgettext("of the operator", "order")


def assumptions_of(scenario: Scenario, plans: list[Scenario]) -> Assumptions:
    unsure, by_source = scenario.uncertainty, _by_source(scenario)
    titles = [scenario.series.quantity] if scenario.series else []
    titles = list(map(role_title, scenario.tracked_series)) if scenario.tracking else titles
    ranges = unsure.ranges if unsure else {}
    return Assumptions(
        plans=[_of_plan(plan, scenario, _MOST_MEASURES // len(plans)) for plan in plans],
        r0=analyze(scenario).r0,
        r0_ends=r0_interval(scenario),
        by_source=by_source,
        has_fitted_draws=bool(unsure and unsure.fitted),
        ranges=[GivenRange(_title_of(path, scenario), *ends) for path, ends in ranges.items()],
        moving=[_title_of(f"parameters.{name}", scenario) for name in scenario.over_time],
        counted=[in_sentence(title) for title in titles],
        literature=list(dict.fromkeys(source_of(scenario, p.name) for p in by_source.get(Source.PUBLISHED, ()))),
    )
