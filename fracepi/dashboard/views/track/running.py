"""The job that tracks: from whichever source was asked for, or the same data again."""

from dataclasses import dataclass
from typing import Any

from dash import Dash, State

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.dashboard.jobs.work import Result, as_job
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.opening import MEASURES_LEFT, SCENARIO, opening
from fracepi.dashboard.views.data.choosing import uploaded
from fracepi.dashboard.views.track.now import TODAY, chosen_day
from fracepi.dashboard.views.winter import tables
from fracepi.dashboard.views.winter.part import PLACE
from fracepi.data.publishers.weekly import Group
from fracepi.data.reader.options import Format
from fracepi.data.series import ROLES, Role
from fracepi.data.several import BUNDLES, Several, from_series, read_columns, together
from fracepi.data.typed import typed_day
from fracepi.inference.track import method
from fracepi.inference.track.example import made_up
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _, translated

Json = dict[str, Any]
TRACK = Job("track-run", N_("Tracking"))
_A_YEAR = 357  # days from the first of 52 weeks to the last
_FORMAT = tuple(Format.model_fields)
_FIELDS = (
    "country",
    "last",
    "disease",
    "population",
    "own-population",
    "region",
    *(f"column-{r}" for r in ROLES),
    *_FORMAT,
)


@dataclass(frozen=True)
class Asked:
    """The page as it was when a button was pressed."""

    source: str
    scenario: Scenario
    upload: Json | None
    back: int
    fields: Json

    def population(self, box: str) -> float | None:
        """A box's value is text while it is empty."""
        return value if isinstance(value := self.fields[box], int | float) else None


def _from_file(asked: Asked, last: str | None) -> Several:
    columns: dict[Role, str] = {role: name for role in ROLES if (name := asked.fields[f"column-{role}"])}
    if not (asked.upload and columns):
        raise InputError(_("Choose at least one column to track."))
    file = uploaded(asked.upload, Format.from_dict({name: asked.fields[name] for name in _FORMAT}))
    readings = read_columns(lambda column: file.read(asked.fields["region"], column), file.choices(), columns)
    found = together(readings, last=last)
    return found._replace(population=asked.population("population") or found.population)


def _fresh_data(asked: Asked, progress: Progress) -> tuple[Several, str]:
    """The series, and a note that they do not keep: on a line list, or on an older copy of a download."""
    last = typed_day(asked.fields["last"])
    if asked.source in BUNDLES:
        bundle, country = BUNDLES[asked.source], asked.fields["country"] if asked.source == "jhu" else None
        if country is not None and not country.strip():
            raise InputError(_("Type the name of a country, in English."))
        stale = bundle.fetch(progress)
        progress(1, _("Reading the data"))
        return together(bundle.read(country), last=last), stale
    if asked.source == "winter":
        whole = tables.series_of(tables.INFLUENZA, Group(asked.fields["place"]))
        year = whole.between(whole.last_day - _A_YEAR, whole.last_day)
        assert year
        return from_series(year), ""
    if asked.source == "file":
        return (found := _from_file(asked, last)), found.unsaved
    if asked.source == "scenario" and (series := asked.scenario.series):
        return from_series(series, last=last)._replace(population=asked.population("own-population")), ""
    return made_up(last=last), ""


def _has_the_same_beds(before: Scenario, found: Scenario) -> bool:
    """Another day in the same place keeps the capacity that was typed."""
    if not (before.tracking and before.capacity and before.series and found.series):
        return False
    return before.series.name == found.series.name and before.capacity_of == found.capacity_of


def tracked(asked: Asked, progress: Progress) -> tuple[Scenario, str]:
    """The new scenario, and what to tell of it. Tracking the same days again keeps the plans."""
    before = asked.scenario
    left = translated(MEASURES_LEFT) if before.interventions else ""
    if asked.source == "again":
        day = chosen_day(before, asked.back)
        found = method.again(before, day, progress)
        if day < before.today:
            return found, " ".join(
                [_("The later data were left out. The browser's Back button returns to them."), left]
            )
        plans = {key: getattr(before, key) for key in ("name", "groups", "interventions", "comparison", "days")}
        return found.replace(**plans), ""
    progress(0, _("Reading the data"))
    several, stale = _fresh_data(asked, part(progress, 0, 0.3))
    own = asked.fields["disease"]
    disease = {"file": own, "scenario": own, "winter": "influenza"}.get(asked.source)
    assumed = preset(f"{method.MODEL}/{disease}") if disease else None
    found = method.track(several.series, several.population, assumed, progress=part(progress, 0.3, 1))
    if asked.source in BUNDLES and _has_the_same_beds(before, found):
        found = found.updated(comparison={"capacity": before.capacity})
    return found, f"{stale} {left}".strip()


@as_job
def _track(progress: Progress, source: str, scenario: Json, upload: Json | None, back: int, *values: Any) -> Result:
    found, note = tracked(
        Asked(source, Scenario.from_dict(scenario), upload, back, dict(zip(("place", *_FIELDS), values, strict=True))),
        progress,
    )
    at_today: dict[str, Json] = {'{"option":"track_part"}': {"value": "now"}, '{"option":"today"}': {"value": 0}}
    return Result(props=opening(found, note=note)["props"] | at_today)


def register(app: Dash) -> None:
    request, upload = State(f"{TRACK.name}-request", "data"), State("track-source", "data")
    fields = (State(f"track-{name}", "value") for name in _FIELDS)
    TRACK.register(app, _track, request, SCENARIO, upload, State(TODAY, "value"), State(PLACE, "value"), *fields)
