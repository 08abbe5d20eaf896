"""Starting the server, and loading the kernel."""

import gc
import logging
import sys
from threading import Thread

from dash import Dash
from flask import request
from waitress import create_server

from fracepi.analysis.summary import analyze
from fracepi.dashboard.application import UPDATES
from fracepi.dashboard.projector import CLASS_ADDRESS, class_addresses
from fracepi.data.reader.rows import MAX_FILE_BYTES
from fracepi.errors import InputError
from fracepi.jit import KERNEL_FOLDER
from fracepi.operators import OPERATORS
from fracepi.scenario.presets import opening_scenario
from fracepi.solver.simulate import simulate

_COMPILED = KERNEL_FOLDER / "ready"


def warm_up() -> None:
    """Load every compiled loop, compiling it if this is the first start."""
    if not _COMPILED.exists():
        print("Compiling the solver. This happens once and takes about half a minute…", file=sys.stderr, flush=True)
    scenario = opening_scenario()
    mixed = dict.fromkeys(scenario.initial, 0.9) | {scenario.system.names[0]: 0.8}
    for operator in OPERATORS:
        simulate(scenario.replace(operator=operator))
    analyze(scenario.replace(order=mixed))
    if KERNEL_FOLDER.is_dir() and not _COMPILED.exists():
        _COMPILED.touch()
    gc.freeze()  # a full collection would otherwise walk all that was imported, and stall every request


def rehearse(app: Dash) -> None:
    """Answer one request of each view, so that workers forked afterwards are quick from their first."""
    warm_up()
    client = app.server.test_client()
    for view in UPDATES:
        client.post(f"/_page/live/{view}", json={"scenario": opening_scenario().to_dict()})
    gc.freeze()


def _load_kernel(app: Dash) -> None:
    """Once compiled, it loads while the browser fetches the page. Requests that compute wait for it."""
    if not _COMPILED.exists():
        warm_up()
        return
    loading = Thread(target=warm_up, daemon=True)
    app.server.before_request(lambda: loading.join() if request.method == "POST" else None)
    loading.start()


def serve(app: Dash, host: str = "127.0.0.1", port: int = 8050) -> None:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is normal, and no cause for a warning
    try:
        server = create_server(
            app.server, host=host, port=port, threads=6, ident="fracepi", max_request_body_size=MAX_FILE_BYTES + 1
        )
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot listen on {host}:{port} ({error}). Choose another --host or --port.") from None
    _load_kernel(app)
    reachable = class_addresses(host, port)
    app.server.config[CLASS_ADDRESS] = next(iter(reachable), None)
    here = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    lines = [f"fracepi is running at http://{here}:{port}/ (Ctrl+C stops it)"]
    lines += [f"Others on this network can open {address}" for address in reachable]
    print("\n".join(lines), file=sys.stderr, flush=True)
    server.run()
