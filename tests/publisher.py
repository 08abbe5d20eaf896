"""A stand-in for the publishers, on loopback, with made-up figures."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any


def _wide(*values: int) -> str:
    row = ",".join(map(str, values))
    header = "Province/State,Country/Region,Lat,Long,1/30/20,1/31/20,2/1/20,2/2/20"
    return f'{header}\n,Germany,1.5,2.5,{row}\n,"Korea, South",1.5,2.5,{row}\n'


FILES = {
    "confirmed_global.csv": _wide(100, 200, 300, 400),
    "deaths_global.csv": _wide(1, 2, 3, 4),
    "recovered_global.csv": _wide(0, 20, 50, 0),
    "LookUp_Table.csv": "UID,Combined_Key,Population\n1,Germany,8000\n2,South Korea,5000\n",
    "Inzidenz_Deutschland.csv": "Meldedatum,Altersgruppe,Faelle_neu\n"
    + "".join(f"2020-04-0{day},{age},{n}\n" for day in (1, 2) for age, n in (("00-04", 1), ("00+", 9), ("80+", 8))),
}


class _Handler(BaseHTTPRequestHandler):
    server: Any

    def do_GET(self) -> None:
        fault = self.server.fault
        body = next(text for ending, text in FILES.items() if self.path.endswith(ending)).encode()
        body = b"<html>Log in to this network</html>" if fault == "portal" else body
        time.sleep(1 if fault == "slow" else 0)
        self.send_response(404 if fault == "missing" else 200)
        self.send_header("Content-Length", str(len(body) + 50 * (fault == "cut")))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: Any) -> None:
        pass


@contextmanager
def publishing() -> Iterator[Any]:
    """Set `fault` on the server to "missing", "cut", "slow" or "portal"."""
    server: Any = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    server.fault, server.url = None, f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    with server:
        yield server
        server.shutdown()
