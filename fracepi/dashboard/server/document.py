"""The HTML document round the page, which loads the scripts as modules and carries their translations."""

import mimetypes
from pathlib import Path
from typing import Any

from dash import Dash

from fracepi.dashboard.server.bundles import PLOTLY
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.scenario.files import MAX_BYTES
from fracepi.text.language import ENGLISH, catalog_of, language, translated
from fracepi.text.rendering import Template

index_html = Template("dashboard/server/index.html")

_DASHBOARD = Path(__file__).parents[1]
_IS_INSTALLED = (_DASHBOARD / "assets").is_dir()
ASSETS = (_DASHBOARD if _IS_INSTALLED else _DASHBOARD.parents[1]) / "assets"
_MODULES = sorted(path.name for path in ASSETS.glob("*.js") if path.name != "age.js")

mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say text/plain, and browsers then refuse a module


def _script_translations() -> dict[str, str]:
    if language() == ENGLISH:
        return {}
    used = (m.id for m in catalog_of(language()) if any(path.startswith("assets/") for path, _line in m.locations))
    return {text: translated(text) for text in used if isinstance(text, str)}


class Document(Dash):
    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        locale = "en-GB" if language() == ENGLISH else language().replace("_", "-")
        limits = {"scenario": MAX_BYTES, "data": MAX_FILE_BYTES}
        return index_html("page", parts, _MODULES, _script_translations(), locale, limits, PLOTLY)
