"""Puts the briefing together."""

from dataclasses import replace
from datetime import date
from urllib.parse import quote

from fracepi.policy.compare import Compared
from fracepi.policy.inverse import needs
from fracepi.policy.measures import measures_in_brief
from fracepi.policy.report import report_of
from fracepi.reports.assumptions import assumptions_of
from fracepi.reports.drawing import Drawing
from fracepi.scenario.links import to_token
from fracepi.text.rendering import Template

briefing_html = Template("reports/briefing.html")
LOCAL_ADDRESS = "http://127.0.0.1:8050/"


def briefing(compared: Compared, address: str = LOCAL_ADDRESS) -> str:
    """One HTML file with no script and nothing to fetch. It links to the dashboard at `address`."""
    scenario, (baseline, *plans) = compared.scenario, compared.courses
    if len(plans) > 1 and not plans[0].plan.interventions:  # it is the baseline over again
        compared = replace(compared, courses=(baseline, *plans[1:]))
    acting = next(
        (course.plan for course in compared.courses if course.plan.interventions and not course.problem), None
    )
    return briefing_html(
        "document",
        report_of(compared),
        needs(acting, points=2) if acting and compared.gauge.capacity else None,
        assumptions_of(compared),
        Drawing.of(compared),
        {
            "link": f"{address}#s={to_token(scenario)}&view=policy",
            "file": f"data:application/json;charset=utf-8,{quote(scenario.to_json())}",
            "date": date.today(),
            "measures": [measures_in_brief(course.plan) for course in compared.courses],
        },
    ).strip()
