"""`read_data`."""

from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import PrivateAttr

from fracepi.api.arguments import Day, day_text
from fracepi.api.display import Readable, Summary, ends_of, plotted
from fracepi.base.errors import InputError, unknown
from fracepi.base.progress import Progress, silent
from fracepi.charts.fitting import series_figure
from fracepi.charts.theme import LIGHT
from fracepi.data import series as stored
from fracepi.data.loading import Request
from fracepi.data.reader.options import Format
from fracepi.data.series import Stated
from fracepi.data.typed import typed_people
from fracepi.text.language import _, ngettext, translated
from fracepi.text.wording import capitalised, day_name, in_sentence, listing, number

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure


class Series(Readable, stored.Series):
    """Observed counts, with what they count. It can be a scenario's `data`."""

    _notes: tuple[str, ...] = PrivateAttr(default=())

    @property
    def notes(self) -> tuple[str, ...]:
        """What was skipped or guessed in reading, and what looks wrong in the numbers."""
        return self._notes

    def to_frame(self) -> "DataFrame":
        """One column, `value`, indexed by `date`, or by `day` where there are no dates. A gap is NaN."""
        import pandas as pd

        days = pd.Index(self.days, name="day")
        index = pd.DatetimeIndex(np.datetime64(self.start) + days.to_numpy(), name="date") if self.start else days
        return pd.DataFrame({"value": np.array(self.values, dtype=float)}, index=index)

    def plot(self) -> "Figure":
        """The values over time."""
        return plotted(series_figure(LIGHT, self), self.quantity, translated(self.credit))

    def _summary(self) -> Summary:
        days, values = self.points()
        headline = ngettext(
            "{name}: {count:,} value of {quantity}.",
            "{name}: {count:,} values of {quantity}.",
            len(values),
            name=capitalised(translated(self.name)),
            quantity=in_sentence(self.quantity),
        )
        rows = [[day_name(day, self.start), number(value, 7)] for day, value in zip(days, values, strict=True)]
        return Summary(headline, [[_("Day"), self.quantity], *ends_of(rows)], self.notes)


def _load(source: object, origin: Day | None, progress: Progress | None, **options: Any) -> Series:
    known = ("region", "column", "kind", "first", "last", "population", "smooth", *Format.model_fields)
    for name in options:
        if name not in known:
            raise unknown("option", name, known)
    region, column, sheet = (_text(options.get(name)) for name in ("region", "column", "sheet"))
    settings = Format.from_dict({name: options.get(name) for name in Format.model_fields} | {"sheet": sheet})
    found, notes = Request(source, region, column, settings).series(
        options.get("kind"),
        day_text(origin),
        progress or silent,
        first=day_text(options.get("first")),
        last=day_text(options.get("last")),
        population=typed_people(options.get("population")),
        smooth=bool(options.get("smooth")),
    )
    series = Series.from_dict(found.to_dict())
    series._notes = tuple(notes)
    return series


def _text(name: object) -> str | None:
    """A region, a column or a sheet may be called by a number."""
    return None if name is None else str(name)


def series_of(
    data: object, origin: Day | None, progress: Progress | None, options: dict[str, Any]
) -> tuple[stored.Series, tuple[str, ...]]:
    """A series as it is, or one that is read now, with the notes that its caller has not seen yet."""
    if not isinstance(data, stored.Series):
        series = _load(data, origin, progress, **options)
        return series, series.notes
    if given := [name for name, value in options.items() if value is not None and value is not False]:
        raise InputError(_("These data have been read already. Give {options} to read_data.", options=listing(given)))
    return data, ()


def read_data(
    source: object,
    region: str | None = None,
    column: str | None = None,
    kind: Stated | None = None,
    *,
    first: Day | None = None,
    last: Day | None = None,
    population: float | str | None = None,
    smooth: bool = False,
    sheet: str | int | None = None,
    date_column: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    weeks: str | None = None,
    blank: str | None = None,
    rows: str | None = None,
    progress: Progress | None = None,
) -> Series:
    """One series from a file's path, a publisher's id, "germany", a pandas object or a list of daily numbers.

    `region` and `column` choose among several, and `region` filters a line list.
    `kind` says what they count; without it, it is guessed, with a note.
    `first` and `last` trim them, `smooth` takes the centred 7-day mean, and `population` bounds a fit, or turns a
    rate of new cases into counts. The others settle what a file leaves in doubt.
    `progress` gets a download's share done and what is being done.
    """
    which = {"region": region, "column": column, "kind": kind}
    window = {"first": first, "last": last, "population": population, "smooth": smooth}
    form = {"sheet": sheet, "date_column": date_column, "date_order": date_order, "decimal": decimal}
    meaning = {"encoding": encoding, "weeks": weeks, "blank": blank, "rows": rows}
    return _load(source, None, progress, **which, **window, **form, **meaning)
