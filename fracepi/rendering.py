"""Read-only text and tables, rendered on the server. Jinja escapes everything that a user wrote."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fracepi import wording
from fracepi.charts.diagram import flow_diagram
from fracepi.charts.equations import equations
from fracepi.charts.theme import Theme
from fracepi.scenario.scenario import Scenario

_templates = Environment(
    loader=PackageLoader("fracepi.dashboard"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_templates.filters |= {
    "number": wording.number,
    "reproduction": wording.reproduction,
    "day_name": wording.day_name,
    "long_date": wording.long_date,
    "counted": wording.counted,
    "listing": wording.listing,
}


def render(template: str, macro: str, *values: Any) -> str:
    """Call one macro of templates/<template>.html."""
    return str(getattr(_templates.get_template(f"{template}.html").module, macro)(*values))


def describe_model(scenario: Scenario, theme: Theme) -> str:
    return render("model", "describe", scenario, flow_diagram(theme, scenario.system), equations(scenario))
