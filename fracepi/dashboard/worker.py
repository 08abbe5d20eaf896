"""Where background jobs run. Importing this builds the app, which registers the jobs, and loads the kernel."""

from typing import Any

import scipy.optimize  # noqa: F401  (the server loads it lazily; here it is loaded once for all jobs)

from fracepi.dashboard.jobs.managers import guarded, job_manager
from fracepi.dashboard.server.application import create_app
from fracepi.dashboard.server.serving import warm_up

manager = job_manager()
create_app(manager)
warm_up()
celery = manager.handle  # for `celery -A fracepi.dashboard.worker:celery worker`, with FRACEPI_REDIS_URL set


def run(function_key: str, *arguments: Any) -> None:
    with guarded():
        manager.func_registry[function_key](*arguments, expire=3600)
