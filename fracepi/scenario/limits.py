"""The values that a scenario's parameters and uncertain quantities may take."""

from collections.abc import Collection, Mapping
from contextlib import suppress

import numpy as np

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError, unknown
from fracepi.models.model import Model, Parameter
from fracepi.models.stays import ROUNDING
from fracepi.models.system import System
from fracepi.scenario.groups import Groups
from fracepi.scenario.intervention import Intervention
from fracepi.scenario.orders import MIN_ORDER
from fracepi.scenario.schedule import OverTime, Rates
from fracepi.scenario.split import Split
from fracepi.scenario.uncertainty import Uncertainty
from fracepi.text.language import N_, _
from fracepi.text.wording import listing, number, quoted, reproduction


def check_parameter(parameter: Parameter, value: float, highest: float, moves: bool) -> None:
    """It reaches `highest` through measures, or through `over_time` if it `moves`."""
    if value < 0 and parameter.share:
        refusal = N_("{name} is {value:g}, but a share cannot be negative.")
    elif value < 0:
        refusal = N_("{name} is {value:g}, but a rate cannot be negative.")
    elif parameter.share and value > 1:
        refusal = N_("{name} is {value:g}, but a share cannot exceed 1. For 60\xa0%, give 0.6.")
    elif parameter.share and highest > 1 and moves:
        refusal, value = N_("{name} rises over time to {value:g}, but a share cannot exceed 1."), highest
    elif parameter.share and highest > 1:
        refusal = N_("{name} is raised by an intervention to {value:g}, but a share cannot exceed 1.")
        value = highest
    else:
        return
    raise InputError(_(refusal, name=parameter.name, value=value))


def highest_values(rates: Rates) -> FloatArray:
    """Each parameter's, which it has at the start or at the end of a stretch."""
    if not rates.growth.any():
        return np.asarray(rates.values.max(axis=0))
    rise = np.exp(np.maximum(rates.growth[:-1], 0) * np.diff(rates.days)[:, None])
    return np.asarray(np.maximum((rates.values[:-1] * rise).max(axis=0) * (1 - ROUNDING), rates.values[-1]))


def check_stays(system: System, values: FloatArray, rates: Rates, days: int) -> None:
    """Under `stays`, the exits of a timed compartment are chances for one day."""
    ends = np.union1d(rates.days, np.append(rates.days[1:], days) - 1)  # of the stretches; the kernel sees to the rest
    when = np.arange(days) if system.depends_on_time else ends[ends < days]
    when = when[when >= rates.days[0]]
    when, table = np.append(rates.days[0], when), np.vstack([values, rates.on(when)])
    exits = system.exit_rates(table, when.astype(float))
    for row, flow in np.argwhere(exits < -ROUNDING)[:1]:
        raise InputError(
            _(
                "The flow {flow} has the rate {rate} on day {day}, but under this operator it is a chance, "
                "which cannot be negative.",
                flow=system.model.flows[flow].title,
                rate=number(exits[row, flow]),
                day=when[row],
            )
        )
    leaving = np.where(system.timed_exits, exits[:, None, :], 0).sum(axis=2)
    for row, column in np.argwhere(leaving > 1 + ROUNDING)[:1]:
        raise InputError(
            _(
                "The exits from {compartment} add up to {rate} a day on day {day}, a mean stay of under a day. "
                "Under this operator a stay lasts at least one. Change {parameters}, or choose another operator.",
                compartment=system.model.compartments[column].title,
                rate=reproduction(leaving[row, column]),
                day=when[row],
                parameters=listing(system.parameters_of(system.timed_exits[column]), "or") or _("the flows"),
            )
        )


def check_rates(
    system: System, values: FloatArray, rates: Rates | None, moving: Collection[str], stays_for: int
) -> None:
    """`rates` may be None if they never change. `stays_for` is the horizon under `stays`, and otherwise 0."""
    highest = highest_values(rates) if rates else values
    for parameter, value, most in zip(system.model.parameters, values.tolist(), highest.tolist(), strict=True):
        check_parameter(parameter, value, most, parameter.name in moving)
    if rates and stays_for:
        check_stays(system, values, rates, stays_for)
    if not 0 <= (share := system.protected_share(values)) <= 1:
        raise InputError(_("The share vaccinated is {share}, but it must be from 0 to 1.", share=number(share)))


def check_groups(split: Split, values: FloatArray, rates: Rates, moving: Collection[str], stays_for: int) -> None:
    """`rates` are those of the split system."""
    if stays_for:
        with suppress(InputError):  # all groups at once are quicker; one by one, they name the fault
            check_stays(split.system, split.values(values)[0], rates, stays_for)
            stays_for = 0
    for position, (name, factors) in enumerate(zip(split.groups.names, split.factors, strict=True)):
        try:
            check_rates(split.whole, values * factors, split.rates_of(position, rates), moving, stays_for)
        except InputError as error:
            raise InputError(_("In the group {name}: {error}", name=quoted(name), error=error)) from None


def check_by_group(system: System, name: str) -> None:
    """For a parameter that is to differ between groups."""
    parameter = system.model.parameter(name)
    if system.reporting and parameter is system.model.parameters[system.reporting[1]]:
        raise InputError(_("The share of cases that is reported cannot differ between groups."))


def check_measure(system: System, groups: Groups | None, measure: Intervention) -> None:
    if measure.parameter:
        system.model.parameter(measure.parameter)
    if measure.vaccine and not system.vaccinations:
        raise InputError(_("This model has no compartment for immune people, so a vaccine cannot act in it."))
    if groups:
        for name in measure.groups:
            groups.position(name)
        if measure.groups and measure.parameter:
            check_by_group(system, measure.parameter)
        if measure.setting and measure.setting not in groups.contacts:
            raise unknown("setting", measure.setting, groups.contacts)
    elif measure.setting or measure.groups:
        raise InputError(
            _(
                "The measure {name} is about a setting or groups, but the scenario has no groups.",
                name=quoted(measure.title),
            )
        )
    _check_brake(system, measure)


def _check_brake(system: System, measure: Intervention) -> None:
    if measure.brake is None:
        return
    if measure.brake.watches == "hospital" and not system.hospital.any():
        raise InputError(_("A brake watches 'hospital', but this model has no compartment in hospital. Use 'cases'."))
    if system.reporting and measure.parameter == system.model.parameter_names[system.reporting[1]]:
        raise InputError(_("A brake cannot act on the share of cases that is reported. Choose another parameter."))


def check_uncertainty(
    uncertainty: Uncertainty, model: Model, over_time: Mapping[str, OverTime], highest_order: float
) -> None:
    highest = (
        {"order": highest_order}
        | {f"order.{name}": highest_order for name in model.compartment_names}
        | {f"initial.{name}": np.inf for name in model.compartment_names}
        | {f"parameters.{p.name}": 1.0 if p.share else np.inf for p in model.parameters}
    )
    moving = {f"over_time.{name}.{day}" for name, path in over_time.items() for day in path.days}
    for path in (*(path for path in uncertainty.fitted if path not in moving), *uncertainty.ranges):
        if path not in highest:
            raise unknown("uncertain quantity", path, highest)
    for path, (low, high) in uncertainty.ranges.items():
        if path.startswith("order") and (low < MIN_ORDER or high > highest_order):
            refusal = N_("The range of {name} is {low:g} to {high:g}, but it must lie above 0 and up to {most:g}.")
        elif high > highest[path]:
            refusal = N_("The range of {name} is {low:g} to {high:g}, but it must lie between 0 and {most:g}.")
        else:
            continue
        raise InputError(_(refusal, name=path.rpartition(".")[2], low=low, high=high, most=highest[path]))
