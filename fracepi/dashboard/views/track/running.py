"""The job that tracks: from whichever source was asked for, or the same data again."""

from dataclasses import dataclass
from typing import Any

from dash import Dash, State

from fracepi.base.errors import InputError
from fracepi.base.progress import Progress, part
from fracepi.dashboard.jobs.work import Result, as_job
from fracepi.dashboard.shell.job import Job
from fracepi.dashboard.shell.opening import SCENARIO, left_behind, opening
from fracepi.dashboard.views.track import own_file
from fracepi.dashboard.views.track.now import TODAY, chosen_day
from fracepi.dashboard.views.winter import tables
from fracepi.dashboard.views.winter.part import PLACE
from fracepi.data.publishers.bundles import BUNDLES
from fracepi.data.publishers.weekly import Group
from fracepi.data.several import Several, from_series, together
from fracepi.data.typed import typed_day, typed_people
from fracepi.inference.track import method
from fracepi.inference.track.example import made_up
from fracepi.scenario.presets import preset
from fracepi.scenario.scenario import Scenario
from fracepi.text.language import N_, _

Json = dict[str, Any]
TRACK = Job("track-run", N_("Tracking"))
_A_YEAR = 357  # days from the first of 52 weeks to the last
_FIELDS = ("country", "last", "disease", "own-population", *own_file.FIELDS)


@dataclass(frozen=True)
class Asked:
    """The page as it was when a button was pressed."""

    source: str
    scenario: Scenario
    upload: Json | None
    back: int
    fields: Json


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
        return (found := own_file.several_from(asked.upload, asked.fields, last)), found.unsaved
    if asked.source == "scenario" and (series := asked.scenario.series):
        return from_series(series, last=last)._replace(population=typed_people(asked.fields["own-population"])), ""
    return made_up(last=last), ""


def _with_the_same_beds(before: Scenario, found: Scenario) -> Scenario:
    """Another day in the same place keeps the capacity that was typed."""
    if not (before.tracking and before.capacity and before.series and found.series):
        return found
    can_be_watched = before.capacity_of == "cases" or "icu" in found.tracked_series
    if before.series.name != found.series.name or not can_be_watched:
        return found
    return found.updated(comparison={"capacity": before.capacity, "capacity_of": before.capacity_of})


def tracked(asked: Asked, progress: Progress) -> tuple[Scenario, str]:
    """The new scenario, and what to tell of it. Tracking the same days again keeps the plans."""
    before = asked.scenario
    if asked.source == "again":
        day = chosen_day(before, asked.back)
        found = method.again(before, day, progress)
        if day < before.today:
            found = _with_the_same_beds(before, found)
            more = left_behind(before, found) or _("The browser's Back button undoes that.")
            return found, " ".join([_("The later data were left out."), more])
        plans = {key: getattr(before, key) for key in ("name", "groups", "interventions", "comparison", "days")}
        return found.replace(**plans), ""
    progress(0, _("Reading the data"))
    several, stale = _fresh_data(asked, part(progress, 0, 0.3))
    own = asked.fields["disease"]
    disease = {"file": own, "scenario": own, "winter": "influenza"}.get(asked.source)
    assumed = preset(f"{method.MODEL}/{disease}") if disease else None
    found = method.track(several.series, several.population, assumed, progress=part(progress, 0.3, 1))
    if asked.source in BUNDLES:
        found = _with_the_same_beds(before, found)
    return found, f"{stale} {left_behind(before, found)}".strip()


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
