"""What the page is built from, kept for each language: its frame, its views, and the poster that stands in for it."""

from collections.abc import Sequence
from functools import cache
from urllib.parse import parse_qsl

from flask import Response, request
from plotly.io.json import to_json_plotly

from fracepi.base.errors import unknown
from fracepi.dashboard.server.document import Document
from fracepi.dashboard.server.poster import poster
from fracepi.dashboard.shell import page
from fracepi.dashboard.shell.live import View
from fracepi.scenario.links import from_token
from fracepi.scenario.presets import opening_scenario
from fracepi.text.language import language


def register(app: Document, views: Sequence[View]) -> None:
    first, by_id = views[0], {view.id: view for view in views}
    layout_in = cache(lambda _language: page.layout(views))
    poster_in = cache(lambda code: poster(layout_in(code), first, opening_scenario(), {}))
    view_in = cache(lambda _language, name: to_json_plotly(page.mountable(by_id[name])))
    app.layout = lambda: layout_in(language())
    app.poster = lambda: poster_in(language())

    @app.server.post("/_page/view/<name>")
    def view(name: str) -> Response:
        if name not in by_id:
            raise unknown("view", name, by_id)
        return Response(view_in(language(), name), mimetype="application/json")

    @app.server.post("/_page/poster")
    def poster_of_link() -> Response:
        """It is sent what follows the # of an address. Only the first view has a poster."""
        place = dict(parse_qsl(request.get_data(as_text=True)))
        if place.get("view", first.id) != first.id or "s" not in place:
            return Response(status=204)
        return Response(poster(layout_in(language()), first, from_token(place["s"]), place))
