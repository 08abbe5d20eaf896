import re

import plotly.graph_objects as go
import pytest


@pytest.fixture
def live(client):
    """Asks for a live update as the page does, and checks that it is fit to show."""

    def ask(view, scenario, validate=True, **options):
        response = client.post(f"/_page/live/{view}", json={"scenario": scenario.to_dict(), "options": options})
        assert response.status_code == 200, response.json
        update = response.json
        assert not re.search(r"\b(nan|inf|undefined)\b", " ".join(update["html"].values()), re.IGNORECASE)
        for figure in update["figures"].values() if validate else ():
            checked = go.Figure(figure)
            assert checked.data or checked.layout.annotations
        return update

    return ask
