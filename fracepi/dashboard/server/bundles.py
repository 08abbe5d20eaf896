"""The libraries' scripts, served from their packages. Each is compressed once, and better than on the fly."""

import gzip
from functools import cache
from importlib.resources import files
from threading import Lock

import brotli
import plotly
from flask import Flask, Response, request

from fracepi.dashboard.server.slim_plotly import TRACES, slimmed

PLOTLY = f"_page/plotly-{plotly.__version__}-{'-'.join(TRACES)}.js"
_YEAR = 365 * 24 * 3600
_PACKERS = {
    "br": lambda script: brotli.compress(script, quality=9, lgwin=24),  # 11 saves a tenth more, in 20 times the time
    "gzip": gzip.compress,  # browsers take nothing better over plain http
}
_packing = Lock()


@cache
def _plotly() -> bytes:
    return slimmed(files(plotly).joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")).encode()


@cache
def _packed(script: bytes, encoding: str) -> bytes:
    return bytes(_PACKERS[encoding](script))


def register(server: Flask) -> None:
    """Call it after `Compress`, which then finds these answers compressed already."""

    @server.get(f"/{PLOTLY}")
    def plotly_script() -> Response:
        return Response(_plotly(), mimetype="text/javascript")

    @server.after_request
    def pack(response: Response) -> Response:
        is_bundle = request.path == f"/{PLOTLY}" or request.path.startswith("/_dash-component-suites/")
        if not is_bundle or response.status_code != 200 or "ETag" in response.headers:  # the rest have no version
            return response
        response.headers["Cache-Control"] = f"public, max-age={_YEAR}, immutable"
        if encoding := request.accept_encodings.best_match(_PACKERS):
            with _packing:  # a class that arrives at once waits for one pass, and does not start thirty
                response.set_data(_packed(response.get_data(), encoding))
            response.content_encoding = encoding
        return response
