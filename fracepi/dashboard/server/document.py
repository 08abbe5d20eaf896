"""The HTML document round the page. It holds all that the first paint needs, and loads the scripts side by side."""

import base64
import hashlib
import mimetypes
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from dash import Dash

from fracepi.dashboard.server.bundles import PLOTLY
from fracepi.dashboard.server.poster import also_for_poster
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.scenario.files import MAX_BYTES
from fracepi.text.language import ENGLISH, catalog_of, language, translated
from fracepi.text.rendering import Template

index_html = Template("dashboard/server/index.html")

_DASHBOARD = Path(__file__).parents[1]
_IS_INSTALLED = (_DASHBOARD / "assets").is_dir()
ASSETS = (_DASHBOARD if _IS_INSTALLED else _DASHBOARD.parents[1]) / "assets"
_MODULES = sorted(path.name for path in ASSETS.glob("*.js") if path.name != "early.js")
_EARLY = (ASSETS / "early.js").read_text(encoding="utf-8")
EARLY_HASH = f"'sha256-{base64.b64encode(hashlib.sha256(_EARLY.encode()).digest()).decode()}'"
_UNUSED_BUNDLE = re.compile(r'<script src="[^"]*/(?:polyfill@|dash_table/)[^"]*"></script>')

mimetypes.add_type("text/javascript", ".js")  # Windows' registry may say text/plain, and browsers then refuse a module


@cache
def _styles() -> str:
    sheets = "\n".join(path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob("*.css")))
    return also_for_poster(re.sub(r"/\*.*?\*/", "", sheets, flags=re.S))


@cache
def _script_translations(code: str) -> dict[str, str]:
    if code == ENGLISH:
        return {}
    used = (m.id for m in catalog_of(code) if any(path.startswith("assets/") for path, _line in m.locations))
    return {text: translated(text) for text in used if isinstance(text, str)}


class Document(Dash):
    poster: Callable[[], str]

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        own = {
            "styles": _styles(),
            "early": _EARLY,
            "poster": self.poster(),
            "plotly": PLOTLY,
            "modules": _MODULES,
            "bundles": _UNUSED_BUNDLE.sub("", parts["scripts"]),
            "translations": _script_translations(language()),
            "locale": "en-GB" if language() == ENGLISH else language().replace("_", "-"),
            "limits": {"scenario": MAX_BYTES, "data": MAX_FILE_BYTES},
        }
        return index_html("page", parts, own)
