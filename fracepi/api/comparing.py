"""`compare` and `briefing`."""

import re
from collections.abc import Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from markupsafe import Markup

from fracepi.api.arguments import ScenarioLike, scenario_of
from fracepi.api.display import Readable, Summary, frame_of, notebook_html, plotted
from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, silent
from fracepi.base.saving import save_bytes
from fracepi.charts.policy import comparison_figure, course_colours
from fracepi.charts.theme import LIGHT
from fracepi.policy.plans import from_files
from fracepi.reports import briefing as document
from fracepi.reports.tables import table_file
from fracepi.reports.telling import Told, tell
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _, language, languages, speaking
from fracepi.text.wording import listing, quoted

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_BREAKS = re.compile(r"</p>|</li>|<h2>.*?</h2>")


class Comparison(Readable):
    """Up to four plans against no action."""

    def __init__(self, told: Told) -> None:
        self._told = told

    def _paragraphs(self, macro: str) -> tuple[str, ...]:
        parts = (Markup(part).striptags() for part in _BREAKS.split(self._told.html(macro)))
        return tuple(filter(None, parts))

    @property
    def scenario(self) -> Scenario:
        """One scenario that holds all the plans, to save or to open in the dashboard."""
        return self._told.scenario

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
        frame = frame_of(self._told.rows)
        return frame.astype(dict.fromkeys(frame.columns.drop(["scenario", "outcome", "note"]), float))

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write the rows of `to_frame` as .csv or .xlsx, with every name kept as text."""
        save_bytes(path, table_file(self._told.rows, Path(path).name))

    def plot(self) -> "Figure":
        """Each plan's curve, with its band and its measures."""
        picture = self._told.picture
        return plotted(comparison_figure(LIGHT, picture), picture.quantity, picture.credit)

    def _summary(self) -> Summary:
        return Summary(self.headline, notes=[*self._paragraphs("finding"), *self.notes])

    def _repr_html_(self) -> str:
        html = self._told.html
        parts = html("headline"), html("finding"), html("cautions"), html("table", course_colours(LIGHT))
        return notebook_html("comparison", *map(Markup, parts))


class Briefing(str):
    """The text of one HTML file for a decision-maker. It prints on two pages, and fetches nothing."""

    _told: Told
    _language: str

    @cached_property
    def _comparison(self) -> Comparison:
        return Comparison(self._told if self._language == language() else tell(self._told.scenario))

    @property
    def comparison(self) -> Comparison:
        """What it reports. This stays in English, whatever the language of the file."""
        return self._comparison

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of its comparison."""
        return self.comparison.notes

    def save(self, path: str | PathLike[str]) -> None:
        """Write the HTML file."""
        save_bytes(path, self.encode())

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
    names = [stem or N_("Scenario {number}").format(number=place) for place, stem in enumerate(stems, start=1)]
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
    A tracked scenario without measures is compared for acting now and in two weeks.
    `progress` gets the share done, from 0 to 1, and what is being done.
    """
    joined, progress = _joined([scenario, *others]), progress or silent
    given = {key: value for key, value in (("title", title), ("capacity", capacity)) if value is not None}
    told = tell(joined.updated(comparison=given) if given else joined, progress=progress)
    progress(1, "")
    return Comparison(told)


def briefing(
    scenario: ScenarioLike,
    *others: ScenarioLike,
    title: str | None = None,
    capacity: float | None = None,
    address: str = document.LOCAL_ADDRESS,
    lang: str | None = None,
    progress: Progress | None = None,
) -> Briefing:
    """What `compare` finds, written up. It links to the dashboard at `address`. `lang="de"` writes it in German."""
    if not address.startswith(("http://", "https://")):
        raise InputError(_("The address must begin with http:// or https://."))
    if (lang := language() if lang is None else lang) not in languages():
        raise InputError(
            _("Unknown language {name}. Choose {names}.", name=quoted(lang), names=listing(languages(), "or"))
        )
    joined = _joined([scenario, *others])
    with speaking(lang):
        told = compare(joined, title=title, capacity=capacity, progress=progress)._told
        page = Briefing(document.briefing(told, address))
    page._told, page._language = told, lang
    return page
