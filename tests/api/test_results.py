import io
import json
import pickle

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import fracepi
from fracepi import InputError
from fracepi.scenario.presets import preset
from tests.plain import words
from tests.synthetic import waves

MARKUP = "<b>x</b>"
WAVE, PRINTED = preset("sird/wave").updated(name=MARKUP), preset("sird/printed")
CASES = pd.Series(waves(150), pd.date_range("2020-03-01", periods=150), name="new_cases")
NAMED = fracepi.read_data("germany").replace(name=MARKUP)
FREE = ["transmission", "recovery", "order"]
CALLS = {
    "read_data": lambda: NAMED,
    "simulate": lambda: fracepi.simulate(PRINTED.replace(data=NAMED)),
    "analyze": lambda: fracepi.analyze(preset("sird/mixed")),
    "fit": lambda **more: fracepi.fit(PRINTED, NAMED, FREE, **more),
    "forecast": lambda **more: fracepi.forecast(NAMED, **more),
    "backtest": lambda **more: fracepi.backtest(CASES, **more),
    "compare": lambda **more: fracepi.compare(WAVE, **more),
    "briefing": lambda **more: fracepi.briefing(WAVE, **more),
}


@pytest.mark.parametrize("call", CALLS)
def test_every_result_is_a_table_a_chart_and_readable_and_nothing_is_printed(call, capfd):
    result = CALLS[call]()
    frame, figure, page = result.to_frame(), result.plot(), result._repr_html_()
    assert (type(frame), type(figure)) == (pd.DataFrame, go.Figure)
    assert len(frame) > 1
    assert figure.data
    assert MARKUP not in page + " ".join(trace.name or "" for trace in figure.data)
    assert 100 < len(repr(result)) < 2500
    assert call == "briefing" or repr(result).splitlines()[0] in words(page)
    assert pickle.loads(pickle.dumps(result)).to_frame().equals(frame)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("call", ["fit", "forecast", "backtest", "compare", "briefing"])
def test_progress_is_reported_up_to_the_end_and_can_stop_the_work(call):
    shares = []
    CALLS[call](progress=lambda share, doing: shares.append(share))
    assert len(set(shares)) > 2
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)
    with pytest.raises(ZeroDivisionError):
        CALLS[call](progress=lambda share, doing: 1 / 0)


def test_fit_gives_what_the_command_does(cli, tmp_path):
    PRINTED.save(tmp_path / "s.json")
    found = fracepi.fit(PRINTED.replace(data=None), "germany", np.array(FREE))
    printed = json.loads(cli("fit", tmp_path / "s.json", "--free", ",".join(FREE), "--json")[1])
    assert (round(found.rmse), round(found.r0, 2), found.to_dict()) == (370, 0.82, printed)
    assert found.to_frame().loc["order", ["value", "low", "high"]].to_dict() == printed["estimates"]["order"]


def test_a_fit_that_reads_its_data_carries_their_notes_and_gives_no_r0_that_they_do_not_fix(monkeypatch):
    monkeypatch.setattr("fracepi.inference.fit.method.REFITS", 10)
    found = fracepi.fit({"model": "sird"}, 300 * 1.05 ** np.arange(39), population=np.float32(1e7))
    assert any("taken as 'active'" in note for note in found.notes)
    assert (found.r0, found.to_frame().loc["r0", "fixed"]) == (None, False)


def test_forecast_and_backtest_give_what_the_commands_do(cli, tmp_path):
    CASES.to_csv(tmp_path / "c.csv", index_label="date")
    for command, result in (
        (["forecast", "--origin", "2020-06-30"], fracepi.forecast(CASES, origin=pd.Timestamp("2020-06-30"))),
        (["backtest", "--from", "2020-06-30"], fracepi.backtest(fracepi.read_data(CASES), "2020-06-30")),
    ):
        _, out, err = cli(*command, tmp_path / "c.csv")
        table = pd.read_csv(io.StringIO(out), parse_dates=["origin", "target_end_date"])
        pd.testing.assert_frame_equal(result.to_frame(), table, check_dtype=False)
        assert result.notes
        assert all(note in err for note in result.notes)
    assert result.scores.query("method == 'No change'")["relative"].eq(1).all()


def test_the_hubverses_columns_hold_the_same_forecast(cli, tmp_path):
    CASES.to_csv(tmp_path / "c.csv", index_label="date")
    out = cli("forecast", tmp_path / "c.csv", "--format", "hubverse", "--location", "DE")[1]
    hub, usual = pd.read_csv(io.StringIO(out)), fracepi.forecast(CASES).to_frame()
    assert out.startswith(
        "origin_date,target,horizon,location,target_end_date,output_type,output_type_id,value\n"
        "2020-07-25,wk inc case,1,DE,2020-08-01,quantile,0.01,"
    )
    assert (pd.to_datetime(hub.target_end_date) - pd.to_datetime(hub.origin_date)).dt.days.eq(7 * hub.horizon).all()
    assert hub[["output_type_id", "value"]].to_numpy().tolist() == usual[["quantile", "value"]].to_numpy().tolist()
    assert set(fracepi.forecast("germany").to_frame("hubverse", target="mine")["target"]) == {"mine"}


def test_briefing_gives_what_the_command_does(cli, tmp_path):
    WAVE.save(tmp_path / "s.json")
    cli("briefing", tmp_path / "s.json", "-o", tmp_path / "b.html", "--capacity", 80_000)
    page = fracepi.briefing(WAVE, capacity=np.int64(80_000))
    assert page == (tmp_path / "b.html").read_text(encoding="utf-8")
    assert page.comparison.headline in words(page)


def test_scenarios_without_names_are_told_apart_and_peak_as_their_runs_do():
    plain = WAVE.replace(name="", comparison=None, uncertainty=None)
    weaker = plain.replace(interventions=[{"parameter": "transmission", "factor": 0.8}])
    peaks = fracepi.compare(plain, weaker).to_frame().query("outcome == 'peak'").set_index("scenario")["value"]
    assert list(peaks.index) == ["No action", "Scenario 1", "Scenario 2"]
    assert peaks["Scenario 2"] == pytest.approx(fracepi.simulate(weaker).to_frame()["I"].max())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fracepi.fit(PRINTED, loss="square"), "Did you mean 'squares'"),
        (lambda: fracepi.fit(PRINTED, kind="new"), "need --data"),
        (lambda: fracepi.fit(PRINTED, NAMED, kind="new"), "Give kind to read_data"),
        (lambda: fracepi.forecast(CASES, colum="x"), "Did you mean 'column'"),
        (lambda: fracepi.forecast(CASES, origin="2019-01-01"), "first possible origin"),
        (lambda: fracepi.forecast(CASES).to_csv("hub"), "Unknown format"),
        (lambda: fracepi.forecast(CASES).to_csv(location="DE"), "belong to the format"),
        (lambda: fracepi.forecast(waves(40)).to_csv("hubverse"), "needs dates"),
        (lambda: fracepi.backtest(CASES).plot(5), "from 1 to 4"),
        (lambda: fracepi.compare(WAVE, capacity=-1), "at least 0"),
        (lambda: fracepi.compare(WAVE).save_table("table.txt"), "must end in"),
        (lambda: fracepi.briefing(WAVE, address="javascript:1"), "must begin with"),
        (lambda: fracepi.simulate(42), "must be an object"),
    ],
    ids=range(13),
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
