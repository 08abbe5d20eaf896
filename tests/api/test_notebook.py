import ast
import json

from tests.plain import words
from tests.servers import ROOT


def run_cell(source, names):
    """What a notebook shows under it: the value of its last line."""
    *statements, last = ast.parse(source).body
    exec(compile(ast.Module(statements, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), names)


def test_the_example_goes_from_a_table_to_a_fit_a_plot_and_a_briefing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    notebook, names = json.loads((ROOT / "examples/table-to-briefing.ipynb").read_text(encoding="utf-8")), {}
    code = ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    data, fit, plot, briefing = (run_cell(source, names) for source in code)
    assert "Made-up town: 35 values of active cases." in words(data._repr_html_())
    assert "still rising" in words(fit._repr_html_())
    assert fit.to_dict()["growth"]["low"] < 0.0953 < fit.to_dict()["growth"]["high"]  # log 1.1
    assert "Made-up town, reported" in [trace.name for trace in plot.data]
    assert "Act in two weeks" in briefing._repr_html_()
    assert (tmp_path / "briefing.html").read_text(encoding="utf-8") == briefing
    assert capsys.readouterr() == ("", "")
