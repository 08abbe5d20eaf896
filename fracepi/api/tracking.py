"""`track`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from fracepi.api.arguments import Day, ScenarioLike, day_text, scenario_of
from fracepi.api.display import Readable, Summary, frame_of, plotted
from fracepi.base.errors import InputError, unknown
from fracepi.base.plain import plain
from fracepi.base.progress import Progress, part, silent
from fracepi.charts.theme import LIGHT
from fracepi.charts.tracking import role_heading, rt_figure, series_figure, whole_span
from fracepi.data.loading import Request
from fracepi.data.meaning import questions_first
from fracepi.data.reader.options import Format
from fracepi.data.series import MAX_DAYS, ROLES, Role, Series, role_title
from fracepi.data.several import Several, from_series
from fracepi.data.typed import typed_people
from fracepi.inference.track import method, remarks, situation
from fracepi.inference.track.estimates import Band, estimates_of
from fracepi.inference.track.example import EXAMPLE, made_up
from fracepi.inference.track.record import HORIZONS, Record, record_of
from fracepi.inference.track.settings import AHEAD
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import _, translated
from fracepi.text.wording import day_name, quoted, rough_count

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_FURTHEST = 365


class TrackRecord(Readable):
    """How the forecast of beds did on past days, and whether memory improved it."""

    def __init__(self, found: Record) -> None:
        self._found = found

    def to_frame(self) -> "DataFrame":
        """By `horizon` in days: the mean absolute `error`, that of `no_change` and of the `trend`, and `covered`."""
        rows = zip(HORIZONS.tolist(), *self._found.scores, strict=True)
        return frame_of([["horizon", *self._found.scores._fields], *rows]).set_index("horizon")

    def _summary(self) -> Summary:
        return Summary(self._found.finding, self._found.table(), [self._found.on_memory])


class Tracked(Readable):
    """How transmission moved, and where the epidemic stands."""

    def __init__(self, scenario: Scenario, data_notes: tuple[str, ...]) -> None:
        self._found, self._data_notes = estimates_of(scenario), data_notes

    @property
    def scenario(self) -> Scenario:
        """Of the model `care`, with the data and the draws. Run on, transmission stays as on the last day."""
        return self._found.scenario

    @property
    def headline(self) -> str:
        """Where things stand, and which days that is about."""
        return f"{situation.headline(self._found)} {situation.standfirst(self._found)}"

    @property
    def notes(self) -> tuple[str, ...]:
        """Reasons for doubt, what is measured and what assumed, and how the data were read."""
        found = self._found
        return questions_first(
            *remarks.doubts(found),
            *remarks.measured_and_assumed(found),
            *remarks.repairs(found),
            *self._data_notes,
        )

    def to_frame(self, ahead: int = 0) -> "DataFrame":
        """By `date`: `day`, and `rt`, `cases`, `icu` and `deaths`, each also with `_low` and `_high` (95 %).

        `ahead` adds that many days of forecast, in which Rₜ returns towards 1.
        """
        import pandas as pd

        ahead, furthest = plain(ahead), min(_FURTHEST, MAX_DAYS - self._found.today)
        if type(ahead) is not int or not 0 <= ahead <= furthest:
            raise InputError(
                _(
                    "ahead is {value}, but it must be a whole number of days from 0 to {most}.",
                    value=quoted(ahead),
                    most=furthest,
                )
            )
        columns, start = estimates_of(self.scenario, ahead).columns(), self.scenario.start
        index = pd.DatetimeIndex(np.datetime64(start) + columns["day"], name="date") if start else None
        return pd.DataFrame(columns, index=index)

    def record(self, progress: Progress | None = None) -> TrackRecord:
        """Scores a forecast of beds from every second week. It takes a few seconds for each year of data."""
        return TrackRecord(record_of(self.scenario, progress or silent))

    def plot(self, series: str = "rt") -> "Figure":
        """Rₜ with its band, or one of the measured series with the model through it and four weeks of forecast."""
        found, credit = self._found, translated(self._found.scenario.tracked_series[self._found.leading].credit)
        if series == "rt":
            return plotted(
                rt_figure(LIGHT, found, whole_span(found)), _("Rₜ: how many people each case infects"), credit
            )
        for role in found.data:
            if role == series:
                return plotted(series_figure(LIGHT, found, role, whole_span(found)), role_heading(role), credit)
        raise unknown("name", series, ["rt", *found.data])

    def _summary(self) -> Summary:
        found = self._found
        days = range(found.today, found.today + AHEAD + 1, AHEAD // 2)
        rows = [
            [role_title(role), *(_in_words(found.bands[role], day) for day in days)]
            for role in found.data
            if found.is_current(role)
        ]
        return Summary(self.headline, [["", *(day_name(day, found.scenario.start) for day in days)], *rows], self.notes)


def _in_words(band: Band, day: int) -> str:
    value, low, high = map(rough_count, band.on(day))
    return _("{value} ({low} to {high})", value=value, low=low, high=high)


def _read(source: object, progress: Progress, first: Day | None, last: Day | None, options: dict[str, Any]) -> Several:
    known = ("region", "kind", *ROLES, *Format.model_fields)
    for name in options:
        if name not in known:
            raise unknown("option", name, known)
    named = {name: None if options.get(name) is None else str(options[name]) for name in known}
    columns: dict[Role, str] = {role: column for role in ROLES if (column := named[role]) is not None}
    request = Request(
        source, named["region"], options=Format.from_dict({name: named[name] for name in Format.model_fields})
    )
    given = options.get("kind") or ()
    kinds: list[Any] = [*given] if isinstance(given, list | tuple) else [kind.strip() for kind in str(given).split(",")]
    if isinstance(source, Series) and kinds:
        raise InputError(_("These data have been read already. Give {options} to read_data.", options="kind"))
    if isinstance(source, Series):
        return from_series(source, day_text(first), day_text(last))
    if isinstance(source, str) and source == EXAMPLE and not request.is_file:
        return made_up(day_text(first), day_text(last))
    return request.several(columns, day_text(first), day_text(last), progress, kinds)


def track(
    data: object,
    population: float | str | None = None,
    *,
    first: Day | None = None,
    last: Day | None = None,
    disease: str | None = None,
    assume: ScenarioLike | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Tracked:
    """Estimate how transmission moved, from a DataFrame by date, a Series, a file's path, "rki", "jhu" or "example".

    It uses any of the columns `cases` (new), `icu` (patients) and `deaths` (new), daily or weekly. The options
    `cases=`, `icu=` and `deaths=` name other columns; the rest are those of `read_data`. `first` and `last` trim them.
    `kind` says what a column counts, such as "cumulative", or is a list of those for several.
    `disease` is "covid-19" or, as for the publisher "rki-influenza", "influenza". `assume`, a scenario of the model
    `care`, replaces its values.
    """
    disease = disease or ("influenza" if isinstance(data, str) and data == "rki-influenza" else "covid-19")
    progress, assumed = progress or silent, scenario_of(assume) if assume else preset(f"{method.MODEL}/{disease}")
    several = _read(data, part(progress, 0, 0), first, last, options)
    people = several.population if population is None else typed_people(plain(population))
    found = method.track(several.series, people, assumed, progress=progress)
    progress(1, "")
    return Tracked(found, (*several.on_kinds, *several.notes))
