import re
import sys

import plotly.graph_objects as go
import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

import fracepi
from fracepi.base.jit import KERNEL_FOLDER
from fracepi.cli.main import main
from fracepi.dashboard.server.slim_plotly import TRACES
from tests.servers import free_port

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SLOW = ("test_packaging.py", "browser/", "dashboard/server/test_serving.py", "test_docs.py", "test_robustness.py")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The slowest go first, so that no worker is left alone with one at the end."""

    def rank(item):
        return next((place for place, start in enumerate(SLOW) if item.nodeid.startswith(f"tests/{start}")), len(SLOW))

    items.sort(key=rank)
    for item in items:
        if rank(item) < len(SLOW) or is_hypothesis_test(item.function):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Made-up downloads must not reach the user's cache, and no test may reach a publisher. The kernel is shared."""
    folder = tmp_path_factory.mktemp("cache")
    KERNEL_FOLDER.mkdir(parents=True, exist_ok=True)
    (folder / "kernel").symlink_to(KERNEL_FOLDER.parent)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRACEPI_CACHE_DIR", str(folder))
        patch.setenv("FRACEPI_DATA_URL", f"http://127.0.0.1:{free_port()}")
        patch.setenv("WEB_CONCURRENCY", "1")  # a server starts sooner
        yield


@pytest.fixture(scope="session")
def client():
    from fracepi.dashboard.server.application import create_app

    return create_app().server.test_client()


@pytest.fixture(scope="session")
def tracked_example():
    return fracepi.track("example")


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs the command line in this process; gives its exit code, stdout and stderr."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fracepi", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def live(client):
    """Asks for a live update as the page does, and checks that it is fit to show."""

    def ask(view, scenario, validate=True, **options):
        response = client.post(f"/_page/live/{view}", json={"scenario": scenario.to_dict(), "options": options})
        assert response.status_code == 200, response.json
        update = response.json
        assert not re.search(r"\b(nan|inf|undefined)\b", " ".join(update["html"].values()), re.IGNORECASE)
        for figure in update["figures"].values() if validate else ():
            checked = go.Figure(figure)
            assert {trace.type for trace in checked.data} <= {"scatter", *TRACES}, "The page's Plotly lacks this kind."
            assert checked.data or checked.layout.annotations
        return update

    return ask
