"""The geometry of a model's flow diagram. Points are complex numbers, in SVG units."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from fracepi.charts.equations import symbols
from fracepi.charts.theme import Theme
from fracepi.models.expression import names_in
from fracepi.models.system import System

RADIUS = 24
_COLUMN, _ROW, _MARGIN = 175, 130, 85 + 75j
_BENDS = (0, 0.25, -0.25, 0.45, -0.45, 0.7, -0.7)


class Node(NamedTuple):
    name: str
    title: str
    at: complex
    colour: str
    reservoir: bool


class Arrow(NamedTuple):
    start: complex
    control: complex
    end: complex
    label: str
    label_at: complex
    kind: str
    """"flow", "infection", "shedding", or "border" for births and deaths."""


class Diagram(NamedTuple):
    size: complex
    nodes: list[Node]
    arrows: list[Arrow]


def _links(system: System) -> dict[tuple[str | None, str | None, str], list[str]]:
    """The parameters of each arrow. Flows between the same two places share one."""
    short, reservoirs = symbols(system.model), system.named(~system.people)
    links: dict[tuple[str | None, str | None, str], list[str]] = defaultdict(list)
    for flow, rate in zip(system.model.flows, system.model.rates, strict=True):
        used = names_in(rate)
        shedders = [name for name in used if name in system.names and name != flow.target]
        source = flow.source
        if flow.infection:
            kind = "infection"
        elif flow.source and flow.target:
            kind = "flow"
        else:
            kind = "border"
        if source is None and flow.target in reservoirs and shedders:
            source, kind = shedders[0], "shedding"
        links[source, flow.target, kind] += [short[name] for name in used if name in short]
    return links


def _places(names: tuple[str, ...], edges: list[tuple[str, str]]) -> dict[str, complex]:
    """Columns by the longest chain of flows that run forwards in the model's own order."""
    column = dict.fromkeys(names, 0)
    for source, target in sorted(edges, key=lambda edge: names.index(edge[1])):
        if names.index(source) < names.index(target):
            column[target] = max(column[target], column[source] + 1)
    heights, placed = Counter(column.values()), Counter[int]()
    places = {}
    for name, x in column.items():
        places[name] = _MARGIN + complex(x * _COLUMN, (placed[x] + (max(heights.values()) - heights[x]) / 2) * _ROW)
        placed[x] += 1
    return places


def _curve(start: complex, control: complex, end: complex, along: np.ndarray) -> np.ndarray:
    return np.asarray((1 - along) ** 2 * start + 2 * along * (1 - along) * control + along**2 * end)


def _between(
    start: complex, end: complex, others: list[complex], labels: list[complex], label: str, kind: str, two_way: bool
) -> Arrow:
    """The least bent arrow that clears the other nodes, with its label as far as may be from the other labels."""
    bends = _BENDS[1:] if two_way else _BENDS  # two straight arrows would lie on each other
    controls = [(start + end) / 2 + 1j * bend * (end - start) for bend in bends]
    samples = np.linspace(0, 1, 24)[:, None]
    control = next(
        (c for c in controls if np.abs(_curve(start, c, end, samples) - others).min(initial=99) > 1.6 * RADIUS),
        controls[0],
    )
    spots = _curve(start, control, end, np.array([0.5, 0.38, 0.62, 0.28, 0.72])) - 9j
    room = np.minimum(np.abs(spots[:, None] - (labels + others)).min(axis=1, initial=99), 40)

    def rim(centre: complex, gap: float) -> complex:
        return centre + (RADIUS + gap) * (control - centre) / abs(control - centre)

    return Arrow(rim(start, 2), control, rim(end, 5), label, complex(spots[room.argmax()]), kind)


def flow_diagram(theme: Theme, system: System) -> Diagram:
    links = _links(system)
    edges = [(source, target) for source, target, _ in links if source and target]
    places = _places(system.names, edges)
    arrows: list[Arrow] = []
    for (source, target, kind), parameters in sorted(links.items(), key=lambda link: link[0][2] != "border"):
        label = ", ".join(dict.fromkeys(parameters))
        if source and target:
            others = [at for name, at in places.items() if name not in (source, target)]
            taken = [arrow.label_at for arrow in arrows]
            arrows.append(
                _between(places[source], places[target], others, taken, label, kind, (target, source) in edges)
            )
        else:
            at = places[source or target or ""]
            start, end = (at + (RADIUS + 2) * 1j, at + 48j) if source else (at - 52j, at - (RADIUS + 5) * 1j)
            arrows.append(Arrow(start, (start + end) / 2, end, label, at + (63j if source else -58j), kind))
    nodes = [
        Node(c.name, c.title, places[c.name], theme.compartment(c.name, system.names), c.reservoir)
        for c in system.model.compartments
    ]
    points = np.array([*places.values(), *(arrow.label_at for arrow in arrows)])
    lift = 1j * max(20 - points.imag.min(), 0)
    return Diagram(
        complex(points.real.max() + _MARGIN.real, points.imag.max() + 30) + lift,
        [node._replace(at=node.at + lift) for node in nodes],
        [Arrow(a.start + lift, a.control + lift, a.end + lift, a.label, a.label_at + lift, a.kind) for a in arrows],
    )
