"""Prose and tables live in fracepi/templates. Jinja escapes everything that a user wrote."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from fracepi import wording
from fracepi.glossary import TERM, glossary

_templates = Environment(
    loader=PackageLoader("fracepi"),
    autoescape=True,
    undefined=StrictUndefined,
    auto_reload=False,
)
_templates.filters |= {
    name: getattr(wording, name)
    for name in ("number", "reproduction", "day_name", "long_date", "counted", "listing", "change", "rough")
}
_templates.globals |= {"glossary": glossary(), "term_pattern": TERM}


def render(template: str, macro: str, *values: Any) -> str:
    """Call one macro of templates/<template>.html."""
    return str(getattr(_templates.get_template(f"{template}.html").module, macro)(*values))
