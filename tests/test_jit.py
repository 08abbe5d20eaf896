import signal
import threading
import time

import pytest

from fracepi import jit
from fracepi.deadline import check_time


def test_an_interrupt_stops_the_threads_too(monkeypatch):
    """As from Ctrl+C, or from Celery when a job is cancelled."""
    monkeypatch.setattr(jit, "cores", lambda: 2)
    both_running, finished = threading.Barrier(2), []

    def long_work(item):
        if both_running.wait(30) == 0:
            time.sleep(0.05)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        for _ in range(1000):
            check_time()
            time.sleep(0.01)
        finished.append(item)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs ignore it
    with pytest.raises(KeyboardInterrupt):
        jit.in_parallel(long_work, ["a", "b"])
    signal.signal(signal.SIGINT, handler)
    assert finished == []
