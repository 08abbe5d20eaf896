"""A comparison's plans as scenarios of their own, and back."""

from collections.abc import Sequence

from fracepi.base.errors import InputError
from fracepi.papers.citing import up_to_date_citation
from fracepi.scenario.comparison import MAX_PLANS, Comparison
from fracepi.scenario.naming import up_to_date
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _, ngettext, translated
from fracepi.text.wording import quoted

BASELINE, UNCHANGED = N_("No action"), N_("No change")
_DEFAULT_NAMES = (N_("Scenario A"), N_("Scenario B"), N_("Scenario C"), N_("Scenario D"))
_MAY_DIFFER = ("operator", "order", "parameters", "initial")


def baseline_of(scenario: Scenario) -> Scenario:
    """Whatever was in force on the last day tracked stays so."""
    return scenario.model_copy(update={"name": UNCHANGED if scenario.tracking else BASELINE, "interventions": ()})


def name_of(scenario: Scenario) -> str:
    """A name that fracepi gave it must not outlast what it says. The user's own stays as it is."""
    return up_to_date_citation(scenario) or up_to_date(scenario)


def plans_of(scenario: Scenario) -> list[Scenario]:
    """Empty if there is nothing to compare with doing nothing. Each keeps the comparison's title and capacity."""
    if not scenario.has_plans:
        return []
    settings = (scenario.comparison or Comparison()).model_copy(update={"alternatives": ()})
    return [
        plan.model_copy(update={"name": name_of(plan) or _DEFAULT_NAMES[position], "comparison": settings})
        for position, plan in enumerate([scenario, *scenario.alternatives()])
    ]


def changes_in(plan: Scenario, other: Scenario) -> list[str]:
    """What `plan` has of its own besides its measures, as keys of a scenario."""
    return [key for key in ("model", *_MAY_DIFFER) if getattr(plan, key) != getattr(other, key)]


def combined(plans: Sequence[Scenario]) -> Scenario:
    """One scenario that holds them all. The first gives the baseline, the data and the uncertainty."""
    if len(plans) > MAX_PLANS:
        raise InputError(
            ngettext(
                "There is {count} scenario, but a comparison holds at most {most}.",
                "There are {count} scenarios, but a comparison holds at most {most}.",
                len(plans),
                most=MAX_PLANS,
            )
        )
    alternatives = []
    for plan in plans[1:]:
        if plan.model != plans[0].model or plan.start not in (None, plans[0].start):
            raise InputError(
                _(
                    "{name} has another model or start date than {first}, so they cannot be compared.",
                    name=quoted(translated(plan.name)),
                    first=quoted(translated(plans[0].name)),
                )
            )
        if plan.groups != plans[0].groups:
            raise InputError(
                _(
                    "{name} has other groups than {first}, so they cannot be compared.",
                    name=quoted(translated(plan.name)),
                    first=quoted(translated(plans[0].name)),
                )
            )
        other = plan.to_dict()
        changes = {key: other[key] for key in changes_in(plan, plans[0])}
        alternatives.append({"name": plan.name, "interventions": other.get("interventions", []), "changes": changes})
    settings: dict[str, object] = {}
    for plan in reversed(plans):
        settings |= plan.to_dict().get("comparison", {})
    return plans[0].replace(days=max(plan.days for plan in plans), comparison=settings | {"alternatives": alternatives})


def from_files(files: Sequence[tuple[str, Scenario]]) -> Scenario:
    """Scenarios, with their files' names, as one comparison. One that is only the baseline takes up no place."""
    named = [scenario.replace(name=scenario.name or stem[:120]) for stem, scenario in files]
    plans = [plan for scenario in named for plan in plans_of(scenario) or [scenario]]
    acting = next((plan for plan in plans if plan.interventions), None)
    if acting and not plans[0].interventions and not changes_in(plans[0], acting):
        baseline, *plans = plans
        plans[0] = Scenario.from_dict(baseline.to_dict() | plans[0].to_dict())  # keeps its data and capacity
    elif acting:
        plans[1:] = [p for p in plans[1:] if p.interventions or changes_in(p, plans[0])]
    return combined(plans)
