"""A scenario's values by their paths, such as "parameters.recovery" or "interventions.0.start_day"."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from fracepi.scenario.naming import BY_TIMING, FROM_DAY
from fracepi.scenario.scenario import Scenario


@dataclass(frozen=True)
class Ties:
    """What else changes with the value at a path. They are data, so that the page's sliders can follow them too."""

    carries: str = ""
    """A path whose value, if it has one, moves by as much."""
    after: str = ""
    """A path whose value this one exceeds by at least 1."""
    shared_by: tuple[str, ...] = ()
    """The names that each get a copy of one common value, before this one is set apart."""
    renames: tuple[str, tuple[str, ...], str] | None = None
    """The path of a name, those that would no longer hold, and what takes their place, with this value as {day}."""


def ties_of(scenario: Scenario, path: str) -> Ties:
    """A measure that is moved keeps its length, and lasts at least a day. An order of its own ends the common one."""
    holder, _, key = path.rpartition(".")
    if holder == "order":
        return Ties(shared_by=tuple(scenario.initial))
    is_of_a_measure = holder.split(".")[-2:-1] == ["interventions"]
    if is_of_a_measure and key == "start_day":
        name = ".".join([*holder.split(".")[:-2], "name"])
        return Ties(carries=f"{holder}.end_day", renames=(name, BY_TIMING, FROM_DAY))
    if is_of_a_measure and key == "end_day":
        return Ties(after=f"{holder}.start_day")
    return Ties()


def value_at(scenario: Scenario, path: str) -> float:
    """What the slider with this path shows."""
    if path == "order":
        return float(scenario.orders.mean())
    group, *rest = path.split(".")
    if group == "order" and not isinstance(scenario.order, dict):
        return scenario.order
    if group == "interventions":
        return float(attrgetter(".".join(rest[1:]))(scenario.interventions[int(rest[0])]) or 0)
    return float(getattr(scenario, group)[rest[0]] if rest else getattr(scenario, group))


def _place(data: Any, path: str) -> tuple[Any, str]:
    *groups, key = path.split(".")
    for group in groups:
        data = data[int(group) if isinstance(data, list) else group]
    return data, key


def with_value(scenario: Scenario, path: str, value: float) -> Scenario:
    """The scenario after its slider at `path` has been moved to `value`."""
    data, ties = scenario.to_dict(), ties_of(scenario, path)

    def read(other: str) -> Any:
        holder, key = _place(data, other)
        return holder.get(key, 0)

    def write(other: str, new: object) -> None:
        holder, key = _place(data, other)
        holder[key] = new

    common = path.rpartition(".")[0]
    if ties.shared_by and not isinstance(read(common), dict):
        write(common, dict.fromkeys(ties.shared_by, read(common)))
    if ties.carries and read(ties.carries):
        write(ties.carries, read(ties.carries) + value - read(path))
    if ties.renames and read(ties.renames[0]) in ties.renames[1] and value != read(path):
        write(ties.renames[0], ties.renames[2].format(day=round(value)))
    write(path, max(value, read(ties.after) + 1) if ties.after else value)
    return Scenario.from_dict(data)
