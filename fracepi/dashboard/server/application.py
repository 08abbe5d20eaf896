"""Puts the dashboard together."""

from pathlib import Path

from dash import Dash
from flask import Flask, Response, current_app, request
from flask_compress import Compress

from fracepi.base.errors import OUR_FAULT, InputError
from fracepi.dashboard.jobs.managers import QueuedJobs, job_manager
from fracepi.dashboard.server import routes
from fracepi.dashboard.shell import opening, page, panel, projector
from fracepi.dashboard.views.explore import view as explore
from fracepi.dashboard.views.fit import view as fit
from fracepi.dashboard.views.forecast import view as forecast
from fracepi.dashboard.views.learn import view as learn
from fracepi.dashboard.views.policy import view as policy
from fracepi.dashboard.views.stability import view as stability

VIEWS = (explore.VIEW, stability.VIEW, fit.VIEW, forecast.VIEW, policy.VIEW, learn.VIEW)
UPDATES = {view.id: view.update for view in VIEWS}

_HERE = Path(__file__).parent
_INSTALLED = _HERE.parent / "assets"
_ASSETS = _INSTALLED if _INSTALLED.is_dir() else _HERE.parents[2] / "assets"


def _show_failure(error: Exception) -> None:
    if isinstance(error, InputError):
        opening.say(str(error))
    else:
        current_app.logger.error("A callback failed.", exc_info=error)
        opening.say(f"That did not work. {OUR_FAULT} Your scenario is unchanged.")


def _sign_alike(server: Flask, manager: QueuedJobs) -> None:
    """Any replica may be asked about a page or a job that another has signed."""

    @server.before_request
    def agree() -> None:
        if request.path in ("/", "/_dash-update-component"):
            server.secret_key = manager.shared_secret()


def create_app(manager: object = None) -> Dash:
    server = Flask("fracepi", static_folder=None)
    server.config.update(COMPRESS_ALGORITHM=["zstd", "br", "gzip"], COMPRESS_LEVEL=4, COMPRESS_MIN_SIZE=2000)
    Compress(server)
    manager = manager or job_manager()
    if isinstance(manager, QueuedJobs):
        _sign_alike(server, manager)
    app = Dash(
        "fracepi",
        server=server,  # type: ignore[arg-type]
        title="fracepi: epidemics with memory",
        update_title="",
        assets_folder=str(_ASSETS),
        index_string=(_HERE / "index.html").read_text(encoding="utf-8"),
        suppress_callback_exceptions=True,
        background_callback_manager=manager,
        on_error=_show_failure,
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
