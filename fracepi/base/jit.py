"""How numerical loops are compiled, cached and spread over cores."""

import hashlib
import os
import shutil
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from pathlib import Path
from threading import Event
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba

from fracepi.base.deadline import stop_when
from fracepi.base.errors import InputError
from fracepi.base.folders import cache_folder, writable_folder

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")
R = TypeVar("R")

# Helpers allocate nothing, so calls to them can skip reference counting.
_HELPER: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def _kernel_folder() -> Path:
    # Numba notices a change to a function's own file, but not to the files of those it calls, nor to the flags here.
    # A folder named after all of those can never serve stale machine code.
    here, settings = Path(__file__), vars(numba.config)
    package = here.parents[1]
    processor = settings["CPU_NAME"] or llvm.get_host_cpu_name()
    made_for = (package, sys.implementation.cache_tag, numba.__version__, processor, settings["CPU_FEATURES"])
    digest = hashlib.sha256(repr(made_for).encode() + here.read_bytes())
    for path in sorted(package.rglob("*.py")):
        source = path.read_bytes()
        if b"\n@compiled" in source or b"\n@inner" in source:
            digest.update(source)
    return cache_folder("kernel") / digest.hexdigest()[:16]


def _usable(folder: Path) -> Path | None:
    """Numba reads only from a folder that it can write to, so a read-only cache's kernel is copied to the spare one."""
    try:
        usable = writable_folder(f"kernel/{folder.name}")
    except InputError:
        return None
    if usable != folder and not any(usable.iterdir()):
        try:
            shutil.copytree(folder, usable, copy_function=shutil.copyfile, dirs_exist_ok=True)
            for path in (usable, *usable.rglob("*")):
                path.chmod(0o700)
        except OSError:
            shutil.rmtree(usable, ignore_errors=True)
    return usable


KERNEL_FOLDER = _usable(_kernel_folder())
"""None if nothing can be written anywhere. Each start then compiles anew."""


def compiled(function: F) -> F:
    """Compile an entry point on first use and keep it on disk. It runs without the GIL."""
    others = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = str(KERNEL_FOLDER)  # type: ignore[attr-defined]
    try:
        dispatcher: Any = numba.njit(cache=KERNEL_FOLDER is not None, nogil=True, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = others  # type: ignore[attr-defined]
    if cache := getattr(dispatcher, "_cache", None):
        cache.save_overload = _unless_the_disk_is_full(cache.save_overload)
    return cast(F, dispatcher)


def _unless_the_disk_is_full(save: Callable[..., None]) -> Callable[..., None]:
    def attempt(*arguments: Any) -> None:
        with suppress(OSError):
            save(*arguments)

    return attempt


def inner(function: F) -> F:
    """Compile a helper. Sums may be reordered, which lets them use vector instructions; NaN and infinity stay."""
    return cast(F, numba.njit(fastmath={"reassoc", "nsz", "contract"}, **_HELPER)(function))


def inner_exact(function: F) -> F:
    """The same, rounding as written, so that equal flows cancel exactly."""
    return cast(F, numba.njit(fastmath=False, **_HELPER)(function))


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, 8)


def in_parallel(function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    """Map over threads, one block of items each. No pool outlives the call, so forking stays safe."""

    workers, abandoned = min(cores(), len(items)), Event()
    if workers < 2:
        return [function(item) for item in items]

    def work(block: Sequence[T]) -> list[R]:
        stop_when(abandoned)
        return [function(item) for item in block]

    blocks = [items[len(items) * k // workers : len(items) * (k + 1) // workers] for k in range(workers)]
    with ThreadPoolExecutor(workers) as pool:
        try:
            futures = [pool.submit(copy_context().run, work, block) for block in blocks]  # the time limit goes along
            return [result for future in futures for result in future.result()]
        finally:
            abandoned.set()  # after an error, Ctrl+C or a cancelled job, the pool would wait for all the work
