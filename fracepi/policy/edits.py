"""Changes to a comparison: its plans, their measures, and the ranges of uncertain values. Each gives a new scenario."""

from fracepi.base.errors import InputError
from fracepi.data.contacts.town import town
from fracepi.data.typed import typed_number
from fracepi.inference.track.curves import Watcher
from fracepi.policy.following import days_to_compare, finished_peak
from fracepi.policy.group_measures import NEED_GROUPS, VACCINATION
from fracepi.policy.measures import BRAKE, CONTACTS, EASING, measure_for, postponed, with_measure
from fracepi.policy.plans import baseline_of, combined, plans_of
from fracepi.policy.tracked.frame import Frame, horizon_of
from fracepi.policy.whom_first import vaccinating
from fracepi.scenario import naming
from fracepi.scenario.grouping import groups_for, with_groups
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _

_NAMES = {CONTACTS: naming.ACTING, EASING: naming.EASING}
FITTED_DRAWS = "fitted"
"""Stands for the draws from a fit, where the path of a range is expected."""


def _plans(scenario: Scenario) -> list[Scenario]:
    return plans_of(scenario) or [scenario]


def _is_ebbing(tracked: Scenario) -> bool:
    """Whether each case causes fewer than one more today, and the unchanged path keeps under capacity."""
    frame, watcher = Frame.of(tracked), Watcher(baseline_of(tracked), tracked.today)
    is_under = not frame.capacity or (not frame.is_over and frame.holds(frame.unchanged))
    return is_under and bool(watcher.rt(watcher.states())[-1] < 1)


def _early_and_late(scenario: Scenario, peak_day: int) -> Scenario:
    """A third and two thirds of the way to the peak."""
    plan = with_measure(_plans(scenario)[0].replace(days=days_to_compare(scenario)), CONTACTS)
    start = plan.interventions[0].start_day
    return combined(
        [
            plan.model_copy(update={"name": name, "interventions": postponed(plan.interventions, day - start)})
            for name, day in zip(naming.EARLY_AND_LATE, (peak_day // 3, 2 * peak_day // 3), strict=True)
        ]
    )


def compare_now_with_later(scenario: Scenario) -> Scenario:
    """Fewer contacts from now on, and the same two weeks later.

    In a tracked wave that ebbs it is more contacts, and an outbreak that is over is looked back on.
    """
    if not scenario.has_plans and (peak_day := finished_peak(scenario)):
        return _early_and_late(scenario, peak_day)
    measure = EASING if scenario.tracking and _is_ebbing(scenario) else CONTACTS
    (first, second), days = _NAMES[measure], horizon_of(scenario) if scenario.tracking else days_to_compare(scenario)
    plan = _plans(scenario)[0].model_copy(update={"days": days})
    now = plan.model_copy(update={"name": first, "interventions": (*plan.interventions, *measure_for(plan, measure))})
    later = now.model_copy(update={"name": second, "interventions": postponed(now.interventions, naming.DELAY)})
    return combined([now, later])


def with_usual_plans(tracked: Scenario) -> Scenario:
    """Those of `compare_now_with_later`, unless it has plans of its own."""
    return tracked if tracked.has_plans else compare_now_with_later(tracked)


def add_brake_plan(scenario: Scenario) -> Scenario:
    plans = plans_of(scenario)
    return combined([*plans, with_measure(_plans(scenario)[0].replace(name=BRAKE, interventions=[]), BRAKE)])


def add_later_plan(scenario: Scenario) -> Scenario:
    """It has the measures of the last plan without a brake, two weeks later."""
    plans = _plans(scenario)
    measures = postponed(([plan for plan in plans if not plan.has_brake] or plans)[-1].interventions, naming.DELAY)
    later = plans[0].model_copy(update={"interventions": measures})
    return combined([*plans, later.model_copy(update={"name": naming.name_by_start(later)})])


def drop_plan(scenario: Scenario, position: int) -> Scenario:
    """Dropping the only plan leaves the scenario without measures."""
    plans = _plans(scenario)
    dropped = plans.pop(position)
    return combined(plans or [dropped.replace(name="", interventions=[])])


def add_measure(scenario: Scenario, position: int, name: str) -> Scenario:
    """`name` is one of `ready_names`."""
    plans = _plans(with_ages(scenario) if name in NEED_GROUPS else scenario)
    plan = plans[position]
    is_named_after_one = any(item.name == plan.name != name for item in plan.interventions)
    plans[position] = with_measure(plan.replace(name="") if is_named_after_one else plan, name)
    return combined(plans)


def with_ages(scenario: Scenario) -> Scenario:
    """Those of the made-up town, unless it has groups."""
    return scenario if scenario.groups else with_groups(scenario, groups_for(scenario, town()))[0]


def add_plan_with(scenario: Scenario, name: str) -> Scenario:
    """A plan of that one ready measure, unless some plan has such a measure."""
    scenario = with_ages(scenario)
    plans = plans_of(scenario)
    known = (item.name == name or (item.vaccine and name == VACCINATION) for one in plans for item in one.interventions)
    if any(known):
        return scenario
    days = horizon_of(scenario) if scenario.tracking else days_to_compare(scenario) if not plans else scenario.days
    alone = _plans(scenario)[0].model_copy(update={"name": name, "interventions": (), "days": days})
    return combined([*plans, with_measure(alone, name)])


def vaccinate_in_order(scenario: Scenario, names: list[str]) -> Scenario:
    """In the first plan with a vaccine; or else in the first plan, which gets the ready-made one."""
    position, plan, own = vaccinating(scenario)
    measure, plans = own or measure_for(plan, VACCINATION)[0], _plans(scenario)
    measures = [
        item.to_dict() | ({"groups": names} if item is measure else {})
        for item in (*plan.interventions, *([] if own else [measure]))
    ]
    plans[position] = plan.replace(interventions=measures, name=plan.name or VACCINATION)
    return combined(plans)


def drop_measure(scenario: Scenario, position: int, index: int) -> Scenario:
    plans = _plans(scenario)
    measures = plans[position].interventions
    plans[position] = plans[position].model_copy(update={"interventions": measures[:index] + measures[index + 1 :]})
    return combined(plans)


def add_range(scenario: Scenario, path: str, lowest: str, highest: str) -> Scenario:
    """The ends are as a user typed them."""
    if not (path and lowest and highest):
        raise InputError(_("A range needs its lowest and its highest value."))
    unsure = scenario.uncertainty.to_dict() if scenario.uncertainty else {}
    unsure.setdefault("ranges", {})[path] = [typed_number(lowest), typed_number(highest)]
    return scenario.replace(uncertainty=unsure)


def drop_range(scenario: Scenario, path: str) -> Scenario:
    """A fit's caveats stay when its draws go."""
    unsure = scenario.uncertainty.to_dict() if scenario.uncertainty else {}
    if path == FITTED_DRAWS:
        unsure.pop("fitted", None)
    else:
        unsure.get("ranges", {}).pop(path, None)
    return scenario.replace(uncertainty=unsure if any(unsure.values()) else None)
