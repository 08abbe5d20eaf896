"""Puts the dashboard together."""

from pathlib import Path

from dash import Dash
from flask import Flask, Response
from flask_compress import Compress

from fracepi.dashboard import opening, page, panel, projector, routes
from fracepi.dashboard.managers import job_manager
from fracepi.dashboard.views import explore, fit, forecast, learn, policy, stability
from fracepi.errors import InputError

VIEWS = (explore.VIEW, stability.VIEW, fit.VIEW, forecast.VIEW, policy.VIEW, learn.VIEW)
UPDATES = {view.id: view.update for view in VIEWS}

_HERE = Path(__file__).parent
_ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parents[1] / "assets"  # installed, or a checkout


def _show_bad_input(error: Exception) -> None:
    if not isinstance(error, InputError):
        raise error
    opening.say(str(error))


def create_app(manager: object = None) -> Dash:
    server = Flask("fracepi", static_folder=None)
    server.config.update(COMPRESS_ALGORITHM=["zstd", "br", "gzip"], COMPRESS_LEVEL=4, COMPRESS_MIN_SIZE=2000)
    Compress(server)
    app = Dash(
        "fracepi",
        server=server,  # type: ignore[arg-type]
        title="fracepi: epidemics with memory",
        update_title="",
        assets_folder=str(_ASSETS),
        index_string=(_HERE.parent / "templates" / "index.html").read_text(encoding="utf-8"),
        suppress_callback_exceptions=True,
        background_callback_manager=manager or job_manager(),
        on_error=_show_bad_input,
    )
    app.layout = page.layout(VIEWS)
    routes.register(server, UPDATES)
    for register in (opening.register, panel.register, projector.register, *(view.register for view in VIEWS)):
        register(app)

    allowed = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; frame-ancestors 'self'"
    )

    @server.after_request
    def add_policy(response: Response) -> Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.mimetype == "text/html":
            response.headers["Content-Security-Policy"] = allowed
        return response

    return app
