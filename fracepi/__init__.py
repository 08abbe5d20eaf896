"""Epidemic models with memory. The names in ``__all__`` are the whole public Python API."""

from fracepi.analysis.summary import Analysis, analyze
from fracepi.base.errors import InputError
from fracepi.scenario.scenario import Scenario
from fracepi.solver.simulate import simulate
from fracepi.solver.trajectory import Trajectory

__version__ = "0.1.0"
__all__ = ["Analysis", "InputError", "Scenario", "Trajectory", "analyze", "simulate"]
