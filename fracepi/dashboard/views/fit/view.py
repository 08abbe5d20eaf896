"""Fit: make the model follow the data, and learn whether memory helps."""

from typing import Any, Literal

import dash_mantine_components as dmc
import numpy as np
from dash import Dash, Input, Output, State, html
from dash.development.base_component import Component
from pydantic import Field

from fracepi.base.progress import Progress
from fracepi.base.records import Name, Record, Whole
from fracepi.charts.fitting import fit_figure, held_out_figure, residual_figure
from fracepi.charts.parts import empty
from fracepi.dashboard.jobs.work import Result, as_job, premise
from fracepi.dashboard.shell.callbacks import in_page
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.live import Live, Options, Update, View
from fracepi.dashboard.shell.opening import SCENARIO, opened_in, scenario_in
from fracepi.dashboard.shell.widgets import choices, graph, select, slot, tabs
from fracepi.dashboard.views.data import callbacks as data_callbacks
from fracepi.dashboard.views.data import form as data_form
from fracepi.data.series import Series
from fracepi.data.waves import has_several_waves
from fracepi.inference.ensemble import curve_band
from fracepi.inference.fit.memory import does_memory_help
from fracepi.inference.fit.method import fit
from fracepi.inference.fit.problem import LOSSES, Loss
from fracepi.inference.fit.unknowns import offered
from fracepi.models.catalogue import catalogue
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import against_data, can_observe, shown_series
from fracepi.text.language import N_, _, translated
from fracepi.text.rendering import Template

fit_html = Template("dashboard/views/fit/fit.html")
FIT = Job("fit-run", N_("Fit"))
MEMORY = Job("memory-run", N_("Run the test"))
_ABOUT = ("model", "data", "operator", "groups")
_SETTINGS = (SCENARIO, State("fit-free", "value"), State("fit-loss", "value"))


class _HeldOut(Record):
    series: Series
    curves: dict[Name, tuple[float | None, ...]] = Field(max_length=4)
    last_seen: Whole = Field(ge=0, le=3650)


class FitOptions(Options):
    fit_part: Literal["fit", "memory", "data"] = "fit"
    result_held_out: _HeldOut | None = None


def layout() -> list[Component]:
    settings = (
        dmc.MultiSelect(
            id="fit-free",
            label=_("What may change"),
            placeholder=_("Automatic"),
            data=[],
            value=[],
            className="grows",
            maxDropdownHeight=340,
        ),
        select(
            "fit-loss",
            _("What counts as close"),
            {str(loss): translated(title) for loss, title in LOSSES.items()},
            value="squares",
        ),
    )
    fitting = [
        FIT.layout(*settings),
        graph("chart-fit", _("The model over the data, with its 95 % band"), "mid"),
        slot("fit-result", "scrolls"),
        slot("fit-caveats"),  # what a link or a file keeps of a fit
        html.H2(_("What is left over: data minus model")),
        html.P(_("Long runs on one side of zero mean that the model misses something."), className="help"),
        graph("chart-residuals", _("Residuals over time"), "low"),
    ]
    memory = [
        html.P(
            _(
                "The model is fitted three ways: without memory, with one order, and with one per compartment. "
                "Each is then fitted again without the last days and asked to predict them. "
                "It uses the settings under Fit."
            )
        ),
        MEMORY.layout(),
        slot("memory-result", "scrolls"),
        html.Div(
            graph("chart-held-out", _("The three fits and a trend over the held-out days"), "mid"),
            id="held-out-box",
            hidden=True,
        ),
    ]
    parts = {
        "fit": (_("Fit"), fitting),
        "memory": (_("Does memory help?"), memory),
        "data": (_("Bring data"), data_form.layout()),
    }
    return [slot("fit-lead", "lead short"), tabs("fit_part", _("Part of fitting"), parts)]


def update(scenario: Scenario, options: FitOptions) -> Update:
    theme, series, held_out = options.theme, shown_series(scenario), options.result_held_out
    result, error = Update(props={"held-out-box": {"hidden": held_out is None}}), None
    if series:
        curve, error = against_data(scenario, series)
    if options.fit_part == "fit" and series:
        ends = None if options.dragging else curve_band(scenario, max(series.last_day, 1))
        result.figures = {
            "chart-fit": fit_figure(theme, scenario, series, curve, ends),
            "chart-residuals": residual_figure(theme, scenario, series, curve),
        }
    elif options.fit_part == "fit":
        result.figures = dict.fromkeys(("chart-fit", "chart-residuals"), empty(theme, _("No data to show.")))
    elif options.fit_part == "memory" and held_out:
        curves = [(translated(name), np.array(values, dtype=float)) for name, values in held_out.curves.items()]
        result.figures = {"chart-held-out": held_out_figure(theme, held_out.series, curves, held_out.last_seen)}
    counting = [
        key.upper()
        for key, item in catalogue().items()
        if scenario.series and can_observe(item.system, scenario.series.kind)
    ]
    has_waves = series is not None and not scenario.over_time and has_several_waves(series)
    result.html["fit-lead"] = fit_html("lead", scenario, series, error, options.fit_part, counting, has_waves)
    result.html["fit-caveats"] = fit_html("caveats", scenario)
    return result


@as_job
def _fit(progress: Progress, scenario: dict[str, Any], free: list[str], loss: Loss) -> Result:
    found = fit(Scenario.from_dict(scenario), free, loss, progress)
    change = {"before": scenario, "after": found.scenario.to_dict()}
    return Result({"fit-result": fit_html("result", found)}, premise=premise(scenario, *_ABOUT), change=change)


@as_job
def _test_memory(progress: Progress, given: dict[str, Any], free: list[str], loss: Loss) -> Result:
    scenario = Scenario.from_dict(given)
    test = does_memory_help(scenario, free, loss, progress)
    assert scenario.series
    curves = {c.name: [float(f"{v:.6g}") if np.isfinite(v) else None for v in c.curve] for c in test.contenders}
    held_out = {"series": scenario.series.to_dict(), "curves": curves, "last_seen": test.last_seen}
    shown = {"memory-result": fit_html("memory", test)}
    return Result(shown, options={"result_held_out": held_out}, premise=premise(given, *_ABOUT))


def register(app: Dash) -> None:
    data_callbacks.register(app)
    FIT.register(app, _fit, *_SETTINGS)
    MEMORY.register(app, _test_memory, *_SETTINGS)
    for name in ("fit-free", "fit-loss"):
        in_page(app, "settingChanged", Input(name, "value"), State(name, "id"))

    @app.callback(Output("fit-free", "data"), Output("fit-free", "value"), opened_in("fit"), State("fit-free", "value"))
    def offer_unknowns(opened: dict[str, Any], free: list[str]) -> tuple[list[Any], list[str]]:
        titles = offered(scenario_in(opened))
        return choices(titles), [name for name in free or [] if name in titles]


VIEW = View("fit", N_("Fit"), layout, Live(FitOptions, update), register)
