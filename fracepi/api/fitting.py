"""`fit`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from fracepi.api.arguments import ScenarioLike, scenario_of
from fracepi.api.data import series_of
from fracepi.api.display import Readable, Summary, frame_of, plotted
from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress, part, silent
from fracepi.charts.fitting import fit_figure
from fracepi.charts.theme import LIGHT
from fracepi.inference.ensemble import curve_band
from fracepi.inference.fit import method
from fracepi.inference.fit.memory import MemoryTest, does_memory_help
from fracepi.inference.fit.problem import LOSSES, Loss
from fracepi.scenario.scenario import Scenario
from fracepi.solver.observation import against_data
from fracepi.text.language import _, translated
from fracepi.text.wording import capitalised, number

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure


class Fit(Readable):
    """A scenario fitted to data, with the intervals of what was free."""

    def __init__(self, found: method.Fit, test: MemoryTest | None, data_notes: tuple[str, ...]) -> None:
        assert found.scenario.series
        self._found, self._test, self._data_notes, self._series = found, test, data_notes, found.scenario.series

    @property
    def scenario(self) -> Scenario:
        """With the fitted values, the data, and the draws that carry the uncertainty into `compare`."""
        return self._found.scenario

    @property
    def rmse(self) -> float:
        """The root-mean-square error against the data."""
        return self._found.rmse

    @property
    def r0(self) -> float | None:
        """None if the data do not fix it, as while a wave is still rising."""
        return self._found.r0.value if self._found.r0.is_fixed else None

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the figures."""
        return self._found.warnings

    @property
    def notes(self) -> tuple[str, ...]:
        """How the data were read, if the fit read them, and what it assumed."""
        return (*self._data_notes, *self._found.notes)

    def to_frame(self) -> "DataFrame":
        """A row for `r0` and each free quantity: its `value`, its 95 % interval, and whether the data `fixed` it."""
        rows = ([e.name, e.value, e.low, e.high, e.is_fixed] for e in (self._found.r0, *self._found.estimates))
        return frame_of([["name", "value", "low", "high", "fixed"], *rows]).set_index("name")

    def to_dict(self) -> dict[str, Any]:
        """What `fracepi fit --json` prints. It has `memory` if that was tested."""
        if self._test is None:
            return self._found.to_dict()
        rows = [{key: value for key, value in c._asdict().items() if key != "curve"} for c in self._test.contenders]
        return self._found.to_dict() | {"memory": {"answer": self._test.answer, "contenders": rows}}

    def table(self, digits: int = 3) -> list[tuple[str, str, str]]:
        """Each figure's title, value and interval, in words."""
        return self._found.table(digits)

    def plot(self) -> "Figure":
        """The fitted curve and its 95 % band over the data."""
        scenario, series = self.scenario, self._series
        curve, ends = against_data(scenario, series)[0], curve_band(scenario, max(series.last_day, 1))
        return plotted(fit_figure(LIGHT, scenario, series, curve, ends), series.quantity, translated(series.credit))

    def _summary(self) -> Summary:
        name, answer = capitalised(translated(self._series.name)), [self._test.answer] if self._test else []
        return Summary(
            _("{name}: the fit typically misses by {error}.", name=name, error=number(self.rmse)),
            [(_("Quantity"), _("Best value"), _("95 % interval")), *self.table()],
            [*self.warnings, *(_("Does memory help? {answer}", answer=text) for text in answer), *self.notes],
        )


def _with_data(
    scenario: Scenario, data: object, progress: Progress, options: dict[str, Any]
) -> tuple[Scenario, tuple[str, ...]]:
    chosen = {name: value for name, value in options.items() if value is not None and value is not False}
    if data is None and chosen:
        raise InputError(_("Options that choose or trim data need --data, or data= in Python."))
    if data is None:
        return scenario, ()
    if isinstance(data, str) and data == "germany" and not chosen:
        return scenario.replace(data="germany"), ()
    series, notes = series_of(data, None, progress, chosen)
    return scenario.replace(data=series), notes


def fit(
    scenario: ScenarioLike,
    data: object = None,
    free: str | Iterable[str] | None = None,
    *,
    loss: Loss = "squares",
    memory: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> Fit:
    """Fit a scenario to `data`: a Series, or anything that `read_data` takes, with its `options`; else to its own.

    `free` names what may change, such as ["transmission", "recovery", "order"]. Without it, the model is scaled to
    the data and the unknowns are chosen. `loss` is "squares" or "counts". `memory` also tests whether memory helps.
    `progress` gets the share done, from 0 to 1, and what is being done.
    """
    if loss not in LOSSES:
        raise unknown("loss", loss, LOSSES)
    progress, given = progress or silent, free.split(",") if isinstance(free, str) else () if free is None else free
    names = [name for name in (str(name).strip() for name in given) if name]
    fitted, notes = _with_data(scenario_of(scenario), data, part(progress, 0, 0), options)
    middle = 0.3 if memory else 1
    found = method.fit(fitted, names, loss, part(progress, 0, middle))
    test = does_memory_help(fitted, names, loss, part(progress, middle, 1)) if memory else None
    progress(1, "")
    return Fit(found, test, notes)
