"""Where background jobs run, and how many may run at once."""

import multiprocessing
import os
from typing import Any

import diskcache
import psutil
from dash import DiskcacheManager

from fracepi.folders import cache_folder

MAX_JOBS = int(os.environ.get("FRACEPI_MAX_JOBS", "4"))
JOB_SECONDS = float(os.environ.get("FRACEPI_JOB_SECONDS", "180"))
GRACE_SECONDS = 15
"""How long a job that ignores its deadline has before it is killed."""

FULL = {"error": f"The server is busy: its queue of {MAX_JOBS} long tasks is full. Try again in a moment."}
_WORKER = "fracepi.dashboard.worker"


def _work(function_key: str, *arguments: Any) -> None:
    from fracepi.dashboard import worker

    worker.run(function_key, *arguments)


class LocalJobs(DiskcacheManager):
    """Each job is a process on this machine.

    Dash would fork the server, whose other threads may hold locks that the child then waits on for ever.
    Jobs are forked from a separate process instead, which has the kernel loaded and no threads.
    """

    def __init__(self) -> None:
        super().__init__(diskcache.Cache(cache_folder("jobs")))
        forks = "forkserver" in multiprocessing.get_all_start_methods()
        self._processes: Any = multiprocessing.get_context("forkserver" if forks else "spawn")
        if forks:
            self._processes.set_forkserver_preload([_WORKER])
        self.handle.close()  # gunicorn forks after this, and a SQLite connection must not cross a fork

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> int:
        function_key = next(name for name, function in self.func_registry.items() if function is job_fn)
        with diskcache.Lock(self.handle, "admitting", expire=60):
            running = [job for job in self.handle.get("running", []) if self._is_alive(*job)]
            if len(running) >= MAX_JOBS:
                self.handle.set(key, FULL, expire=60)
                return 0
            process = self._processes.Process(
                target=_work, args=(function_key, key, self._make_progress_key(key), args, dict(context)), daemon=True
            )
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
        if (
            job is not None and int(job) and self.job_running(job)
        ):  # to the system, process 0 means every process of the group
            super().terminate_job(job)


def job_manager() -> LocalJobs:
    return LocalJobs()
