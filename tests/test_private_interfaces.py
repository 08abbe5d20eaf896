"""What docs/architecture.md lists as private in numba and Dash. After an upgrade, a failure names what has gone."""

import inspect
from pathlib import Path

import numba
import pytest
from dash import CeleryManager, DiskcacheManager

from fracepi.base import jit
from fracepi.dashboard.jobs.managers import LocalJobs, QueuedJobs
from fracepi.solver import daily


def test_numba_builds_a_helper_without_reference_counting_and_without_wrappers():
    def extras(compile_with):
        function = compile_with(lambda values: values)
        function.compile("(float64[:],)")
        (code,) = function.inspect_llvm().values()
        return {kind for kind in ("NRT_incref", "cpython", "cfunc") if kind in code}

    assert extras(numba.njit) == {"NRT_incref", "cpython", "cfunc"}
    assert extras(jit.inner) == set()


def test_numba_keeps_machine_code_in_the_folder_that_its_config_named_at_the_time():
    paths = [value.stats.cache_path for value in vars(daily).values() if hasattr(value, "stats")]
    assert {Path(path).parent for path in paths if path} == {jit.KERNEL_FOLDER}
    assert {"CPU_NAME", "CPU_FEATURES"} <= set(vars(numba.config))


@pytest.mark.parametrize(
    ("ours", "dashs", "methods"),
    [
        (LocalJobs, DiskcacheManager, "make_job_fn call_job_fn get_progress job_running terminate_job"),
        (QueuedJobs, CeleryManager, "call_job_fn get_result job_running terminate_job"),
    ],
)
def test_dashs_job_managers_have_the_methods_that_ours_replace(ours, dashs, methods):
    assert hasattr(dashs, "UNDEFINED")
    for name in methods.split():
        assert name in vars(ours)
        expected, own = (list(inspect.signature(getattr(manager, name)).parameters) for manager in (dashs, ours))
        assert own == expected, name


def test_dashs_routes_are_where_the_server_looks_for_them(client):
    routes = {rule.rule: rule.methods for rule in client.application.url_map.iter_rules()}
    assert "POST" in routes["/_dash-update-component"]
    assert {"/_dash-layout", "/_dash-dependencies"} <= set(routes)
