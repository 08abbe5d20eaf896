import sys

import pytest
from hypothesis import HealthCheck, settings

from fracepi.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def client():
    from fracepi.dashboard.application import create_app

    return create_app().server.test_client()


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs the command line in this process; gives its exit code, stdout and stderr."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["fracepi", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        return (stopped.value.code, *capsys.readouterr())

    return run
