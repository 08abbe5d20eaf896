"""The entry for `celery -A fracepi.dashboard.worker:celery worker`, with FRACEPI_REDIS_URL set."""

import fracepi.dashboard.jobs.preload  # noqa: F401
from fracepi.dashboard.jobs.managers import job_manager
from fracepi.dashboard.server.application import create_app

manager = job_manager()
create_app(manager)  # which registers the jobs
celery = manager.handle
