"""`fracepi serve` and a class's connections."""

import http.client
import resource
import select
import sys
from contextlib import ExitStack, closing

import psutil
import pytest

from fracepi import InputError
from fracepi.dashboard.server import capacity
from tests.servers import fetch, serving

# As on macOS: few open files at first, and processes that start afresh.
SERVE = """
import resource, sys
from fracepi.dashboard.server import serving
resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
serving.sys = type("Other", (), {"platform": sys.argv[2], "stderr": sys.stderr})
serving.serve(port=int(sys.argv[1]))
"""


@pytest.mark.parametrize(("platform", "count"), [("linux", 1), ("darwin", 2)])
def test_sixty_visitors_keep_six_connections_each_and_one_more_is_answered(platform, count):
    command = [sys.executable, "-c", SERVE, "{port}", platform]
    with serving(command, env={"WEB_CONCURRENCY": str(count)}) as url, ExitStack() as stack:
        idle = [http.client.HTTPConnection(url.removeprefix("http://"), timeout=20) for _ in range(360)]
        for connection in idle:
            stack.enter_context(closing(connection)).request("GET", "/healthz")
            assert connection.getresponse().read()
        assert b"chart-trajectory" in fetch(f"{url}/_page/live/explore", b'{"scenario": {"model": "sird"}}')
        server = next(child for child in psutil.Process().children() if url.rpartition(":")[2] in child.cmdline())
        others = server.children()
        held = [c for process in (server, *others) for c in process.net_connections() if c.status == "ESTABLISHED"]
        assert len(held) >= 360
        assert bool(others) == (count > 1)
        server.kill()
        alive = psutil.wait_procs(others, timeout=3)[1]
        assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)


def test_without_poll_the_connections_stay_within_what_select_takes(monkeypatch):
    monkeypatch.delattr(select, "poll")
    settings = capacity.connection_settings()
    assert not settings["asyncore_use_poll"]
    assert 360 < settings["connection_limit"] < 512


def test_the_connections_stay_within_a_limit_of_open_files_that_cannot_be_raised(monkeypatch):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (256, 256))
    assert capacity.connection_settings()["connection_limit"] == 96


def test_a_bad_number_of_processes_is_refused(monkeypatch):
    monkeypatch.setenv("WEB_CONCURRENCY", "0")
    with pytest.raises(InputError, match="at least 1"):
        capacity.processes()
