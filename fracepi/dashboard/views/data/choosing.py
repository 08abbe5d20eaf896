"""From a source and the user's choices to a reading, and what the form offers next."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from fracepi.base.errors import InputError, unknown
from fracepi.dashboard.jobs.staging import ensure_download, staged
from fracepi.data.download import cached
from fracepi.data.meaning import Meaning, asking, read_as
from fracepi.data.publishers import PUBLISHERS
from fracepi.data.publishers.publisher import Publisher
from fracepi.data.reader.options import Choices, Format
from fracepi.data.reading import Reading, first_of_ten_years
from fracepi.data.series import Stated
from fracepi.data.sources import PASTED, File
from fracepi.data.typed import to_type
from fracepi.data.waves import waves
from fracepi.text.language import _
from fracepi.text.rendering import Template

MOST_REGIONS = 5000
data_html = Template("dashboard/views/data/data.html")

Source = dict[str, Any]
"""Its `name`, and either an upload's `token` or a `publisher` with the `note` of its download."""


@dataclass(frozen=True)
class Choice:
    """Each is the value of the control `data-<name>`. None leaves it to the reader."""

    region: str | None = None
    column: str | None = None
    sheet: str | None = None
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    weeks: str | None = None
    blank: str | None = None
    rows: str | None = None

    @property
    def format(self) -> Format:
        return Format.from_dict({key: getattr(self, key) for key in Format.model_fields})

    def following(self, before: "Choice | None") -> "Choice":
        """Without what no longer applies. There is no choice `before` if the source is new."""
        if before is None:
            return Choice()
        if self.rows != before.rows:  # a column of the one reading means nothing in the other
            return replace(self, region=None, column=None)
        return replace(self, date_column=None) if self.sheet != before.sheet else self

    def among(self, offered: Choices) -> "Choice":
        """With the usual region and column in place of any that the source lacks."""
        region = self.region if self.region in offered.regions else offered.region or next(iter(offered.regions), None)
        column = self.column if self.column in offered.columns else next(iter(offered.columns), None)
        return replace(self, region=region, column=column)


@dataclass(frozen=True)
class Outcome:
    """As far as reading got: a source that cannot be opened offers nothing, and a `problem` leaves no reading."""

    choice: Choice
    offered: Choices | None = None
    reading: Reading | None = None
    problem: str = ""


def publisher_of(key: str) -> Publisher:
    if key not in PUBLISHERS:
        raise unknown("publisher", key, PUBLISHERS)
    return PUBLISHERS[key]


def uploaded(source: Source, options: Format) -> File:
    """The page names pasted text in its own language."""
    name = PASTED.removesuffix(".") if source["name"] == _("pasted text") else Path(source["name"]).name[:100]
    return File(staged(source["token"]), name, options)


def _opened(source: Source, options: Format) -> File | Publisher:
    if "publisher" not in source:
        return uploaded(source, options)
    publisher = publisher_of(source["publisher"])
    for address in publisher.addresses:
        ensure_download(cached(address))
    return publisher


def _notes(source: Source, offered: Choices, reading: Reading) -> list[str]:
    notes = [source["note"]] if source.get("note") else []
    if (count := len(offered.regions)) > MOST_REGIONS:
        notes.append(_("Only the first {listed:,} of {total:,} regions are listed.", listed=MOST_REGIONS, total=count))
    return [*notes, *reading.notes, *reading.advice]


def read(source: Source, choice: Choice) -> Outcome:
    offered = None
    try:
        opened = _opened(source, choice.format)
        offered = opened.choices()
        choice = choice.among(offered)
        reading = opened.read(choice.region, choice.column)
    except InputError as error:
        return Outcome(choice, offered, problem=f"{source['name']}: {error}")
    return Outcome(choice, offered, reading.replace(notes=_notes(source, offered, reading)))


def question_html(reading: Reading, meaning: Meaning, select: str) -> str:
    """Both readings, as buttons that fill in the `select`."""
    readings = {kind: read_as(reading, kind) for kind in (meaning.kind, meaning.other) if kind}
    return data_html("question", asking(reading), readings, select) if meaning.other else ""


def periods_on_offer(reading: Reading, kind: Stated) -> dict[str, str]:
    """Longest first, under their first and last dates."""
    first = first_of_ten_years(reading)
    named = [((first, reading.days[-1]), _("All the data") if first == reading.days[0] else _("The last ten years"))]
    named += [(ends, _("Wave {number} alone", number=k)) for k, ends in enumerate(waves(reading, kind), start=1)]
    return {
        " ".join(to_type(date.fromordinal(day)) if reading.dated else str(day) for day in ends): name
        for ends, name in named
    }
