"""Puts the briefing together: a page for whoever decides, and a page for whoever checks."""

from dataclasses import replace
from datetime import date
from typing import Any, TypeVar
from urllib.parse import quote

from fracepi.data.contacts.table import MADE_UP
from fracepi.inference.track import remarks
from fracepi.policy import report as of_models
from fracepi.policy.compare import Course
from fracepi.policy.inverse import needs
from fracepi.policy.tracked import courses as tracked
from fracepi.policy.tracked import report as of_tracking
from fracepi.policy.tracked.record import record_of
from fracepi.reports.assumptions import assumptions_of
from fracepi.reports.drawing import Drawing
from fracepi.reports.telling import Told
from fracepi.scenario.links import to_token
from fracepi.scenario.scenario import Scenario
from fracepi.text.rendering import Template

briefing_html = Template("reports/briefing.html")
LOCAL_ADDRESS = "http://127.0.0.1:8050/"
_ROOMY = 6  # plans, measures and remarks that page two holds at full size
C = TypeVar("C", Course, tracked.Course)


def _without_echo(courses: tuple[C, ...]) -> tuple[C, ...]:
    """A first plan without measures is the baseline over again."""
    return courses[:1] + courses[2:] if courses[2:] and not courses[1].plan.interventions else courses


def _of_models(report: of_models.Report) -> tuple[Told, list[Scenario], dict[str, Any]]:
    compared = replace(report.compared, courses=_without_echo(report.compared.courses))
    acting = next((one.plan for one in compared.courses if one.plan.interventions and not one.problem), None)
    found = needs(acting, points=2) if acting and compared.gauge.capacity else None
    return Told(of_models.report_of(compared)), [one.plan for one in compared.courses[1:]], {"needs": found}


def _of_tracking(report: of_tracking.Report) -> tuple[Told, list[Scenario], dict[str, Any]]:
    courses, found = _without_echo(report.prospect.courses), report.estimates
    more = {
        "record": record_of(report.frame) if report.outcome.is_an_answer else None,
        "remarks": [*remarks.doubts(found), *remarks.repairs(found)],
    }
    told = Told(replace(report, prospect=replace(report.prospect, courses=courses)))
    return told, [one.plan for one in courses[1:]], more


def briefing(told: Told, address: str = LOCAL_ADDRESS) -> str:
    """One HTML file with no script and nothing to fetch. It links to the dashboard at `address`."""
    scenario, report = told.scenario, told.report
    told, plans, more = _of_tracking(report) if isinstance(report, of_tracking.Report) else _of_models(report)
    return briefing_html(
        "document",
        "reports/answer_pages.html" if scenario.tracking else "reports/policy_pages.html",
        told.report,
        more,
        assumptions_of(scenario, plans),
        Drawing(told.picture),
        {
            "scenario": scenario,
            "link": f"{address}#s={to_token(scenario)}&view=policy",
            "file": f"data:application/json;charset=utf-8,{quote(scenario.to_json())}",
            "date": date.today(),
            "has_made_up_ages": bool(scenario.groups and scenario.groups.name == MADE_UP),
            "is_crowded": sum(1 + len(plan.interventions) for plan in plans) + len(more.get("remarks", ())) > _ROOMY,
        },
    ).strip()
