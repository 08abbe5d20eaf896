"""How a result shows itself. Plotly, pandas and Jinja are slow to import, so each waits until it is asked for."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

from fracepi.charts.parts import Json, text

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_FIRST_ROWS, _LAST_ROWS = 4, 3


class Summary(NamedTuple):
    headline: str
    table: Sequence[Sequence[str]] = ()
    """Its headings first."""
    notes: Sequence[str] = ()

    def to_text(self) -> str:
        widths = [max(map(len, column)) for column in zip_longest(*self.table, fillvalue="")]
        rows = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in self.table)
        return "\n\n".join(filter(None, [self.headline, "\n".join(rows), "\n".join(self.notes)]))


def notebook_html(macro: str, *values: Any) -> str:
    from fracepi.text.rendering import Template

    return Template("api/notebook.html")(macro, *values)


class Readable:
    """Prints as text, and shows as HTML in a notebook."""

    def _summary(self) -> Summary:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._summary().to_text()

    def __str__(self) -> str:
        return self._summary().to_text()

    def _repr_html_(self) -> str:
        return notebook_html("summary", self._summary())


def ends_of(rows: Sequence[Sequence[str]]) -> list[Sequence[str]]:
    """The first and last few."""
    if len(rows) <= _FIRST_ROWS + _LAST_ROWS + 1:
        return list(rows)
    return [*rows[:_FIRST_ROWS], ["…"] * len(rows[0]), *rows[-_LAST_ROWS:]]


def frame_of(rows: Sequence[Sequence[object]]) -> "DataFrame":
    import pandas as pd

    return pd.DataFrame(rows[1:], columns=rows[0])


def plotted(chart: Json, title: str, credit: str = "") -> "Figure":
    """A chart of the dashboard, with the title and the credit that the page sets round it."""
    from plotly.graph_objects import Figure

    heading = {"text": text(title), "subtitle": {"text": text(credit)}, "x": 0.01, "y": 0.95}
    margin = chart["layout"]["margin"] | {"t": 105}
    own = {"title": heading, "margin": margin, "template": "none", "dragmode": "zoom", "height": 480}
    return Figure(chart["data"], chart["layout"] | own)
