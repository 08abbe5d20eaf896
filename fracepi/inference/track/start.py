"""Where tracking starts from: the state on day 0, and a first guess from the data alone."""

from collections.abc import Mapping

import numpy as np
import scipy

from fracepi.base.arrays import FloatArray, IntArray
from fracepi.data.periods import WEEK
from fracepi.data.series import Role
from fracepi.inference.track.cleaning import Weeks
from fracepi.models.stays import tempering
from fracepi.scenario.scenario import Scenario
from fracepi.scenario.tracking import SHARES, TRANSMISSION

_DAYS_A_MONTH = 30.4
_ALMOST_NONE = 0.05  # a day


def state_for(base: Scenario, infections: float, moved: Mapping[str, float]) -> FloatArray:
    """As after steady `infections` a day, with nobody immune. The `moved` parameters replace those of `base`."""
    given = base.parameters | dict(moved)
    dying_outside = max(given["fatality"] - given["icu_share"] * given["icu_fatality"], 0)
    per_infection = {
        "E": given["days_latent"],
        "I": given["days_infectious"],
        "C": given["days_to_report"],
        "W": given["icu_share"] * given["days_to_bed"],
        "ICU": given["icu_share"] * given["days_in_bed"],
        "F": dying_outside * given["days_to_death"],
    }
    population, state = sum(base.initial.values()), np.array([per_infection.get(name, 0.0) for name in base.initial])
    state *= min(infections, 0.5 * population / state.sum())
    state[0] = population - state.sum()
    return state


def delay_of(base: Scenario, role: Role) -> float:
    """Roughly the mean days from an infection to its showing in a series."""
    given = base.parameters
    to_report = given["days_latent"] + given["days_infectious"] + given["days_to_report"]
    more = {"cases": 0, "icu": given["days_to_bed"] + given["days_in_bed"] / 2, "deaths": given["days_to_death"] * 0.75}
    return to_report + more[role]


def infections_behind(base: Scenario, role: Role, weeks: Weeks) -> FloatArray:
    """Roughly those of each day, if the series' share of them is as in `base`."""
    per_infection = base.parameters[SHARES[role]] * (base.parameters["days_in_bed"] if role == "icu" else 1)
    logs = np.log(weeks.means + _ALMOST_NONE)
    daily = np.interp(np.arange(base.days + 1) + delay_of(base, role), weeks.middles, logs)
    return np.asarray(np.exp(scipy.ndimage.gaussian_filter1d(daily, WEEK, mode="nearest")) / per_infection)


def immune_after(base: Scenario, infections: FloatArray) -> FloatArray:
    keeping = 1 - 1 / (_DAYS_A_MONTH * base.parameters["months_immune"])
    return np.asarray(scipy.signal.lfilter([1], [1, -keeping], infections))


def reproduction_for(base: Scenario, growth: FloatArray) -> FloatArray:
    """The Rₜ at which infections grow at this steady rate a day, by the Euler–Lotka equation."""
    orders = dict(zip(base.initial, base.orders.tolist(), strict=True))

    def discount(compartment: str, days: float) -> FloatArray:
        q = tempering(1 / days, orders[compartment])
        return np.asarray(z * ((1 - q) / np.maximum(1 - q * z, 1e-3)) ** orders[compartment])

    z = np.exp(-np.where(np.abs(growth) < 1e-6, 1e-6, growth))
    latent, infectious = base.parameters["days_latent"], base.parameters["days_infectious"]
    return np.asarray(infectious * (1 - z) / (z * discount("E", latent) * (1 - discount("I", infectious))))


def first_guess(base: Scenario, weeks: Mapping[Role, Weeks], knots: Mapping[str, IntArray]) -> FloatArray:
    """The unknowns of a Problem, from the growth of the first series and the others' size beside it."""
    leading, *others = (infections_behind(base, role, own) for role, own in weeks.items())
    susceptible = np.maximum(1 - immune_after(base, leading) / base.state.sum(), 0.1)
    growth = np.clip(np.gradient(np.log(leading)), -0.1, 0.4)
    transmission = reproduction_for(base, growth) / susceptible / base.parameters[TRANSMISSION]
    shares = [scipy.ndimage.gaussian_filter1d(np.log(other / leading), 4 * WEEK, mode="nearest") for other in others]
    paths = (logs[days] for logs, days in zip((np.log(transmission), *shares), knots.values(), strict=True))
    return np.concatenate([np.log(leading[:1]), *paths])
