import shutil
import signal
import threading
import time
from pathlib import Path

import pytest

from fracepi.base import jit
from fracepi.base.deadline import check_time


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


def test_the_kernels_folder_changes_with_the_compilers_flags_and_the_processor(monkeypatch, tmp_path):
    (tmp_path / "base").mkdir()
    copy = Path(shutil.copy(jit.__file__, tmp_path / "base"))
    monkeypatch.setattr(jit, "__file__", str(copy))
    monkeypatch.setattr(jit.numba.config, "CPU_NAME", None)
    folders = [jit._kernel_folder(), jit._kernel_folder()]
    copy.write_text(copy.read_text().replace('"error_model": "numpy"', '"error_model": "python"'))
    folders.append(jit._kernel_folder())
    monkeypatch.setattr(jit.llvm, "get_host_cpu_name", lambda: "another")
    assert len({*folders, jit._kernel_folder()}) == 3


def test_a_full_disk_costs_only_the_next_starts_compile(monkeypatch, tmp_path):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(jit, "KERNEL_FOLDER", tmp_path)
    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", full)
    assert jit.compiled(lambda x: x + 1)(1) == 2


def test_a_kernel_in_a_cache_that_cannot_be_written_is_copied_to_the_spare_folder(monkeypatch, tmp_path):
    (compiled := tmp_path / "read-only" / "0123").mkdir(parents=True)
    (compiled / "ready").touch()
    monkeypatch.setenv("FRACEPI_CACHE_DIR", str(compiled / "ready"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert (spare := jit._usable(compiled)) != compiled
    assert (spare / "ready").exists()
    monkeypatch.setattr("fracepi.base.folders._LEAST_FREE_BYTES", 1e30)
    assert jit._usable(compiled) is None
