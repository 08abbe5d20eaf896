"""Comparisons with very many or very slow draws."""

import math
import tracemalloc

import pytest

from fracepi import InputError, Scenario
from fracepi.base.deadline import set_time_limit
from fracepi.base.progress import Forewarning
from fracepi.policy.compare import compare
from tests.reference import FIXTURES


def test_a_draw_keeps_little_more_than_its_curve():
    heavy = Scenario.load(FIXTURES / "inputs/heavy_plans.json").updated(uncertainty={"draws": 100})
    compare(heavy, with_uncertainty=False)
    tracemalloc.start()
    compared = compare(heavy)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert compared.draws == 100
    assert peak < 2 * 8 * heavy.days * compared.draws * len(compared.courses)  # a whole run has twelve columns


@pytest.fixture
def slow(monkeypatch):
    """By the clock, each run takes two seconds."""
    ticks = iter(range(0, 100, 2))
    monkeypatch.setattr("fracepi.inference.ensemble.time.thread_time", lambda: next(ticks))
    monkeypatch.setattr("fracepi.inference.ensemble.cores", lambda: 2)
    return Scenario.load(FIXTURES / "inputs/heavy_groups.json").replace(days=7)


def test_the_time_is_said_before_any_draw(slow):
    def stop(_share, doing):
        raise RuntimeError(doing)

    with pytest.raises(RuntimeError, match="about 33 minutes") as stopped:  # 1,000 draws of two plans on two cores
        compare(slow, progress=stop)
    assert isinstance(stopped.value.args[0], Forewarning)


def test_what_cannot_end_within_the_limit_is_refused_at_once(slow):
    set_time_limit(15)
    try:
        with pytest.raises(InputError, match=r"about 33 minutes\. The limit is 15 seconds"):
            compare(slow)
    finally:
        set_time_limit(math.inf)
