"""Tracking as least squares: weekly misses against the data, and random walks for what moves."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.base.jit import in_parallel
from fracepi.base.progress import Progress
from fracepi.data.periods import WEEK
from fracepi.data.series import Role
from fracepi.inference.track.cleaning import Weeks
from fracepi.inference.track.curves import Curves, Watcher
from fracepi.inference.track.settings import CLUSTERING, NOISE, SHARE_DAYS, Settings
from fracepi.inference.track.start import first_guess, state_for
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.schedule import bend_places
from fracepi.scenario.tracking import SHARES, TRANSMISSION
from fracepi.text.language import _

_TAILS = 4  # Student's degrees of freedom: a week that lies far off pulls little
_LEVELS = {"seed": 30.0, TRANSMISSION: 1.0, "icu_share": 10.0, "fatality": 10.0}  # standard deviations of logarithms
_HIGHEST_SHARE = 0.9
_NUDGE = 1e-6
_MOST_STEPS = 40
_SETTLED = 0.05  # a smaller gain in the sum of squares means nothing
_FAR = 1e3


def in_noise_units(role: Role, means: FloatArray) -> FloatArray:
    """A scale on which a week's noise is 1 at every level: roots for few cases, logarithms for many."""
    counts = np.maximum(means, 0) * (1 if role == "icu" else WEEK) / CLUSTERING[role]
    return np.asarray(2 / NOISE[role] * np.arcsinh(NOISE[role] * np.sqrt(counts + 3 / 8)))


def _knots(today: int, spacing: int) -> IntArray:
    return np.arange(today % spacing, today + 1, spacing)


def _walk(count: int, step: float, level: float) -> FloatArray:
    """Rows whose squares add up to how unlikely a path is."""
    return np.vstack([np.diff(np.eye(count), axis=0) / step, np.eye(count) / level])


class Solution(NamedTuple):
    logs: FloatArray
    precision: FloatArray
    """The inverse of their covariance."""


class Problem:
    """The unknowns are logarithms: of the daily infections on day 0, then of the factors over time."""

    def __init__(self, base: Scenario, weeks: Mapping[Role, Weeks], today: int, settings: Settings) -> None:
        """The first series sets the scale, so its share of the infections is assumed. The others' shares move.

        If only one of the shares in intensive care and dying moves, the other keeps in step with it.
        """
        self.weeks, moving = weeks, [SHARES[role] for role in list(weeks)[1:]]
        self.knots = {TRANSMISSION: _knots(today, WEEK)} | dict.fromkeys(moving, _knots(today, SHARE_DAYS))
        leaders = {name: name for name in self.knots}
        if moving and "cases" in weeks:
            leaders |= {name: moving[0] for name in ("icu_share", "fatality") if name not in moving}
        level = {
            name: {"days": self.knots[of], "factors": np.ones(len(self.knots[of]))} for name, of in leaders.items()
        }
        self.base = base.replace(over_time=level, days=today)
        self.places = bend_places(self.base.over_time)
        self.bend_of = np.concatenate(
            [np.arange(self.places[of].start, self.places[of].stop) + 1 for of in leaders.values()]
        )
        """For each factor over time, its unknown."""
        self._watcher = Watcher(self.base, today)
        self._targets = {role: in_noise_units(role, own.means) for role, own in weeks.items()}
        self._ceilings = np.full(len(self.bend_of), np.inf)
        for name in list(leaders)[1:]:
            self._ceilings[self.places[name]] = np.log(_HIGHEST_SHARE / base.parameters[name])
        steps = {
            TRANSMISSION: settings.transmission_step,
            "icu_share": settings.icu_step,
            "fatality": settings.fatality_step,
        }
        walks = (_walk(len(days), steps[name], _LEVELS[name]) for name, days in self.knots.items())
        self._prior = scipy.linalg.block_diag(_walk(1, 1, _LEVELS["seed"]), *walks)

    def numbers_at(self, logs: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The initial state and the bends. A share stops short of 1."""
        bends = np.minimum(logs[self.bend_of], self._ceilings)
        at_first = {
            name: self.base.parameters[name] * np.exp(bends[place.start]) for name, place in self.places.items()
        }
        return state_for(self.base, float(np.exp(logs[0])), at_first), bends

    def curves(self, logs: FloatArray) -> Curves:
        return self._watcher.curves(self._watcher.states(*self.numbers_at(logs)))

    def _misses(self, logs: FloatArray) -> FloatArray:
        curves = self.curves(logs)
        parts = [in_noise_units(role, own.of(curves[role])) - self._targets[role] for role, own in self.weeks.items()]
        return np.where(np.isfinite(misses := np.concatenate(parts)), misses, _FAR)

    def _cost(self, logs: FloatArray, misses: FloatArray, is_robust: bool) -> float:
        of_data = (_TAILS + 1) * np.log1p(misses**2 / _TAILS) if is_robust else misses**2
        return float(of_data.sum() + np.square(self._prior @ logs).sum())

    def _slopes(self, logs: FloatArray, misses: FloatArray) -> FloatArray:
        nudged = list(logs - _NUDGE * np.eye(len(logs)))
        is_long = self.base.days > 500  # in short runs Python dominates, and threads only hinder
        return (
            np.asarray(misses - (in_parallel(self._misses, nudged) if is_long else [*map(self._misses, nudged)])).T
            / _NUDGE
        )

    def solve(self, progress: Progress) -> Solution:
        """Levenberg–Marquardt: by plain squares until it is near, then with less weight on weeks that lie far off."""
        logs = first_guess(self.base, self.weeks, self.knots)
        misses, damping, is_robust = self._misses(logs), 1e-2, False
        stiffness = self._prior.T @ self._prior
        for step in range(_MOST_STEPS):
            progress(1 - 0.85**step, _("Tracking"))
            slopes = self._slopes(logs, misses)
            weights = (_TAILS + 1) / (_TAILS + misses**2) if is_robust else np.ones(len(misses))
            curvature = slopes.T @ (weights[:, None] * slopes) + stiffness
            gradient = slopes.T @ (weights * misses) + stiffness @ logs
            cost, gain = self._cost(logs, misses, is_robust), 0.0
            while damping < 1e12:
                trial = logs - np.linalg.solve(curvature + damping * np.eye(len(logs)), gradient)
                trial_misses = self._misses(trial)
                if (lower := self._cost(trial, trial_misses, is_robust)) < cost:
                    logs, misses, gain, damping = trial, trial_misses, cost - lower, damping / 10
                    break
                damping = max(5 * damping, 1e-2)
            if is_robust and gain < _SETTLED:
                break
            if not is_robust and gain < 0.05 * cost:
                is_robust, damping = True, min(damping, 1e3)
        return Solution(logs, curvature)
