"""The papers' figures: the chosen one recomputed, with links that open it in Explore."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple
from urllib.parse import urlencode

from fracepi.charts.gallery import curve_names, panel_figure, panel_title
from fracepi.charts.parts import Json
from fracepi.charts.theme import Theme
from fracepi.dashboard.shell.live import Update
from fracepi.models.catalogue import entry
from fracepi.papers.citing import cited
from fracepi.papers.figures import Figure, Panel, figures
from fracepi.papers.recomputing import Run, recompute
from fracepi.scenario.links import to_token
from fracepi.text.rendering import Template

gallery_html = Template("dashboard/views/stability/gallery.html")


class Shown(NamedTuple):
    """A panel on the page."""

    panel: Panel
    chart: str = ""
    title: str = ""
    link: str = ""


def live_link(runs: Sequence[Run], compartment: str, name: str) -> str:
    """Explore with the first run as its scenario, and the others as further orders or as pins."""
    first, *others = (run.scenario for run in runs)
    keys = {"s": to_token(first.replace(name=name))}
    if others and all(other.common_order and other.replace(order=first.order) == first for other in (first, *others)):
        keys["orders"] = ",".join(f"{scenario.common_order:g}" for scenario in (first, *others))
    elif others:
        keys["pins"] = "~".join(to_token(other) for other in others)
    if [compartment] != list(first.system.named(first.system.cases)):
        keys["curve"] = compartment
    return "#" + urlencode(keys, safe=",")


def _simulated(figure: Figure, theme: Theme) -> Update:
    recomputed = recompute(figure)
    names = curve_names(recomputed)
    charts: dict[str, Json] = {}
    rows = []
    for reading, runs in zip(figure.readings, recomputed.runs, strict=True):
        row = []
        for panel in figure.panels:
            if panel.missing:
                row.append(Shown(panel))
                continue
            chart = f"chart-{figure.key}-{len(charts) + 1}"
            charts[chart] = panel_figure(theme, panel, runs, names)
            explore_can_show = len(panel.of) == 1 and not panel.against
            link = live_link(runs, panel.of[0], cited(figure)) if explore_can_show else ""
            row.append(Shown(panel, chart, panel_title(runs[0].scenario, panel), link))
        rows.append((reading, row))
    return Update(charts, {"gallery": gallery_html("simulated", recomputed, entry(figure.model), rows, names)})


def gallery(figure: Figure, theme: Theme, not_found: str = "") -> Update:
    """`not_found` is what the address asked for, if there is no such figure."""
    if figure.panels:
        update = _simulated(figure, theme)
    else:
        update = Update(html={"gallery": gallery_html("heading", figure, entry(figure.model))})
    papers = [(entry(model), list(own)) for model, own in groupby(figures().values(), lambda item: item.model)]
    update.html["gallery-choice"] = gallery_html("choice", papers, figure)
    update.html["gallery-notice"] = gallery_html("notice", not_found)
    return update
