"""The Stability view's tabs, with the empty places that its parts fill."""

from dash import html
from dash.development.base_component import Component

from fracepi.dashboard.shell.widgets import fold, graph, row, select, slot, switch, tabs
from fracepi.text.language import _, pgettext


def layout() -> list[Component]:
    parts = {
        "spectrum": (_("Equilibria"), _spectrum()),
        "map": (pgettext("of outcomes over two parameters", "Map"), _map()),
        "bifurcation": (_("Bifurcations"), _bifurcation()),
        "portrait": (_("Paths and sensitivity"), _portrait()),
        "theorems": (_("Theorems"), _theorems()),
        "papers": (_("The papers"), _papers()),
    }
    return [slot("stability-lead", "lead short"), tabs("stability_part", _("Part of the stability analysis"), parts)]


def _spectrum() -> list[Component]:
    close_up = html.Div(switch("close_up", _("Close-up")), id="close-up")
    description = _("Eigenvalues in the complex plane, or the winding curve. The table above gives the verdicts.")
    return [
        slot("equilibria", "scrolls"),
        html.Div([slot("spectrum-help", "help"), close_up], className="chart-head"),
        graph("chart-spectrum", description),
        slot("stability-notes", "help"),
    ]


def _map() -> list[Component]:
    return [
        row(
            select({"option": "map_x"}, pgettext("horizontal axis", "Across")),
            select({"option": "map_y"}, pgettext("vertical axis", "Up")),
            slot("map-help", "help beside"),
        ),
        graph("chart-map", _("The outcome over two parameters. The sliders reach the same points."), "tall"),
    ]


def _bifurcation() -> list[Component]:
    explanation = _(
        "Each line is a level at which cases can rest; where it is dashed, it does not attract. "
        "The dots show where runs end up that start just beside the highest line."
    )
    return [
        row(
            select({"option": "branch_by"}, pgettext("choice of a parameter", "Vary")),
            html.Div(explanation, className="help beside"),
        ),
        graph("chart-bifurcation", _("Equilibria against one parameter. The table below lists the bifurcations.")),
        slot("bifurcation-points", "scrolls"),
    ]


def _portrait() -> list[Component]:
    paths = [html.H2(_("Where different starts lead")), graph("chart-portrait", _("Phase portrait"), "tall")]
    bars = [html.H2(_("If a parameter rises by 1 %")), graph("chart-sensitivity", _("Sensitivity of R0"), "tall")]
    note = _("Paths run for at least a year. Where births and deaths are slow, they need far longer to come to rest.")
    return [html.Div([html.Div(paths), html.Div(bars)], className="columns"), html.P(note, className="help")]


def _theorems() -> list[Component]:
    lyapunov = [
        html.H2(_("The Lyapunov function along the run")),
        graph("chart-lyapunov", _("Lyapunov function over time"), "low"),
    ]
    return [slot("theorems", "scrolls"), html.Div(lyapunov, id="lyapunov-box", hidden=True)]


def _papers() -> list[Component]:
    choice = slot("gallery-choice", role="group", aria_label=_("Choose a figure"))
    figure = html.Div([slot("gallery-notice", "notice", role="status"), slot("gallery")])
    numbers = fold(_("Printed numbers against computed ones"), slot("papers", "scrolls"), "papers-open")
    return [html.Div([choice, figure], className="gallery"), numbers]
