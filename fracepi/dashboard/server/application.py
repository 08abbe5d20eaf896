"""Puts the dashboard together."""

from urllib.parse import parse_qs

from dash import Dash
from flask import Flask, Response, current_app, request
from flask_compress import Compress

from fracepi.base.errors import OUR_FAULT, InputError
from fracepi.dashboard.jobs.managers import LocalJobs, QueuedJobs, job_manager
from fracepi.dashboard.server import bundles, layouts, routes
from fracepi.dashboard.server.document import ASSETS, EARLY_HASH, Document
from fracepi.dashboard.shell import crowd, opening, panel, projector
from fracepi.dashboard.shell.callbacks import HOOKS
from fracepi.dashboard.views.explore.view import VIEW as EXPLORE
from fracepi.dashboard.views.fit.view import VIEW as FIT
from fracepi.dashboard.views.learn.view import VIEW as LEARN
from fracepi.dashboard.views.policy.view import VIEW as POLICY
from fracepi.dashboard.views.stability.view import VIEW as STABILITY
from fracepi.dashboard.views.track.view import VIEW as TRACK
from fracepi.text.audience import address_the_page
from fracepi.text.language import _, best_of, speak, translated

VIEWS = (EXPLORE, STABILITY, FIT, TRACK, POLICY, LEARN)
UPDATES = {view.id: view.update for view in VIEWS}


def _show_failure(error: Exception) -> None:
    if isinstance(error, InputError):
        opening.say(str(error))
    else:
        current_app.logger.error("A callback failed.", exc_info=error)
        opening.say(_("That did not work. {cause} Your scenario is unchanged.", cause=translated(OUR_FAULT)))


def _sign_alike(server: Flask, manager: QueuedJobs) -> None:
    """Any replica may be asked about a page or a job that another has signed."""

    @server.before_request
    def agree() -> None:
        if request.path in ("/", "/_dash-update-component"):
            server.secret_key = manager.shared_secret()


def _wanted_languages() -> list[str]:
    """?lang= in the page's address comes first. The page's own requests carry that address as their referrer."""
    is_from_page = request.path.startswith(("/_dash", "/_page"))
    query = (request.referrer or "").partition("?")[2] if is_from_page else request.query_string.decode("latin-1")
    return [*parse_qs(query.lower()).get("lang", ()), *request.accept_languages.values()]


def _speak_the_visitors_language(server: Flask) -> None:
    server.before_request(lambda: speak(best_of(_wanted_languages())))
    server.teardown_request(lambda _error: speak(None))

    @server.after_request
    def keep_out_of_caches(response: Response) -> Response:
        if response.mimetype in ("text/html", "application/json"):
            response.vary.add("Accept-Language")
            response.cache_control.no_cache = True
        return response


def _allow_only_own_scripts(server: Flask, app: Dash) -> None:
    allowed = (
        f"default-src 'self'; script-src 'self' {' '.join([*app.csp_hashes(), EARLY_HASH])}; "
        "style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; frame-ancestors 'self'"
    )

    @server.after_request
    def add_policy(response: Response) -> Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.mimetype == "text/html":
            response.headers["Content-Security-Policy"] = allowed
        return response


def create_app(manager: LocalJobs | QueuedJobs | None = None) -> Dash:
    server = Flask("fracepi", static_folder=None)
    server.config.update(COMPRESS_ALGORITHM=["zstd", "br", "gzip"], COMPRESS_LEVEL=4, COMPRESS_MIN_SIZE=2000)
    Compress(server)
    bundles.register(server)
    _speak_the_visitors_language(server)
    server.before_request(lambda: address_the_page(True))
    server.teardown_request(lambda _error: address_the_page(False))
    manager = manager or job_manager(preload=[__name__])
    if isinstance(manager, QueuedJobs):
        _sign_alike(server, manager)
    app = Document(
        "fracepi",
        server=server,  # type: ignore[arg-type]
        update_title="",
        assets_folder=str(ASSETS),
        assets_ignore=r"\.(js|css)$",  # the document holds or loads them
        suppress_callback_exceptions=True,
        prevent_initial_callbacks=True,
        background_callback_manager=manager,
        hooks=HOOKS,
        on_error=_show_failure,
    )
    layouts.register(app, VIEWS)
    routes.register(server, UPDATES)
    for part in (opening, panel, crowd, projector, *VIEWS):
        part.register(app)
    _allow_only_own_scripts(server, app)
    return app
