"""Where background jobs run, and how many may run at once."""

import json
import multiprocessing
import os
import secrets
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import diskcache
import psutil
from dash import CeleryManager, DiskcacheManager

from fracepi.base.folders import writable_folder
from fracepi.dashboard.jobs.shared import redis_url, shared_store
from fracepi.dashboard.jobs.work import JOB_SECONDS, Work
from fracepi.text.language import ngettext

MAX_JOBS = int(os.environ.get("FRACEPI_MAX_JOBS", "4"))
GRACE_SECONDS = 15
"""How long a job that ignores its deadline has before it is killed."""

_ADMITTED = "fracepi:admitted"
_SECRET = "fracepi:secret"
_KEPT_SECONDS = 3600
_NICENESS = 15


def _turned_away() -> dict[str, str]:
    message = ngettext(
        "The server is busy: its queue of {count} long task is full. Try again in a moment.",
        "The server is busy: its queue of {count} long tasks is full. Try again in a moment.",
        MAX_JOBS,
    )
    return {"error": message}


@contextmanager
def guarded() -> Iterator[None]:
    """What surrounds every job, in a local process or in a Celery worker."""
    if hasattr(os, "nice"):
        os.nice(max(_NICENESS - os.nice(0), 0))  # sliders come first
    watchdog = threading.Timer(JOB_SECONDS + GRACE_SECONDS, os._exit, [1])
    watchdog.daemon = True
    watchdog.start()
    try:
        yield
    finally:
        watchdog.cancel()
    time.sleep(1)  # Dash takes a job that ends between its two checks for one that was killed


def _progress_key(key: str) -> str:
    return f"progress:{key}"


def _run(work: Work, store: diskcache.Cache, key: str, arguments: Sequence[Any]) -> None:
    """A local job's whole process."""
    with guarded():
        answer = work(lambda progress: store.set(_progress_key(key), list(progress), expire=60), *arguments)
        store.set(key, answer, expire=_KEPT_SECONDS)


class LocalJobs(DiskcacheManager):
    """Each job is a process on this machine.

    Dash would fork the server, whose other threads may hold locks that the child then waits on for ever.
    Jobs are forked from a separate process instead, which has the kernel loaded and no threads.
    macOS's own libraries do not survive a fork, so there, as on Windows, each job starts afresh.
    """

    def __init__(self, preload: Sequence[str] = ()) -> None:
        """`preload` names modules that jobs would otherwise each import for themselves."""
        super().__init__(diskcache.Cache(writable_folder("jobs")))
        forks = sys.platform not in ("darwin", "win32")
        self._processes: Any = multiprocessing.get_context("forkserver" if forks else "spawn")
        if forks:
            self._processes.set_forkserver_preload([*preload, f"{__package__}.preload"])
        self.handle.close()  # gunicorn forks after this, and a SQLite connection must not cross a fork

    def make_job_fn(self, fn: Work, progress: Any, key: Any = None) -> Work:
        return fn

    def get_progress(self, key: str) -> Any:
        return self.handle.pop(_progress_key(key))

    def call_job_fn(self, key: str, job_fn: Work, args: Any, context: Any) -> int:
        with diskcache.Lock(self.handle, "admitting", expire=60):
            running = [job for job in self.handle.get("running", []) if self._is_alive(*job)]
            if len(running) >= MAX_JOBS:
                self.handle.set(key, _turned_away(), expire=60)
                return 0
            process = self._processes.Process(target=_run, args=(job_fn, self.handle, key, args), daemon=True)
            process.start()
            self.handle.set("running", [*running, (process.pid, psutil.Process(process.pid).create_time())])
        return int(process.pid)

    def _is_alive(self, pid: int, created: float) -> bool:
        try:
            return self.job_running(pid) and abs(psutil.Process(pid).create_time() - created) < 1
        except psutil.Error:
            return False

    def job_running(self, job: Any) -> bool:
        try:
            return bool(super().job_running(job))
        except psutil.NoSuchProcess:
            return False

    def terminate_job(self, job: Any) -> None:
        is_process = job is not None and int(job) != 0  # to the system, 0 means every process of the group
        if is_process and self.job_running(job):
            super().terminate_job(job)


class QueuedJobs(CeleryManager):
    """Jobs wait in Redis for a Celery worker, on any machine."""

    def __init__(self, url: str) -> None:
        from celery import Celery, Task

        class Guarded(Task):
            def __call__(self, *args: Any, **kwargs: Any) -> Any:
                with guarded():
                    return self.run(*args, **kwargs)

        celery = Celery("fracepi", broker=url, backend=url, task_cls=Guarded)
        celery.conf.update(
            task_time_limit=JOB_SECONDS + GRACE_SECONDS,
            result_expires=_KEPT_SECONDS,
            worker_prefetch_multiplier=1,
            broker_connection_retry_on_startup=True,
        )
        super().__init__(celery)
        self._secret = secrets.token_hex(32).encode()

    def shared_secret(self) -> bytes:
        """What all replicas sign jobs with. Dash would store it like a result, which expires, and read it only once.

        Asked anew each time, so that replicas come to agree again after Redis has lost its data.
        """
        from redis import RedisError

        with suppress(RedisError):  # the page works without Redis, all but its jobs
            _, self._secret = shared_store().pipeline().setnx(_SECRET, self._secret).get(_SECRET).execute()
        return self._secret

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        redis = shared_store()
        with redis.lock("fracepi:admitting", timeout=10):
            for ended in [job for job in redis.hkeys(_ADMITTED) if not self.job_running(job.decode())]:
                redis.hdel(_ADMITTED, ended)
            if redis.hlen(_ADMITTED) >= MAX_JOBS:
                self.handle.backend.set(key, json.dumps(_turned_away()))
                return "refused"
            job = str(super().call_job_fn(key, job_fn, args, context))
            redis.hset(_ADMITTED, job, time.time())
        return job

    def job_running(self, job: Any) -> bool:
        """Celery calls a job pending for ever if its worker is lost, so one that is long overdue counts as ended."""
        admitted = shared_store().hget(_ADMITTED, job)
        in_time = admitted is not None and time.time() - float(admitted) < 2 * (JOB_SECONDS + GRACE_SECONDS)
        return in_time and bool(super().job_running(job))

    def terminate_job(self, job: Any) -> None:
        if job is not None and shared_store().hdel(_ADMITTED, job):
            super().terminate_job(job)

    def get_result(self, key: str, job: Any) -> Any:
        # Dash would terminate a job that has answered, and so kill a worker that may have begun another.
        result = super().get_result(key, None)
        if result is not self.UNDEFINED and job is not None:
            shared_store().hdel(_ADMITTED, job)
        return result


def job_manager(preload: Sequence[str] = ()) -> LocalJobs | QueuedJobs:
    return QueuedJobs(url) if (url := redis_url()) else LocalJobs(preload)
