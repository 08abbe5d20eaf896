import csv
import json
from datetime import date
from xml.etree import ElementTree

import numpy as np
import orjson

from fracepi.charts.parts import Calendar, band, dots, figure, figure_over_days, line
from fracepi.charts.theme import DARK, LIGHT
from fracepi.scenario.presets import preset

DAILY = Calendar(date(2020, 2, 28))
TABLE = """async (figure) => {
    const { csvOf, rowsOf } = await import("./assets/tables.js");
    const words = { value: "value", lower: (name) => `${name} low`, upper: (name) => `${name} high` };
    return csvOf(rowsOf(figure, words), ["Title"]);
}"""


def test_a_dark_chart_downloads_on_white_and_every_kind_gives_its_numbers(dashboard):
    page = dashboard.page
    page.emulate_media(color_scheme="dark")
    data = {"name": "=A<b>", "values": [5, None, 7], "start": "2020-02-28", "credit": "Town <hall>"}
    dashboard.open(preset("sird/printed").replace(data=data), view="fit")

    def download(kind):
        page.locator("#chart-fit-frame summary").press("Enter")
        return dashboard.download(kind).read_text(encoding="utf-8-sig")

    picture = download("SVG")
    words = set(ElementTree.fromstring(picture).itertext())
    assert {"The model over the data, with its 95 % band", "Data: Town <hall>", "=A<b>, reported"} <= words
    light, dark = ("rgb({}, {}, {})".format(*bytes.fromhex(theme.main[1:])) for theme in (LIGHT, DARK))
    assert (light in picture, dark in picture, "rgb(22, 24, 28)" in picture) == (True, False, False)
    rows = list(csv.DictReader(download("CSV").splitlines()))
    reported = [(row["date"], row["'=A<b>, reported"]) for row in rows]
    assert reported == [("2020-02-28", "5"), ("2020-02-29", ""), ("2020-03-01", "7")]
    assert rows[1]["about"] == "Data: Town <hall>"

    def table(chart):
        return page.evaluate(TABLE, json.loads(orjson.dumps(chart, option=orjson.OPT_SERIALIZE_NUMPY))).splitlines()

    fan = [*band("", [1], [3], LIGHT.blue, **DAILY.every(1)), line(LIGHT, "A", [-2], LIGHT.blue, **DAILY.every(1))]
    assert table(figure_over_days(LIGHT, fan, DAILY.axis(2), {})) == [
        "date,A low,A high,A,about",
        "2020-02-29,1,3,-2,Title",
    ]
    points = [dots(LIGHT, "λ", [1, -1], LIGHT.ink, x=[0.5, 0.5])]
    assert table(figure(LIGHT, points, {}, {})) == ["series,x,y,about", "λ,0.5,1,Title", "λ,0.5,-1,"]
    bars = [{"type": "bar", "orientation": "h", "x": [0.25], "y": [0]}]
    assert table(figure(LIGHT, bars, {}, {"tickvals": [0], "ticktext": ["Births<br>+1"]}))[1] == "Births,0.25,Title"
    steps = [[0, LIGHT.blue], [0.5, LIGHT.blue], [0.5, LIGHT.main], [1, LIGHT.main]]
    cells = {"type": "heatmap", "x": [1, 2], "y": [3], "z": [[0, 1]], "zmin": -0.5, "zmax": 1.5, "colorscale": steps}
    keys = [dots(LIGHT, name, [np.nan], colour) for name, colour in (("Ends", LIGHT.blue), ("Stays", LIGHT.main))]
    assert table(figure(LIGHT, [cells, *keys], {}, {}))[1:] == ["1,3,Ends,Title", "2,3,Stays,"]
