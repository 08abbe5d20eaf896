"""Starts a real server on loopback, for the browser tests and the benchmarks."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
APP = (sys.executable, "app.py", "--port", "{port}")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def fetch(url: str, body: bytes | None = None) -> bytes:
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, body, timeout=30) as response:
        return bytes(response.read())


@contextmanager
def serving(
    command: Sequence[str] = APP, port: int | None = None, cwd: Path = ROOT, env: Mapping[str, str] | None = None
) -> Iterator[str]:
    """Runs `command` until the block ends, and gives its address once it answers."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}"
    environment = {**os.environ, "PORT": str(port), "FRACEPI_HOST": "127.0.0.1", **(env or {})}
    process = subprocess.Popen([part.replace("{port}", str(port)) for part in command], cwd=cwd, env=environment)
    try:
        deadline = time.monotonic() + 180
        while True:
            try:
                fetch(f"{url}/healthz")
                break
            except OSError:
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command} did not start.") from None
                time.sleep(0.05)
        yield url
    finally:
        process.terminate()
        process.wait(60)
