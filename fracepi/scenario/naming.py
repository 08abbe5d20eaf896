"""The names that fracepi gives a plan after when it starts. They hold only while it does."""

import re

from fracepi.scenario.scenario import Scenario
from fracepi.text.language import ENGLISH, N_, _, speaking
from fracepi.text.wording import day_name

ACTING, EASING = (N_("Act now"), N_("Act in two weeks")), (N_("Ease now"), N_("Ease in two weeks"))
EARLY_AND_LATE = (N_("Act early"), N_("Act late"))
BY_TIMING = (*ACTING, *EASING, *EARLY_AND_LATE)
DELAY = 14
FROM_DAY = N_("From day {day}")
_BY_START = re.compile(r"From (day \d+|\d{1,2} [A-Z][a-z]{2} \d{4})")


def start_of(plan: Scenario) -> int:
    return min((item.start_day for item in plan.interventions), default=0)


def name_by_start(plan: Scenario, as_date: bool = False) -> str:
    with speaking(ENGLISH):
        if plan.tracking or as_date:
            return _("From {date}", date=day_name(start_of(plan), plan.start))
        return _(FROM_DAY, day=start_of(plan))


def tells_the_start(name: str) -> bool:
    return name in BY_TIMING or bool(_BY_START.fullmatch(name))


def _still_holds(plan: Scenario) -> bool:
    """Only a tracked scenario has a "now". In others, the slider that moves a measure takes such a name away."""
    if plan.name not in BY_TIMING:
        return plan.name in (name_by_start(plan), name_by_start(plan, as_date=True))
    if not plan.tracking or plan.name in EARLY_AND_LATE:
        return True
    pair = ACTING if plan.name in ACTING else EASING
    eases = any(item.amount > 1 for item in plan.interventions)
    return start_of(plan) == plan.today + DELAY * pair.index(plan.name) and (eases or pair is ACTING)


def up_to_date(plan: Scenario) -> str:
    """Its name, unless that tells a start which it no longer has. A plan without measures has none to tell."""
    if not tells_the_start(plan.name):
        return plan.name
    if not plan.interventions:
        return plan.name if plan.name in BY_TIMING and not plan.tracking else ""
    return plan.name if _still_holds(plan) else name_by_start(plan)
