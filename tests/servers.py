"""Starts a real server on loopback, for the browser tests and the benchmarks."""

import json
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
def running(
    command: Sequence[str], cwd: Path = ROOT, env: Mapping[str, str] | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    process = subprocess.Popen(command, cwd=cwd, env={**os.environ, **(env or {})})
    try:
        yield process
    finally:
        process.terminate()
        process.wait(60)


@contextmanager
def serving(
    command: Sequence[str] = APP, port: int | None = None, cwd: Path = ROOT, env: Mapping[str, str] | None = None
) -> Iterator[str]:
    """Runs `command` until the block ends, and gives its address once it answers."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}"
    environment = {"PORT": str(port), "FRACEPI_HOST": "127.0.0.1", **(env or {})}
    with running([part.replace("{port}", str(port)) for part in command], cwd, environment) as process:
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


def image_command(bin_folder: Path = Path(sys.executable).parent) -> list[str]:
    """The Dockerfile's CMD."""
    line = next(line for line in (ROOT / "Dockerfile").read_text().splitlines() if line.startswith("CMD "))
    program, *arguments = json.loads(line.removeprefix("CMD "))
    return [str(bin_folder / program), *arguments]
