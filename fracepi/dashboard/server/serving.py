"""Starting the server."""

import gc
import logging
import multiprocessing
import os
import signal
import socket
import sys
from multiprocessing.process import BaseProcess
from threading import Thread
from typing import Any

from dash import Dash
from flask import request
from waitress import create_server

from fracepi.base.errors import InputError
from fracepi.dashboard.jobs.kernel import is_compiled, warm_up
from fracepi.dashboard.jobs.shared import redis_url
from fracepi.dashboard.server.application import UPDATES, create_app
from fracepi.dashboard.server.capacity import connection_settings, processes
from fracepi.dashboard.shell.addresses import CLASS_ADDRESS, class_addresses
from fracepi.data.reader.files import MAX_FILE_BYTES
from fracepi.scenario.presets import opening_scenario
from fracepi.text.language import _


def rehearse(app: Dash) -> None:
    """Answer one request of each view, so that workers forked afterwards are quick from their first."""
    warm_up()
    client = app.server.test_client()
    for view in UPDATES:
        client.post(f"/_page/live/{view}", json={"scenario": opening_scenario().to_dict()})
    gc.freeze()


def _load_kernel(app: Dash) -> None:
    """It loads while the server already listens. Requests that compute wait for it, and so does the page's poster."""
    loading = Thread(target=warm_up, daemon=True)
    app.server.before_request(lambda: loading.join() if request.method == "POST" or request.path == "/" else None)
    loading.start()


def _listen(host: str, port: int) -> list[socket.socket]:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        places = dict.fromkeys((family, address) for family, *_rest, address in found)
        return [socket.create_server(address, family=family, backlog=1024) for family, address in places]
    except (OSError, ValueError) as error:
        message = _(
            "Cannot listen on {place} ({cause}). Choose another --host or --port.", place=f"{host}:{port}", cause=error
        )
        raise InputError(message) from None


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(0)


def _answer(sockets: list[socket.socket], class_address: str | None) -> None:
    """What each of the server's processes does."""
    if parent := multiprocessing.parent_process():
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the parent too, which ends the others
        Thread(target=_end_with, args=[parent], daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal, and no cause for a warning
    app = create_app()
    app.server.config[CLASS_ADDRESS] = class_address
    _load_kernel(app)
    create_server(
        app.server,
        sockets=sockets,
        threads=4,
        ident="fracepi",
        max_request_body_size=MAX_FILE_BYTES + 1,
        **connection_settings(),
    ).run()


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    redis_url()  # a wrong setting is refused once, and not by each process
    count, sockets, reachable = processes(), _listen(host, port), class_addresses(host, port)
    if not is_compiled():
        warm_up()
    # No thread has started yet, so Linux can fork. On macOS that is never safe.
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    arguments = (sockets, next(iter(reachable), None))
    others = [context.Process(target=_answer, args=arguments) for _other in range(count - 1)]
    for process in others:
        process.start()
    here = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    print(f"fracepi is running at http://{here}:{port}/ (Ctrl+C stops it)", file=sys.stderr, flush=True)
    for address in reachable:
        print(f"Others on this network can open {address}", file=sys.stderr, flush=True)
    try:
        _answer(*arguments)
    finally:
        for process in others:
            process.terminate()
