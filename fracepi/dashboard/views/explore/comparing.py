"""The curves beside the scenario's own: pins, other orders and other operators, all in the terms of the chart."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import orjson

from fracepi.base.arrays import FloatArray
from fracepi.base.errors import InputError
from fracepi.charts.trajectory import Curve
from fracepi.dashboard.views.explore.asked import Asked
from fracepi.dashboard.views.explore.differences import differences
from fracepi.models.operators import OPERATORS
from fracepi.scenario.links import from_token, to_token
from fracepi.scenario.scenario import Scenario
from fracepi.solver.notices import Notice, below_zero, notices_of
from fracepi.solver.observation import Observer, shown_series
from fracepi.solver.runner import Runner
from fracepi.text.language import _, language, ngettext, translated
from fracepi.text.wording import day_name, quoted

_WITHOUT_EFFECT = ("uncertainty", "comparison", "chance")  # on the curve
NOT_PINNED = ("data", "more_data", "tracking", *_WITHOUT_EFFECT)
_HEADROOM = 3  # times the sound curves' height


class Other(NamedTuple):
    name: str
    """In full."""
    curve: Curve
    """With all its values, and a name that fits the legend."""
    faults: tuple[str, ...]


class Compared(NamedTuple):
    others: list[Other]
    notes: list[str]
    """On what could not be run."""


class _Wanted(NamedTuple):
    name: str
    short_name: str
    scenario: dict[str, Any]
    dash: str
    colour: int


def _without(scenario: dict[str, Any], keys: tuple[str, ...]) -> dict[str, Any]:
    return {key: value for key, value in scenario.items() if key not in keys}


def pin_of(scenario: dict[str, Any]) -> str:
    """A pin is a scenario without its data, so that it is drawn in the terms of the chart as it is now."""
    return to_token(Scenario.from_dict(_without(scenario, NOT_PINNED)))


@lru_cache(maxsize=32)
def _unpacked(token: str) -> tuple[Scenario, dict[str, Any]]:
    pin = from_token(token)
    return pin, _without(pin.to_dict(), NOT_PINNED)


def _fault(notice: Notice, scenario: Scenario) -> str:
    if notice.kind != "negative":
        return notice.text
    day = day_name(notice.day, scenario.start)
    return _("A compartment falls below zero on {day}. After that, these are not real people.", day=day)


@lru_cache(maxsize=64)  # no drag changes a pin's run, and one of α changes no other order's
def _run(packed: bytes, compartment: str, has_data: bool, _language: str) -> tuple[FloatArray, tuple[str, ...]]:
    """A scenario's curve, and what is wrong with it."""
    scenario = Scenario.from_dict(orjson.loads(packed))
    names, series = scenario.system.names, scenario.series if has_data and not compartment else None
    if compartment and compartment not in names:
        raise InputError(_("Its model has no compartment {name}.", name=quoted(compartment)))
    if series and not shown_series(scenario):
        raise InputError(_("Its model does not count what the data count."))
    observer, end = Observer(scenario, series), scenario.days + 1
    anchor = int(series.points()[0][0]) if series and series.is_running_total else 0
    run = Runner(scenario, observer.tallies, max(scenario.days, anchor)).run()
    values = (run.states[:, names.index(compartment)] if compartment else observer.curve(run.states))[:end].copy()
    values.flags.writeable = False
    by_group = run.by_group[:end] if run.by_group is not None and len(run.by_group) == len(run.states) else None
    notices = notices_of(scenario, run.states[:end, : len(names)], run.status, None, by_group)
    faults = [_fault(notice, scenario) for notice in notices]
    if not faults and (negative := below_zero(scenario, np.nan_to_num(values))).any():
        day = day_name(int(negative.argmax()), scenario.start)
        faults.append(_("It falls below zero on {day}, because past cases fade from the model's count.", day=day))
    return values, tuple(faults)


def _pin_name(position: int, found: list[str], letters: float = np.inf) -> str:
    """As many of the differences as fit into `letters`, and at least one."""
    for count in range(len(found), 0, -1):
        settings = ", ".join(found[:count])
        if more := len(found) - count:
            settings = ngettext("{settings} and {count} more", "{settings} and {count} more", more, settings=settings)
        name = _("Pin {position}: {settings}", position=position, settings=settings)
        if len(name) <= letters:
            return name
    return f"{name[: int(letters) - 1]}…" if found else _("Pin {position}: the same as now", position=position)


def _pin(scenario: Scenario, now: dict[str, Any], token: str, position: int, letters: float) -> _Wanted:
    pin, given = _unpacked(token)
    is_tracked_alike = scenario.tracking and pin.over_time == scenario.over_time  # groups begin on its last day
    shared = ("data", "start_date", "days", *(("more_data", "tracking") if is_tracked_alike else ()))
    own, found = {key: now[key] for key in shared if key in now}, differences(pin, scenario)
    return _Wanted(_pin_name(position, found), _pin_name(position, found, letters), given | own, "dash", position - 1)


def _variants(scenario: Scenario, now: dict[str, Any], asked: Asked) -> Iterator[_Wanted]:
    """The scenario's own order and operator are on the chart already, but keep a colour, so that none shifts."""
    for colour, order in enumerate(asked.orders, start=len(asked.pins)):
        if order != scenario.common_order:
            name = _("α = {order:.12g}", order=order)
            yield _Wanted(name, name, now | {"order": order}, "solid", colour)
    for colour, key in enumerate(OPERATORS if asked.operators else (), start=len(asked.pins) + len(asked.orders)):
        if key != scenario.operator:
            name = translated(OPERATORS[key].name)
            yield _Wanted(name, name, now | {"operator": key}, "dot", colour)


def compare(scenario: Scenario, asked: Asked, letters: float = np.inf) -> Compared:
    """A name in the legend may be `letters` long."""
    if not (asked.pins or asked.orders or asked.operators):
        return Compared([], [])
    now, wanted, others, notes = _without(scenario.to_dict(), _WITHOUT_EFFECT), [], [], []
    for position, token in enumerate(asked.pins, start=1):
        try:
            wanted.append(_pin(scenario, now, token, position, letters))
        except InputError as error:
            notes.append(_("Pin {position} is not drawn. {cause}", position=position, cause=error))
    has_data = shown_series(scenario) is not None
    for item in (*wanted, *_variants(scenario, now, asked)):
        try:
            values, faults = _run(orjson.dumps(item.scenario), asked.compartment, has_data, language())
            curve = Curve(item.short_name, values, item.colour, item.dash, len(values))
            others.append(Other(item.name, curve, faults))
        except InputError as error:
            notes.append(_("“{name}” is not drawn. {cause}", name=item.short_name, cause=_cause(item, error)))
    return Compared(others, notes)


def _cause(item: _Wanted, error: InputError) -> str:
    order, highest = item.scenario["order"], OPERATORS[item.scenario["operator"]].highest_order
    if max(order.values() if isinstance(order, dict) else [order]) > highest:
        return _("This operator allows no order above {most:g}.", most=highest)
    return str(error)


def bounded(scenario: Scenario, others: list[Other], height: float) -> tuple[list[Curve], list[tuple[str, str]]]:
    """The curves to draw, and by name what must be said of them.

    One with a fault ends before it would flatten the sound ones, or the rest of the chart, which is `height` high.
    """
    top = max([height, *(np.fmax.reduce(other.curve.values, initial=0) for other in others if not other.faults)])
    curves, remarks = [], []
    for _name, curve, faults in others:
        beyond = np.flatnonzero((curve.values > _HEADROOM * top) | (curve.values < -top))
        if faults and len(beyond):
            day = day_name(int(beyond[0]), scenario.start)
            faults = (*faults, _("It is drawn only until {day}, when it leaves the chart.", day=day))
            curve = curve._replace(values=curve.values[: beyond[0] + 1], framed=int(beyond[0]))
        curves.append(curve)
        if faults:
            remarks.append((curve.name, " ".join(faults)))
    return curves, remarks
