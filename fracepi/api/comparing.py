"""`compare` and `briefing`."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from markupsafe import Markup

from fracepi.api.arguments import ScenarioLike, scenario_of
from fracepi.api.display import Readable, Summary, frame_of, notebook_html, plotted
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, silent
from fracepi.charts.policy import comparison_figure, course_colours
from fracepi.charts.theme import LIGHT
from fracepi.policy import compare as comparing
from fracepi.policy.plans import from_files
from fracepi.policy.report import report_of
from fracepi.reports import briefing as document
from fracepi.reports.tables import outcome_rows, table_file
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated
from fracepi.text.rendering import Template
from fracepi.text.wording import capitalised, with_unit

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

policy_html = Template("reports/policy.html")


class Comparison(Readable):
    """Up to four plans against no action."""

    def __init__(self, compared: comparing.Compared) -> None:
        self._compared, self._report = compared, report_of(compared)

    def _paragraphs(self, macro: str) -> tuple[str, ...]:
        parts = (Markup(part).striptags() for part in policy_html(macro, self._report).split("</p>"))
        return tuple(filter(None, parts))

    @property
    def scenario(self) -> Scenario:
        """One scenario that holds all the plans, to save or to open in the dashboard."""
        return self._compared.scenario

    @property
    def headline(self) -> str:
        """The finding, in one sentence."""
        return self._paragraphs("headline")[0]

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know before quoting it."""
        return self._paragraphs("cautions")

    def to_frame(self) -> "DataFrame":
        """A row for each `scenario` and `outcome`: its `value` and `difference` from no action, with intervals."""
        frame = frame_of(outcome_rows(self._compared))
        return frame.astype(dict.fromkeys(frame.columns.drop(["scenario", "outcome", "note"]), float))

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write the rows of `to_frame` as .csv or .xlsx, with every name kept as text."""
        Path(path).write_bytes(table_file(outcome_rows(self._compared), Path(path).name))

    def plot(self) -> "Figure":
        """Each plan's curve, with its band and its measures."""
        gauge = self._compared.gauge
        title = with_unit(capitalised(gauge.watching), self.scenario.series.unit if self.scenario.series else "")
        credit = translated(gauge.reported.credit) if gauge.reported else ""
        return plotted(comparison_figure(LIGHT, self._compared), title, credit)

    def _summary(self) -> Summary:
        return Summary(self.headline, notes=[*self._paragraphs("finding"), *self.notes])

    def _repr_html_(self) -> str:
        return notebook_html("comparison", self._report, course_colours(LIGHT))


class Briefing(str):
    """The text of one HTML file for a decision-maker. It prints on two pages, and fetches nothing."""

    _comparison: Comparison

    @property
    def comparison(self) -> Comparison:
        """What it reports."""
        return self._comparison

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of its comparison."""
        return self.comparison.notes

    def save(self, path: str | PathLike[str]) -> None:
        """Write the HTML file."""
        Path(path).write_bytes(self.encode())

    def to_frame(self) -> "DataFrame":
        """The table of its comparison."""
        return self.comparison.to_frame()

    def plot(self) -> "Figure":
        """The chart of its comparison."""
        return self.comparison.plot()

    def __repr__(self) -> str:
        return repr(self.comparison)

    def _repr_html_(self) -> str:
        return notebook_html("briefing", str(self))


def _joined(scenarios: Sequence[ScenarioLike]) -> Scenario:
    """One without a name is called after its file, or else by its place."""
    stems = [Path(given).stem if isinstance(given, str | PathLike) else "" for given in scenarios]
    if stems == [""]:
        return scenario_of(scenarios[0])
    names = [stem or _("Scenario {number}", number=place) for place, stem in enumerate(stems, start=1)]
    return from_files(list(zip(names, map(scenario_of, scenarios), strict=True)))


def compare(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    title: str | None = None,
    capacity: float | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Compare a scenario's measures, its comparison's other plans and any `others` with no action.

    They must share a model, and the first gives the baseline. `title` and `capacity` replace the comparison's own.
    `progress` gets the share done, from 0 to 1, and what is being done.
    """
    joined, progress = _joined([scenario, *others]), progress or silent
    given = {key: value for key, value in (("title", title), ("capacity", capacity)) if value is not None}
    compared = comparing.compare(joined.updated(comparison=given) if given else joined, progress=progress)
    progress(1, "")
    return Comparison(compared)


def briefing(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    title: str | None = None,
    capacity: float | None = None,
    address: str = document.LOCAL_ADDRESS,
    progress: Progress | None = None,
) -> Briefing:
    """What `compare` finds, written up. It links to the dashboard at `address`."""
    if not address.startswith(("http://", "https://")):
        raise InputError(_("The address must begin with http:// or https://."))
    comparison = compare(scenario, *others, title=title, capacity=capacity, progress=progress)
    page = Briefing(document.briefing(comparison._compared, address))
    page._comparison = comparison
    return page
