"""The weight that each past day carries."""

from fracepi.charts.parts import Json, drawn, figure
from fracepi.charts.theme import Theme
from fracepi.models.operators import memory_weights
from fracepi.text.language import _

_DAYS = 40


def weights_figure(theme: Theme, order: float) -> Json:
    hover = _("{days} days ago: {weight}", days="%{x}", weight="%{y:.1%}")
    bars = {
        "type": "bar",
        "x": list(range(_DAYS + 1)),
        "y": drawn(memory_weights(order, _DAYS + 1)),
        "marker": {"color": [theme.main if day == 30 else theme.blue for day in range(_DAYS + 1)]},
        "hovertemplate": f"{hover}<extra></extra>",
    }
    x = {"range": [_DAYS + 0.6, -0.6], "title": {"text": _("Days ago")}, "showgrid": False}
    y = {"range": [0, 1.05], "tickformat": ".0%", "title": {"text": _("Still counts")}}
    return figure(theme, [bars], x, y, showlegend=False, hovermode="closest")
