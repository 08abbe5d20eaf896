"""HTTP routes. /api and /healthz are public; those under /_page serve the page's own script."""

import math
import time
from collections.abc import Mapping
from typing import Any

import orjson
from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from fracepi.analysis.summary import analyze
from fracepi.base.deadline import set_time_limit
from fracepi.base.errors import OUR_FAULT, InputError, unknown
from fracepi.dashboard.jobs.staging import stage
from fracepi.dashboard.shell import panel
from fracepi.dashboard.shell.live import Live
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.scenario.files import MAX_BYTES, parse_json
from fracepi.scenario.links import to_token
from fracepi.scenario.merging import merged
from fracepi.scenario.presets import matching_preset
from fracepi.scenario.scenario import Scenario
from fracepi.solver.simulate import simulate
from fracepi.text.language import _, translated
from fracepi.text.wording import quoted

MAX_REQUEST_BYTES = 2 * MAX_BYTES
REQUEST_SECONDS = 15


def reply(data: object, status: int = 200) -> Response:
    return Response(orjson.dumps(data, option=orjson.OPT_SERIALIZE_NUMPY), status, mimetype="application/json")


def live_update(updates: Mapping[str, Live[Any]], name: str, asked: object) -> dict[str, Any]:
    if name not in updates:
        raise unknown("view", name, updates)
    if not isinstance(asked, dict) or not isinstance(asked.get("options", {}), dict):
        raise InputError(_("The request must be an object with a scenario and its options."))
    scenario = Scenario.from_dict(asked.get("scenario"))
    update = updates[name](scenario, asked.get("options", {}))
    update.html |= panel.live_parts(scenario)
    token = to_token(scenario, quickly=bool(asked.get("options", {}).get("dragging")))
    return vars(update) | {"token": token, "preset": matching_preset(scenario)}


def register(server: Flask, updates: Mapping[str, Live[Any]]) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES

    server.before_request(lambda: set_time_limit(REQUEST_SECONDS))
    server.teardown_request(lambda _error: set_time_limit(math.inf))

    @server.get("/healthz")
    def health() -> Response:
        return reply({"status": "ok"})

    @server.post("/api/simulate")
    def simulate_route() -> Response:
        return reply(simulate(Scenario.from_json(request.get_data())).to_dict())

    @server.post("/api/analyze")
    def analyze_route() -> Response:
        return reply(analyze(Scenario.from_json(request.get_data())).to_dict())

    @server.get("/api/<path:_rest>")
    def only_post(_rest: str) -> Response:
        return reply({"error": _("POST a scenario to /api/simulate or /api/analyze.")}, 405)

    @server.post("/_page/live/<name>")
    def live(name: str) -> Response:
        began = time.perf_counter()
        update = live_update(updates, name, parse_json(request.get_data(), _("The request")))
        return reply(update | {"milliseconds": round(1000 * (time.perf_counter() - began))})

    @server.post("/_page/scenario")
    def read_scenario_file() -> Response:
        return reply(Scenario.from_json(request.get_data()).to_dict())

    @server.post("/_page/merge")
    def merge() -> Response:
        match parse_json(request.get_data(), _("The request")):
            case {"current": current, "change": {"before": before, "after": after}}:
                return reply(merged(*map(Scenario.from_dict, (current, before, after))).to_dict())
        raise InputError(_("The request must hold the current scenario and a change."))

    @server.post("/_page/upload")
    def upload() -> Response:
        request.max_content_length = MAX_FILE_BYTES
        return reply({"token": stage(request.stream)})

    @server.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        return reply({"error": str(error)}, 400)

    @server.errorhandler(HTTPException)
    def explain(error: HTTPException) -> Response:
        limit = (request.max_content_length or 0) // 1_000_000
        too_large = _("The request is larger than the limit of {limit} MB.", limit=limit)
        return reply({"error": too_large if error.code == 413 else error.description}, error.code or 400)

    @server.errorhandler(Exception)
    def explain_failure(error: Exception) -> Response:
        """Dash's own routes trust what they are sent, so input that the page never sends ends up here."""
        if request.path.startswith("/_dash"):
            server.logger.warning("Refused %s: %r", quoted(request.path), error, exc_info=request.method == "POST")
            return reply(
                {"error": _("The request is not one that the page sends.")}, 400 if request.method == "POST" else 404
            )
        server.logger.exception("Failed on %s", quoted(request.path))
        return reply({"error": translated(OUR_FAULT)}, 500)
